#include "patchlab/edit/operations/nurbs_ops.h"

#include "patchlab/edit/constraints/symmetry.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/nurbs_refinement.h"

namespace patchlab {
namespace {

const Nurbs& require_nurbs(const Model& model, Index object, Direction direction) {
  const auto* nurbs = model.object(object).shape.as<Nurbs>();
  if (nurbs == nullptr) throw Error("this needs a NURBS curve or surface");
  if (nurbs->is_curve() && direction == Direction::v) throw Error("a curve has no v");
  return *nurbs;
}

Nurbs with_mirrored_knots(Nurbs nurbs, Direction direction) {
  for (const double knot : missing_mirror_knots(nurbs.knots[index_of(direction)]))
    nurbs = with_knot(nurbs, direction, knot);
  return nurbs;
}

}  // namespace

Change insert_knot(const Model& model, Index object, Direction direction, double at, std::optional<int> mirror_axis) {
  const Nurbs& nurbs = require_nurbs(model, object, direction);
  Nurbs finer = with_knot(nurbs, direction, knot_parameter(nurbs.knots[index_of(direction)], at));
  if (mirror_axis && mirrored_direction(model, object, *mirror_axis) == direction)
    finer = with_mirrored_knots(std::move(finer), direction);
  return reshaping(model, object, std::move(finer));
}

Change mirror_knots(const Model& model, Index object, Direction direction) {
  return reshaping(model, object, with_mirrored_knots(require_nurbs(model, object, direction), direction));
}

Change raise_nurbs_degree(const Model& model, Index object, Direction direction) {
  return reshaping(model, object, with_degree_raised(require_nurbs(model, object, direction), direction));
}

}  // namespace patchlab
