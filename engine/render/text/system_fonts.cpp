#include "patchlab/render/text/system_fonts.h"

#include <stb_truetype.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "patchlab/io/text.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;

// Sizes in bytes, from the OpenType specification.
constexpr std::size_t font_header = 12;
constexpr std::size_t table_record = 16;
constexpr std::size_t map_header = 4;
constexpr std::size_t encoding_record = 8;
// Twenty times the map of a font for all of Chinese, Japanese and Korean.
constexpr std::size_t largest_map = 1 << 23;

// Empty if the file is too short.
std::string bytes_at(std::istream& file, std::size_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(count));
  return file ? bytes : "";
}

// Big-endian. 0 past the end.
std::size_t number_at(std::string_view bytes, std::size_t offset, std::size_t width) {
  std::size_t number = 0;
  for (std::size_t k = offset; k < offset + width && offset + width <= bytes.size(); ++k)
    number = number << 8 | static_cast<unsigned char>(bytes[k]);
  return number;
}

// Upright sans-serif faces suit the interface. Those that the systems use for their own come first.
int rank_of(const fs::path& font) {
  const std::string name = lower_case(font.stem().string());
  const auto mentions = [&](std::initializer_list<const char*> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return name.find(word) != std::string::npos; });
  };
  if (mentions({"lastresort", "unifont"})) return 4;  // they have something for every character
  if (mentions({"bold", "italic", "oblique", "light", "thin", "black", "condensed", "mono"})) return 3;
  if (mentions({"notosans", "segoeui", "msyh", "malgun", "nirmala", "pingfang", "hiragino"})) return 0;
  return mentions({"sans", "hei", "gothic", "arial"}) ? 1 : 2;
}

}  // namespace

std::optional<CharacterMap> CharacterMap::read(std::istream& font) {
  const std::string start = bytes_at(font, 0, font_header + 4);
  const std::size_t first = start.starts_with("ttcf") ? number_at(start, font_header, 4) : 0;
  const std::string records =
      bytes_at(font, first + font_header, table_record * number_at(bytes_at(font, first, font_header), 4, 2));
  std::map<std::string, std::pair<std::size_t, std::size_t>> tables;  // offset and length, by tag
  for (std::size_t at = 0; at < records.size(); at += table_record)
    tables[records.substr(at, 4)] = {number_at(records, at + 8, 4), number_at(records, at + 12, 4)};
  const bool has_outlines = tables.contains("glyf") || tables.contains("CFF ");
  if (!has_outlines || tables.contains("sbix") || tables["cmap"].second > largest_map) return std::nullopt;

  CharacterMap map;
  map.table_ = bytes_at(font, tables["cmap"].first, tables["cmap"].second);
  for (std::size_t k = 0; k < number_at(map.table_, 2, 2); ++k) {
    const std::size_t at = map_header + encoding_record * k;
    const std::size_t part = number_at(map.table_, at + 4, 4);
    const std::size_t platform = number_at(map.table_, at, 2);
    const std::size_t encoding = number_at(map.table_, at + 2, 2);
    const bool is_unicode = platform == STBTT_PLATFORM_ID_UNICODE ||
                            (platform == STBTT_PLATFORM_ID_MICROSOFT &&
                             (encoding == STBTT_MS_EID_UNICODE_BMP || encoding == STBTT_MS_EID_UNICODE_FULL));
    const std::size_t format = number_at(map.table_, part, 2);  // 4 and 12 are the ones in use
    if (is_unicode && (format == 4 || format == 12)) map.unicode_part_ = part;
  }
  return map.unicode_part_ != 0 ? std::optional(std::move(map)) : std::nullopt;
}

bool CharacterMap::has(char32_t character) const {
  stbtt_fontinfo font{};  // of which a look-up needs only these two
  font.data = reinterpret_cast<unsigned char*>(const_cast<char*>(table_.data()));
  font.index_map = static_cast<int>(unicode_part_);
  return stbtt_FindGlyphIndex(&font, static_cast<int>(character)) != 0;
}

SystemFonts::SystemFonts(const std::vector<fs::path>& folders) {
  for (const fs::path& folder : folders) {
    std::error_code unreadable;
    for (fs::recursive_directory_iterator it(folder, fs::directory_options::skip_permission_denied, unreadable);
         it != fs::recursive_directory_iterator(); it.increment(unreadable)) {
      const std::string extension = lower_case(it->path().extension().string());
      if (extension == ".ttf" || extension == ".otf" || extension == ".ttc")
        candidates_.push_back({rank_of(it->path()), it->path()});
    }
  }
  std::sort(candidates_.begin(), candidates_.end(),
            [](const Candidate& a, const Candidate& b) { return std::tie(a.rank, a.path) < std::tie(b.rank, b.path); });
}

std::optional<fs::path> SystemFonts::font_with(char32_t character) {
  for (Candidate& candidate : candidates_) {
    if (!candidate.is_read) {
      std::ifstream file(candidate.path, std::ios::binary);
      candidate.map = CharacterMap::read(file);
      candidate.is_read = true;
    }
    if (candidate.map && candidate.map->has(character)) return candidate.path;
  }
  return std::nullopt;
}

}  // namespace patchlab
