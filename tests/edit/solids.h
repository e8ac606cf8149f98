// Builds solids through the editor, and judges them from models that are made afresh.
#pragma once

#include "patchlab/edit/operations/capping.h"
#include "patchlab/edit/operations/live_ops.h"
#include "patchlab/edit/operations/thicken.h"
#include "patchlab/geometry/placed_error.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/mesh/mesh_facts.h"
#include "support.h"

namespace patchlab {

inline Spline polyline(const std::vector<Vec3>& corners, bool closed = false) {
  Spline spline{Basis::bezier, 1, closed};
  for (const Vec3& p : corners) spline.points.push_back({p});
  return spline;
}

inline Spline through(const std::vector<Vec3>& points, bool closed = false) {
  return with_kind(polyline(points, closed), CurveKind::centripetal);
}

// NaN unless it is closed. Its mesh must be closed too, and enclose nearly as much.
inline double solid_volume(const Model& edited) {
  const Model model(edited.scene());
  const Measures measures = measure(model);
  if (!measures.volume) return std::nan("");
  const double tolerance = model.hull().diagonal() / 2000;
  const MeshFacts mesh = facts_of(tessellate(model, tolerance));
  EXPECT_EQ(mesh.open_edges + mesh.crowded_edges, 0);
  EXPECT_NEAR(mesh.volume, *measures.volume, tolerance * measures.area);
  return *measures.volume;
}

inline std::optional<Vec3> refused_at(const std::function<void()>& action) {
  try {
    action();
  } catch (const PlacedError& error) {
    return error.place;
  }
  return std::nullopt;
}

// By brute force, and so to about 1e-8 of the curve's size.
inline double distance_to_curve(const Vec3& p, const std::vector<Bezier>& curve) {
  double nearest = infinity;
  for (const Bezier& segment : curve) {
    double best = 0;
    for (double reach = 1; reach > 1e-5; reach /= 12) {
      const double middle = best;
      for (int k = -24; k <= 24; ++k) {
        const double t = std::clamp(middle + reach * k / 24, 0.0, 1.0);
        if (glm::distance(evaluate(segment, t), p) < glm::distance(evaluate(segment, best), p)) best = t;
      }
    }
    nearest = std::min(nearest, glm::distance(evaluate(segment, best), p));
  }
  return nearest;
}

template <class... Arguments>
void apply_to_all(Editor& editor, Change (*operation)(const Model&, std::span<const Index>, Arguments...),
                  Arguments... arguments) {
  editor.apply("Edit", [&](const Model& model) { return operation(model, visible_objects(model), arguments...); });
}

}  // namespace patchlab
