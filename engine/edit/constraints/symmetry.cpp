#include "patchlab/edit/constraints/symmetry.h"

namespace patchlab {

Vec3 mirrored(Vec3 v, int axis) {
  v[axis] = -v[axis];
  return v;
}

std::optional<Direction> mirrored_direction(const Model& model, Index object, int axis) {
  const auto* nurbs = model.object(object).shape.as<Nurbs>();
  if (nurbs == nullptr) return std::nullopt;
  for (const Direction direction : {Direction::u, Direction::v}) {
    const auto point = [&](double along, double across) {
      const auto [patch, uv] =
          model.locate(object, direction == Direction::u ? Vec2(along, across) : Vec2(across, along));
      return evaluate(patch, uv);
    };
    const auto ends_mirror = [&](double across) {
      return max_norm(mirrored(point(0, across), axis) - point(1, across)) <= model.weld_tolerance();
    };
    if (ends_mirror(0) && ends_mirror(1)) return direction;
    if (nurbs->is_curve()) break;
  }
  return std::nullopt;
}

std::vector<double> missing_mirror_knots(const Knots& knots) {
  const std::vector<double> ends = span_ends(knots);
  const double slack = 1e-5 * (ends.back() - ends.front());  // files print knots with few digits
  const auto count_near = [&](double value) {
    return std::ranges::upper_bound(knots.knots, value + slack) - std::ranges::lower_bound(knots.knots, value - slack);
  };
  std::vector<double> missing;
  for (std::size_t k = 1; k + 1 < ends.size(); ++k) {
    const double image = ends.front() + ends.back() - ends[k];
    const auto wanted = std::min<std::ptrdiff_t>(count_near(ends[k]), knots.degree);
    for (auto has = count_near(image); has < wanted; ++has) missing.push_back(image);
  }
  return missing;
}

}  // namespace patchlab
