#include "patchlab/model/analysis/surface_bounds.h"

#include <algorithm>
#include <map>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/query/trimmed_measures.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

// Of a part's own objects under a linear map.
class BoundsFinder {
 public:
  BoundsFinder(const Model& part, const Mat4& matrix, double share)
      : part_(part), matrix_(matrix), tolerance_(share * scale_of(matrix) * part.hull().diagonal()) {}

  Box find() {
    // The corners come first, so that few patches are left that could reach further.
    for (Index p = 0; p < part_.patch_count(); ++p) {
      if (part_.coverage(p) == Coverage::inside) box_.add(moved(cartesian(part_.patch(p).corner(0)), matrix_));
    }
    for (const Coedge& coedge : part_.sewing().coedges()) box_.add(moved(coedge.at(0).position, matrix_));
    for (const Coedge& coedge : part_.sewing().coedges()) {
      for (int k = 0; k < coedge.part_count() && !coedge.side; ++k) extend_to_coedge(coedge, k, k, k + 1);
    }
    for (Index p = 0; p < part_.patch_count(); ++p) {
      const Box hull = moved(part_.tree().box(p), matrix_);
      if (hull.empty() || (box_.contains(hull.min) && box_.contains(hull.max))) continue;
      const Patch patch = transformed(part_.patch(p), matrix_);
      const TrimRegion* region = part_.region(p);
      region != nullptr ? extend_to_interior(box_, patch, *region, tolerance_)
                        : extend_to_surface(box_, patch, tolerance_);
    }
    for (const Model::Curve& curve : part_.curves()) {
      for (const Bezier& segment : curve.segments)
        extend_to_surface(box_, as_patch(transformed(segment, matrix_)), tolerance_);
    }
    return box_;
  }

 private:
  void extend_to_coedge(const Coedge& coedge, int part, double from, double to) {
    const double tolerance = tolerance_ + 1e-14 * max_norm(box_.centre());
    const std::array ends{coedge.on_part(part, from), coedge.on_part(part, to)};
    Box chord;
    // Each coordinate's own bend, so that a coedge in a plane that bounds the model is not followed all the way round.
    Vec3 bend(0);
    for (const CoedgePoint& end : ends) {
      chord.add(moved(end.position, matrix_));
      bend =
          glm::max(bend, glm::abs(moved(end.velocity * (to - from) - (ends[1].position - ends[0].position), matrix_)));
    }
    box_.add(chord);
    const Box reach = box_.grown(tolerance);
    if (coedge.sag(from, to) * scale_of(matrix_) <= tolerance ||
        (reach.contains(chord.min - bend) && reach.contains(chord.max + bend)))
      return;
    extend_to_coedge(coedge, part, from, (from + to) / 2);
    extend_to_coedge(coedge, part, (from + to) / 2, to);
  }

  const Model& part_;
  Mat4 matrix_;
  double tolerance_;
  Box box_;
};

// How far each part reaches along the directions that its uses turn to the scene's axes. Most uses share those.
class Reaches {
 public:
  Reaches(const Model& model, double share) : model_(model), share_(share) {}

  // The least and the greatest coordinate.
  Vec2 along(const Use& use, int axis) {
    if (!known_.contains(key_of(use, axis))) {
      const Box box = BoundsFinder(model_.part(use.part), Mat4(glm::dmat3(use.placement)), share_).find();
      for (int c = 0; c < 3; ++c) known_[key_of(use, c)] = {box.min[c], box.max[c]};
    }
    return known_.at(key_of(use, axis)) + use.placement[3][axis];
  }

 private:
  using Key = std::tuple<Index, double, double, double>;
  static Key key_of(const Use& use, int axis) {
    return {use.part, use.placement[0][axis], use.placement[1][axis], use.placement[2][axis]};
  }

  const Model& model_;
  double share_;
  std::map<Key, Vec2> known_;
};

}  // namespace

Box surface_bounds(const Model& model, double share) {
  Box box = BoundsFinder(model, Mat4(1), share).find();
  Reaches reaches(model, share);
  std::vector<std::pair<double, Index>> outermost(model.uses().size());
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const double sign = side % 2 == 0 ? -1 : 1;
    double& bound = (side % 2 == 0 ? box.min : box.max)[axis];
    for (Index k = 0; k < outermost.size(); ++k)
      outermost[k] = {sign * (side % 2 == 0 ? model.use_tree().box(k).min : model.use_tree().box(k).max)[axis], k};
    // Only a use whose hull reaches past the bound so far can move it.
    std::make_heap(outermost.begin(), outermost.end());
    for (auto end = outermost.end(); end != outermost.begin() && outermost[0].first > sign * bound; --end) {
      bound = sign * std::max(sign * bound, sign * reaches.along(model.uses()[outermost[0].second], axis)[side % 2]);
      std::pop_heap(outermost.begin(), end);
    }
  }
  return box;
}

}  // namespace patchlab
