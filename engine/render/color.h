// Colours as they are seen: Oklab, and contrast.
#pragma once

#include "patchlab/scene/scene.h"

namespace patchlab {

// Björn Ottosson's space (2020), in which equal steps look equal. Lightness comes first, from 0 to 1.
Vec3 to_oklab(const Color& color);
Color from_oklab(const Vec3& lab);

// The ratio that WCAG 2 defines: 1 for equal luminance, 21 for black on white.
double contrast(const Color& a, const Color& b);

// Whether white stands out on it more than black.
bool is_dark(const Color& background);

// Moves all the inks towards white or black, by the least share at which each has this contrast. One share for all
// keeps them as far apart, in proportion, as they were.
void raise_contrast(std::span<Color> inks, const Color& background, double ratio);

// "#rrggbb", and back. Reading also takes "#rgb", either without its "#", "white" and "black".
std::string to_hex(const Color& color);
std::optional<Color> parse_color(std::string_view text);

inline Vec3 shares_of(const Color& color) { return Vec3(color.red, color.green, color.blue) / 255.0; }

}  // namespace patchlab
