// The interface's font: Inter, and for each character that it lacks, one of the system's.
#pragma once

#include <imgui.h>

#include <map>

#include "patchlab/render/text/system_fonts.h"

namespace patchlab {

class Fonts {
 public:
  Fonts();

  // Takes in the characters that the interface has shown. True if that calls for `add_to_atlas` again.
  bool learn(const ImFontGlyphRangesBuilder& shown);
  // The atlas goes on reading from this object.
  void add_to_atlas(float pixels);

 private:
  bool cover(char32_t character);

  ImFontGlyphRangesBuilder seen_;
  ImFontGlyphRangesBuilder wanted_;
  ImVector<ImWchar> ranges_;  // of those
  std::optional<CharacterMap> own_map_;
  std::optional<SystemFonts> system_;  // looked through when first needed
  std::map<std::filesystem::path, std::string> fallbacks_;
};

}  // namespace patchlab
