#include "patchlab/io/step/strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>
#include <optional>

#include "patchlab/io/text.h"

namespace patchlab::step {
namespace {

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<char32_t> take_hex(std::string_view& text, std::size_t digits) {
  std::uint32_t value = 0;
  if (text.size() < digits || std::from_chars(text.data(), text.data() + digits, value, 16).ptr != text.data() + digits)
    return std::nullopt;
  text.remove_prefix(digits);
  return value;
}

// Programs write UTF-16's pairs among the codes of four digits, although the standard has eight for such letters.
void take_wide_letters(std::string_view& raw, std::size_t digits, std::string& text) {
  while (std::optional<char32_t> code = take_hex(raw, digits)) {
    if (*code >> 10 == 0x36) code = 0x10000 + ((*code & 0x3FF) << 10) + (take_hex(raw, digits).value_or(0) & 0x3FF);
    append_utf8(text, *code);
  }
  take_prefix(raw, "\\X0\\");
}

// A letter of the upper half of ISO 8859. Its parts 1, 5 and 7, which \PA\, \PE\ and \PG\ choose, follow Unicode's
// order. The other parts are Latin too, and are read as the first.
char32_t upper_half_letter(char page, char32_t code) {
  constexpr char32_t to_cyrillic = 0x360;
  constexpr char32_t to_greek = 0x2D0;
  return page == 'E' && code > 0xA0 ? code + to_cyrillic : page == 'G' && code > 0xB7 ? code + to_greek : code;
}

}  // namespace

std::string decoded(std::string_view raw) {
  const std::string whole = as_utf8(std::string(raw));
  raw = whole;
  std::string text;
  char page = 'A';
  while (!raw.empty()) {
    std::string_view digits = raw.substr(std::min<std::size_t>(3, raw.size()));
    if (raw.starts_with("''") || raw.starts_with("\\\\")) {
      text += raw[0];
      raw.remove_prefix(2);
    } else if (take_prefix(raw, "\\X2\\")) {
      take_wide_letters(raw, 4, text);
    } else if (take_prefix(raw, "\\X4\\")) {
      take_wide_letters(raw, 8, text);
    } else if (const std::optional<char32_t> code = raw.starts_with("\\X\\") ? take_hex(digits, 2) : std::nullopt) {
      append_utf8(text, *code);
      raw = digits;
    } else if (raw.starts_with("\\S\\") && raw.size() > 3 && !is_high(raw[3])) {
      append_utf8(text, upper_half_letter(page, static_cast<char32_t>(raw[3]) + 0x80));
      raw.remove_prefix(digits.starts_with("''") ? 5 : 4);
    } else if (raw.starts_with("\\P") && digits.starts_with('\\')) {
      page = raw[2];
      raw.remove_prefix(4);
    } else {
      text += raw[0];
      raw.remove_prefix(1);
    }
  }
  return as_utf8(std::move(text));
}

bool has_unknown_encoding(std::string_view raw) {
  const auto high = std::ranges::count_if(raw, is_high);
  if (high < 2 || as_utf8(std::string(raw)) == raw) return false;
  // "Größe" has two in a row, but beside a plain letter.
  const auto is_plain_letter = [&](std::size_t k) {
    return k < raw.size() && (raw[k] | 0x20) >= 'a' && (raw[k] | 0x20) <= 'z';
  };
  for (std::size_t first = 0, end = 0; first < raw.size(); first = end + 1) {
    for (end = first; end < raw.size() && is_high(raw[end]);) ++end;
    if (end - first > 2 || (end - first == 2 && !is_plain_letter(first - 1) && !is_plain_letter(end))) return true;
  }
  return false;
}

std::string encoded(std::string_view text) {
  const std::string valid = as_utf8(std::string(text));
  std::string out = "'";
  for (std::size_t at = 0; at < valid.size();) {
    const auto byte = static_cast<std::uint8_t>(valid[at++]);
    if (byte >= ' ' && byte <= '~') {
      out.append(byte == '\'' || byte == '\\' ? 2 : 1, static_cast<char>(byte));
      continue;
    }
    const int length = std::countl_one(byte);
    std::uint32_t code = byte & 0x7FU >> length;
    for (int k = 1; k < length; ++k) code = code << 6 | (static_cast<std::uint8_t>(valid[at++]) & 0x3FU);
    out += code > 0xFFFF ? fmt::format(R"(\X4\{:08X}\X0\)", code) : fmt::format(R"(\X2\{:04X}\X0\)", code);
  }
  return out + "'";
}

}  // namespace patchlab::step
