#include "patchlab/io/text.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace patchlab {
namespace {

using namespace std::string_view_literals;

// The length of the well-formed UTF-8 sequence that `text` starts with, or 0.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t c = lead & (0xFF >> (length + 1));
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    c = c << 6 | (text[i] & 0x3F);
  }
  const bool overlong = c < (length == 3 ? 0x800U : length == 4 ? 0x10000U : 0x80U);
  return overlong || c > 0x10FFFF || (c >= 0xD800 && c < 0xE000) ? 0 : length;
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    char32_t c = 0;
    for (std::size_t i = 0; i < width; ++i)
      c = c << 8 | static_cast<std::uint8_t>(bytes[at + (big_endian ? i : width - 1 - i)]);
    return c;
  };
  std::string out;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t c = unit(at);
    if (width == 2 && c >> 10 == 0x36 && at + 4 <= bytes.size() && unit(at + 2) >> 10 == 0x37) {
      at += 2;
      c = 0x10000 + ((c & 0x3FF) << 10) + (unit(at) & 0x3FF);
    }
    append_utf8(out, c);
  }
  return out;
}

std::string from_mixed_bytes(std::string_view bytes) {
  // Windows-1252 differs from Latin-1 only from 0x80 to 0x9F.
  constexpr std::u32string_view windows = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string out;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    const auto byte = static_cast<std::uint8_t>(bytes[0]);
    if (length > 0) {
      out += bytes.substr(0, length);
    } else {
      append_utf8(out, byte < 0xA0 ? windows[byte - 0x80] : byte);
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

bool is_utf8(std::string_view bytes) {
  unsigned char all_bits = 0;
  for (const char c : bytes) all_bits |= static_cast<unsigned char>(c);
  if (all_bits < 0x80) return true;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

// Without a mark, wide text gives itself away by the zero bytes of its ASCII characters.
bool is_wide(std::string_view bytes, std::string_view mark, bool big_endian) {
  if (bytes.starts_with(mark)) return true;
  const std::size_t width = mark.size();
  const std::size_t units = std::min<std::size_t>(bytes.size() / width, 256);
  std::size_t ascii = 0;
  for (std::size_t i = 0; i < units; ++i) {
    const std::string_view unit = bytes.substr(i * width, width);
    if (std::count(unit.begin(), unit.end(), '\0') + 1 == std::ssize(unit) && (big_endian ? unit.back() : unit[0]) != 0)
      ++ascii;
  }
  return units > 0 && 4 * ascii > 3 * units;
}

}  // namespace

void append_utf8(std::string& out, char32_t c) {
  if (c > 0x10FFFF || (c >= 0xD800 && c < 0xE000)) c = 0xFFFD;
  const int extra = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(lead[extra] | c >> (6 * extra));
  for (int i = extra - 1; i >= 0; --i) out += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3F));
}

std::string as_utf8(std::string bytes) { return is_utf8(bytes) ? std::move(bytes) : from_mixed_bytes(bytes); }

std::string decode_text(std::string bytes) {
  constexpr std::array marks{"\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv};
  const auto mark =
      std::find_if(marks.begin(), marks.end(), [&](std::string_view m) { return is_wide(bytes, m, m[0] != '\xFF'); });
  if (mark != marks.end()) {
    bytes = from_wide(bytes, mark->size(), (*mark)[0] != '\xFF');
  } else {
    bytes = as_utf8(std::move(bytes));
  }
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with("\uFEFF")) start += 3;
  bytes.erase(0, start);
  const std::size_t last = bytes.find_last_not_of("\x1A\0\r\n "sv);
  const std::size_t padding = bytes.find_first_of("\x1A\0"sv, last == std::string::npos ? 0 : last);
  if (padding != std::string::npos) bytes.resize(padding);
  return bytes;
}

std::size_t unicode_space_length(std::string_view text) {
  for (const std::string_view space :
       {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::size_t unicode_minus_length(std::string_view text) {
  for (const std::string_view minus : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\uFF0D"}) {
    if (text.starts_with(minus)) return minus.size();
  }
  return 0;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string on_one_line(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(), [](char c) { return static_cast<std::uint8_t>(c) < 0x20 || c == 0x7F; }, ' ');
  return result;
}

}  // namespace patchlab
