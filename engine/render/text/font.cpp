#include "patchlab/render/text/font.h"

#include <stb_truetype.h>

#include <bit>
#include <map>
#include <span>

#include "patchlab/geometry/error.h"
#include "patchlab/io/files.h"
#include "patchlab/io/text.h"
#include "patchlab/platform/desktop.h"
#include "patchlab/render/text/system_fonts.h"

namespace patchlab {

std::span<const std::pair<std::string_view, std::string_view>> embedded_fonts();

namespace {

class Typefaces {
 public:
  Typefaces() { open(own_, font_file()); }

  // Inter, unless only a font of the system's has the character.
  const stbtt_fontinfo& with(char32_t code) {
    if (stbtt_FindGlyphIndex(&own_, static_cast<int>(code)) != 0) return own_;
    if (!system_) system_.emplace(platform::font_folders());
    const std::optional<std::filesystem::path> path = system_->font_with(code);
    if (!path) return own_;
    const auto [entry, is_new] = others_.try_emplace(*path);
    Other& other = entry->second;
    try {
      if (is_new) other.is_usable = open(other.face, other.bytes = read_bytes(*path));
    } catch (const Error&) {  // it shows as Inter's mark for a missing character
    }
    return other.is_usable ? other.face : own_;
  }

  // By the em, so that letters of all faces are equally large.
  static float scale_of(const stbtt_fontinfo& face, double height) {
    return stbtt_ScaleForMappingEmToPixels(&face, static_cast<float>(em_height * height));
  }

 private:
  struct Other {
    std::string bytes;
    stbtt_fontinfo face{};
    bool is_usable = false;
  };

  static bool open(stbtt_fontinfo& face, std::string_view file) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(file.data());
    return stbtt_InitFont(&face, bytes, stbtt_GetFontOffsetForIndex(bytes, 0)) != 0;
  }

  stbtt_fontinfo own_{};
  std::optional<SystemFonts> system_;  // looked through when first needed
  std::map<std::filesystem::path, Other> others_;
};

// Only the thread that draws uses them.
Typefaces& typefaces() {
  static Typefaces all;
  return all;
}

// Returns where the pen stops.
double add_letters(std::vector<Letter>& letters, const std::string& text, Vec2 pen, double height) {
  for (const char32_t code : characters_of(text)) {
    const stbtt_fontinfo& face = typefaces().with(code);
    int advance = 0;
    stbtt_GetCodepointHMetrics(&face, static_cast<int>(code), &advance, nullptr);
    letters.push_back({code, pen, height});
    pen.x += advance * static_cast<double>(Typefaces::scale_of(face, height));
  }
  return pen.x;
}

}  // namespace

std::string_view font_file() { return embedded_fonts()[0].second; }

std::u32string characters_of(const std::string& text) {
  std::u32string characters;
  for (const char c : as_utf8(on_one_line(text))) {
    const auto byte = static_cast<unsigned char>(c);
    const int marks = std::countl_one(byte);  // 1 for a byte that goes on with a character
    const char32_t bits = byte & (0x7FU >> marks);
    if (marks == 1 && !characters.empty()) {
      characters.back() = characters.back() << 6 | bits;
    } else {
      characters.push_back(bits);
    }
  }
  return characters;
}

Typeset typeset(const Words& words, double height) {
  Typeset set;
  const double end = add_letters(set.letters, words.text, Vec2(0), height);
  set.width = add_letters(set.letters, words.below, {end, index_drop * height}, index_height * height);
  set.width =
      std::max(set.width, add_letters(set.letters, words.above, {end, -index_rise * height}, index_height * height));
  return set;
}

LetterImage letter_image(char32_t code, int height) {
  const stbtt_fontinfo& face = typefaces().with(code);
  const float scale = Typefaces::scale_of(face, height);
  LetterImage image{};
  unsigned char* bitmap = stbtt_GetCodepointBitmap(&face, scale, scale, static_cast<int>(code), &image.size.x,
                                                   &image.size.y, &image.offset.x, &image.offset.y);
  if (bitmap == nullptr) return {};
  image.coverage.assign(bitmap, bitmap + static_cast<std::ptrdiff_t>(image.size.x) * image.size.y);
  stbtt_FreeBitmap(bitmap, nullptr);
  return image;
}

}  // namespace patchlab
