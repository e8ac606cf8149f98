#include "patchlab/io/formats/obj_trims.h"

#include <fmt/format.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/scene/limits.h"
#include "patchlab/scene/validation.h"

namespace patchlab {

void ObjTrimCurves::add(ObjElement element, SceneBuilder& out) {
  try {
    Knots& knots = element.knots[0];
    if (knots.knots.empty()) throw Error("a curv2 needs a parm u statement");
    knots.from = knots.knots.front();
    knots.to = knots.knots.back();
    Nurbs curve = as_nurbs(element, out);
    validate_knots_and_points(curve);
    curves_.emplace_back(std::move(curve));
  } catch (const LimitError&) {
    throw;
  } catch (const Error& error) {
    add_bad(ParseError(element.offset, error.what()));
  }
}

TrimCurve ObjTrimCurves::stretch(double from, double to, double number, std::size_t offset) const {
  const auto count = static_cast<double>(curves_.size());
  const double index = number < 0 ? count + number : number - 1;
  if (!(index >= 0 && index < count && index == std::floor(index)))
    throw ParseError(offset,
                     fmt::format("there is no curv2 number {}: the file has {} before this line", number, count));
  const auto& entry = curves_[static_cast<std::size_t>(index)];
  if (const auto* fault = std::get_if<ParseError>(&entry)) throw ParseError(*fault);
  Nurbs part = std::get<Nurbs>(entry);
  part.knots[0].from = std::min(from, to);
  part.knots[0].to = std::max(from, to);
  TrimCurve curve;
  try {
    for (const int span : active_spans(part.knots[0])) {
      const Patch whole = patch_on_spans(part, {span, 0});
      if (denominator_vanishes(whole) || whole.points[0].w < 0) throw Error("its denominator is not positive");
      for (const Patch& piece : parts_with_positive_weights(whole))
        curve.segments.push_back(to_trim_segment(from <= to ? Bezier{piece.points} : reversed(Bezier{piece.points})));
    }
  } catch (const Error& error) {
    throw ParseError(offset, fmt::format("curv2 number {}: {}", number, error.what()));
  }
  if (from > to) std::reverse(curve.segments.begin(), curve.segments.end());
  return curve;
}

TrimLoop ObjTrimCurves::loop(std::span<const double> numbers, std::size_t offset) {
  if (numbers.empty() || numbers.size() % 3 != 0)
    throw ParseError(offset, "expected three numbers for each curve of the loop: u0, u1 and its curv2");
  TrimLoop curves;
  for (std::size_t k = 0; k < numbers.size(); k += 3) {
    if (numbers[k] == numbers[k + 1] && numbers.size() > 3) continue;
    segments_ += curves.emplace_back(stretch(numbers[k], numbers[k + 1], numbers[k + 2], offset)).segments.size();
    if (segments_ > max_trim_segments)
      throw LimitError(offset, "the file is past the limit of 10,000,000 trim segments");
  }
  return curves;
}

}  // namespace patchlab
