#include "app/ui/panels/analytic_text.h"

#include <fmt/format.h>

#include <map>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/topology/analytic_types.h"

namespace patchlab {

std::string describe_surface(const PlacedPart& placed, Index patch, const ShownUnit& unit) {
  const std::optional<AnalyticSurface> surface = analytic_surface(placed.part, patch);
  if (!surface) return "";
  const auto length = [&](double own) { return unit.text(scale_of(placed.use.placement) * own); };
  switch (surface->kind) {
    using enum AnalyticSurface::Kind;
    case plane: break;
    case cylinder: return "Cylinder, radius " + length(surface->radius);
    case cone: return fmt::format("Cone, {:.5g}° to its axis", to_degrees(surface->half_angle));
    case sphere: return "Sphere, radius " + length(surface->radius);
    case torus: return "Torus, radii " + length(surface->radius) + " and " + length(surface->minor_radius);
  }
  return "Plane";
}

// From the sewing, which follows a drag, where the whole topology would have to be found again.
std::string describe_edges(const Model& part, Index face) {
  const Sewing& sewing = part.sewing();
  std::map<std::string, int> counts;
  for (Index r = sewing.first_coedge(face); r < sewing.first_coedge(face + 1); ++r) {
    for (const Stretch& stretch : sewing.stretches(r)) {
      const Edge& edge = sewing.edges()[stretch.edge];
      if (edge.collapsed || (edge.is_shared() && sewing.coedges()[edge.coedges[1 - stretch.own]].object == face))
        continue;
      const std::optional<AnalyticCurve> curve =
          analytic_curve(part, {span_of(sewing, edge, 0), edge.is_shared() ? span_of(sewing, edge, 1) : EdgeSpan{}});
      ++counts[curve ? name_of(curve->kind) : "spline"];
    }
  }
  std::string text;
  for (const auto& [kind, count] : counts)
    text += fmt::format("{}{} {}{}", text.empty() ? "" : ", ", count, kind, count > 1 ? "s" : "");
  return text.empty() ? "none" : text;
}

}  // namespace patchlab
