#include "app/cli/values.h"

#include <fast_float/fast_float.h>
#include <fmt/ranges.h>

#include <climits>

#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

[[noreturn]] void reject(std::string_view text, std::string_view form) {
  throw UsageError(fmt::format("expected {}, but found '{}'", form, text));
}

}  // namespace

std::vector<double> parse_numbers(std::string_view text, std::size_t fewest, std::size_t most, std::string_view form) {
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const char* first = text.data() + std::min(text.find_first_not_of(" +", start), end);
    const auto [stop, error] = fast_float::from_chars(first, text.data() + end, numbers.emplace_back());
    if (error != std::errc() || stop != text.data() + end || !(std::abs(numbers.back()) <= 1e40)) reject(text, form);
    start = end + 1;
  }
  if (numbers.size() < fewest || numbers.size() > most) reject(text, form);
  return numbers;
}

double parse_number(std::string_view text, double least, double most) {
  const std::string form = fmt::format("a number from {:g} to {:g}", least, most);
  const double number = parse_numbers(text, 1, 1, form)[0];
  if (number < least || number > most) reject(text, form);
  return number;
}

int parse_integer(std::string_view text, int least, int most) {
  const std::string form = fmt::format("a whole number from {} to {}", least, most);
  const double number = parse_numbers(text, 1, 1, form)[0];
  if (number < least || number > most || number != std::floor(number)) reject(text, form);
  return static_cast<int>(number);
}

Vec3 parse_point(std::string_view text) {
  const std::vector<double> n = parse_numbers(text, 3, 3, "X,Y,Z");
  return {n[0], n[1], n[2]};
}

Vec3 parse_direction(std::string_view text) {
  if (parse_point(text) == Vec3(0)) reject(text, "a direction that has some length");
  return parse_point(text);
}

Plane parse_plane(std::string_view text) {
  const std::vector<double> n = parse_numbers(text, 4, 4, "a normal and an offset as X,Y,Z,D");
  const Vec3 normal(n[0], n[1], n[2]);
  if (glm::length(normal) == 0) reject(text, "a normal that has some length");
  return {glm::normalize(normal), n[3] / glm::length(normal)};
}

std::vector<double> parse_parameters(std::string_view text) {
  constexpr std::string_view form = "U or U,V, each from 0 to 1";
  std::vector<double> at = parse_numbers(text, 1, 2, form);
  if (std::any_of(at.begin(), at.end(), [](double t) { return t < 0 || t > 1; })) reject(text, form);
  return at;
}

std::array<Index, 2> parse_objects(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) reject(text, "two objects as I,J");
  const auto number = [](std::string_view digits) { return static_cast<Index>(parse_integer(digits, 0, INT_MAX)); };
  return {number(text.substr(0, comma)), number(text.substr(comma + 1))};
}

std::array<int, 2> parse_size(std::string_view text) {
  constexpr std::string_view form = "WIDTHxHEIGHT, such as 1280x720";
  std::string listed = lower_case(text);
  if (listed.find_first_not_of("0123456789x") != std::string::npos || listed.starts_with('x') ||
      listed.ends_with('x') || std::count(listed.begin(), listed.end(), 'x') != 1) {
    reject(text, form);
  }
  listed[listed.find('x')] = ',';
  const std::vector<double> sides = parse_numbers(listed, 2, 2, form);
  if (std::min(sides[0], sides[1]) < 1) reject(text, form);
  if (std::max(sides[0], sides[1]) > max_image_side) {
    throw UsageError(fmt::format("{} is past the limit of {} pixels a side", text, max_image_side));
  }
  return {static_cast<int>(sides[0]), static_cast<int>(sides[1])};
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), lower_case(text));
  if (found == names.end()) reject(text, fmt::format("one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

}  // namespace patchlab
