#include "app/window/fonts.h"

#include <algorithm>
#include <array>
#include <sstream>

#include "patchlab/geometry/error.h"
#include "patchlab/io/files.h"
#include "patchlab/platform/desktop.h"
#include "patchlab/render/text/font.h"

namespace patchlab {
namespace {

// What the interface's own text may use, as pairs of first and last: Latin and Greek; punctuation, arrows and
// mathematics.
constexpr std::array<ImWchar, 11> own_ranges{0x20,   0x24F,  0x370,  0x3FF,  0x2010, 0x20AF,
                                             0x2190, 0x2265, 0xFFFD, 0xFFFD, 0};

}  // namespace

Fonts::Fonts() {
  wanted_.AddRanges(own_ranges.data());
  std::istringstream own{std::string(font_file())};
  own_map_ = CharacterMap::read(own);
}

// Returns whether the atlas needs more for it.
bool Fonts::cover(char32_t character) {
  const bool was_wanted = wanted_.GetBit(character);
  wanted_.SetBit(character);
  if (own_map_ && own_map_->has(character)) return !was_wanted;
  if (!system_) system_.emplace(platform::font_folders());
  const std::optional<std::filesystem::path> font = system_->font_with(character);
  try {
    if (font && !fallbacks_.contains(*font)) fallbacks_.emplace(*font, read_bytes(*font));
  } catch (const Error&) {
    return false;  // it shows as a replacement character
  }
  return font.has_value();
}

bool Fonts::learn(const ImFontGlyphRangesBuilder& shown) {
  if (std::equal(shown.UsedChars.begin(), shown.UsedChars.end(), seen_.UsedChars.begin())) return false;
  bool needs_more = false;
  for (char32_t character = ' '; character <= IM_UNICODE_CODEPOINT_MAX; ++character) {
    if (shown.GetBit(character) && !seen_.GetBit(character)) needs_more = cover(character) || needs_more;
  }
  seen_ = shown;
  return needs_more;
}

void Fonts::add_to_atlas(float pixels) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  ranges_.clear();
  wanted_.BuildRanges(&ranges_);
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = 2;
  const auto add = [&](std::string_view font) {
    atlas.AddFontFromMemoryTTF(const_cast<char*>(font.data()), static_cast<int>(font.size()), pixels, &config,
                               ranges_.Data);
    config.MergeMode = true;
  };
  add(font_file());
  for (const auto& [path, bytes] : fallbacks_) add(bytes);
}

}  // namespace patchlab
