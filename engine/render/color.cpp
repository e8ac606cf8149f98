#include "patchlab/render/color.h"

#include <fmt/format.h>

#include <charconv>

#include "patchlab/io/text.h"

namespace patchlab {
namespace {

constexpr Color white{255, 255, 255};
constexpr Color black{0, 0, 0};

Vec3 linear_light(const Color& color) {
  Vec3 light = shares_of(color);
  for (int c = 0; c < 3; ++c)
    light[c] = light[c] <= 0.04045 ? light[c] / 12.92 : std::pow((light[c] + 0.055) / 1.055, 2.4);
  return light;
}

}  // namespace

Vec3 to_oklab(const Color& color) {
  const Vec3 light = linear_light(color);
  const Vec3 root(std::cbrt(glm::dot(light, {0.4122214708, 0.5363325363, 0.0514459929})),
                  std::cbrt(glm::dot(light, {0.2119034982, 0.6806995451, 0.1073969566})),
                  std::cbrt(glm::dot(light, {0.0883024619, 0.2817188376, 0.6299787005})));
  return {glm::dot(root, {0.2104542553, 0.7936177850, -0.0040720468}),
          glm::dot(root, {1.9779984951, -2.4285922050, 0.4505937099}),
          glm::dot(root, {0.0259040371, 0.7827717662, -0.8086757660})};
}

Color from_oklab(const Vec3& lab) {
  const Vec3 root(glm::dot(lab, {1, 0.3963377774, 0.2158037573}), glm::dot(lab, {1, -0.1055613458, -0.0638541728}),
                  glm::dot(lab, {1, -0.0894841775, -1.2914855480}));
  const Vec3 cones = root * root * root;
  const auto channel = [&](const Vec3& row) {
    const double linear = std::clamp(glm::dot(cones, row), 0.0, 1.0);
    return static_cast<std::uint8_t>(
        std::lround(255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055)));
  };
  return {channel({4.0767416621, -3.3077115913, 0.2309699292}), channel({-1.2684380046, 2.6097574011, -0.3413193965}),
          channel({-0.0041960863, -0.7034186147, 1.7076147010})};
}

double contrast(const Color& a, const Color& b) {
  constexpr double flare = 0.05;
  const auto luminance = [](const Color& color) { return glm::dot(linear_light(color), {0.2126, 0.7152, 0.0722}); };
  const double ratio = (luminance(a) + flare) / (luminance(b) + flare);
  return std::max(ratio, 1 / ratio);
}

bool is_dark(const Color& background) { return contrast(background, white) > contrast(background, black); }

void raise_contrast(std::span<Color> inks, const Color& background, double ratio) {
  constexpr int steps = 50;
  const bool lighten = is_dark(background);
  const auto moved = [&](const Color& ink, int step) {
    return step == 0 ? ink : from_oklab(glm::mix(to_oklab(ink), Vec3(lighten ? 1 : 0, 0, 0), 1.0 * step / steps));
  };
  int step = 0;
  const auto is_faint = [&](const Color& ink) { return contrast(moved(ink, step), background) < ratio; };
  while (step < steps && std::any_of(inks.begin(), inks.end(), is_faint)) ++step;
  for (Color& ink : inks) ink = moved(ink, step);
}

std::string to_hex(const Color& color) {
  return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

std::optional<Color> parse_color(std::string_view text) {
  if (lower_case(text) == "white") return white;
  if (lower_case(text) == "black") return black;
  if (text.starts_with('#')) text.remove_prefix(1);
  std::string digits;
  for (const char digit : text) digits.append(text.size() == 3 ? 2 : 1, digit);
  unsigned bits = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 6 || std::from_chars(digits.data(), end, bits, 16).ptr != end) return std::nullopt;
  return Color{static_cast<std::uint8_t>(bits >> 16), static_cast<std::uint8_t>(bits >> 8),
               static_cast<std::uint8_t>(bits)};
}

}  // namespace patchlab
