// Finds the installed font that has a character.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace patchlab {

// The character map of a TrueType or OpenType font, or of the first in a collection.
class CharacterMap {
 public:
  // Nothing for a font that ImGui cannot draw, such as one of bitmaps. It reads no more than it needs.
  static std::optional<CharacterMap> read(std::istream& font);

  bool has(char32_t character) const;

 private:
  std::string table_;
  std::size_t unicode_part_ = 0;
};

class SystemFonts {
 public:
  // Looks through the folders, and all below them.
  explicit SystemFonts(const std::vector<std::filesystem::path>& folders);

  // The plainest of those that have it.
  std::optional<std::filesystem::path> font_with(char32_t character);

 private:
  struct Candidate {
    int rank;
    std::filesystem::path path;
    bool is_read = false;
    std::optional<CharacterMap> map;
  };

  std::vector<Candidate> candidates_;
};

}  // namespace patchlab
