#include "app/lessons/formula.h"

#include <fmt/format.h>

#include "patchlab/geometry/error.h"
#include "patchlab/io/source.h"
#include "patchlab/scene/overloaded.h"

namespace patchlab {
namespace {

// What stands in the braces that `rest` starts with. It is taken off.
std::string_view take_braced(std::string_view& rest) {
  const std::size_t end = rest.find('}');
  if (end == std::string_view::npos) throw Error("a '{' has no '}'");
  const std::string_view inside = rest.substr(1, end - 1);
  rest.remove_prefix(end + 1);
  return inside;
}

std::string_view take_character(std::string_view& rest) {
  std::size_t length = std::min<std::size_t>(rest.size(), 1);
  while (length < rest.size() && (rest[length] & 0xC0) == 0x80) ++length;
  const std::string_view character = rest.substr(0, length);
  rest.remove_prefix(length);
  return character;
}

FormulaRun value_run(std::string_view expression, const Lookup& lookup, bool is_flat) {
  int decimals = 2;
  const std::size_t size = expression.size();
  const bool has_decimals =
      size > 2 && expression[size - 2] == ':' && expression.back() >= '0' && expression.back() <= '9';
  if (has_decimals) decimals = expression.back() - '0';
  const auto as_vector = [&](const Vec3& v) {
    return fmt::format("({}, {}{})", with_decimals(v.x, decimals), with_decimals(v.y, decimals),
                       is_flat ? "" : ", " + with_decimals(v.z, decimals));
  };
  try {
    const Quantity result = calculate(expression.substr(0, size - (has_decimals ? 2 : 0)), lookup);
    const Overloaded as_text{[&](double number) { return with_decimals(number, decimals); }, as_vector,
                             [](const std::string& word) { return word; }};
    return {std::visit(as_text, result.value), FormulaRun::Level::line, true, result.series};
  } catch (const Error& error) {
    throw Error("in " + quoted_word(expression) + ": " + error.what());
  }
}

}  // namespace

std::string with_decimals(double value, int decimals) {
  constexpr double most_written_out = 1e9;
  if (std::isnan(value)) return "undefined";
  const double size = std::abs(value);
  const std::string digits = size == infinity          ? "∞"
                             : size < most_written_out ? fmt::format("{:.{}f}", size, decimals)
                                                       : fmt::format("{:.3g}", size);
  return value < 0 && digits.find_first_not_of("0.") != std::string::npos ? "−" + digits : digits;
}

std::vector<FormulaRun> fill_in(std::string_view formula, const Lookup& lookup, bool is_flat) {
  using enum FormulaRun::Level;
  std::vector<FormulaRun> runs;
  for (std::string_view rest = formula; !rest.empty();) {
    std::string_view character = take_character(rest);
    if (character == "$" && rest.starts_with('{')) {
      runs.push_back(value_run(take_braced(rest), lookup, is_flat));
    } else if (character == "_" || character == "^") {
      runs.push_back({std::string(rest.starts_with('{') ? take_braced(rest) : take_character(rest)),
                      character == "_" ? below : above});
    } else {
      if (character == "\\") character = take_character(rest);
      if (runs.empty() || runs.back().level != line || runs.back().is_value) runs.emplace_back();
      runs.back().text += character;
    }
  }
  return runs;
}

}  // namespace patchlab
