#include "patchlab/io/step/write/as_faces.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/error.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab::step {
namespace {

Nurbs as_face(Nurbs whole) {
  const std::array ends{span_ends(whole.knots[0]), span_ends(whole.knots[1])};
  whole.trim.loops = {rectangle_loop({{ends[0].front(), ends[1].front()}, {ends[0].back(), ends[1].back()}})};
  return whole;
}

// A revolution gives a face for each segment of its profile, which can then be a cylinder, a cone or a sphere.
std::vector<Nurbs> faces_for(const Geometry& shape, bool by_patch) {
  const auto* nurbs = shape.as<Nurbs>();
  if (nurbs != nullptr && fits_step(*nurbs) && (shape.is_face() || !by_patch))
    return {shape.is_face() ? *nurbs : as_face(*nurbs)};
  if (shape.is_face())
    throw Error("it has a weight that is not positive, or a knot repeated more often than its degree");
  std::vector<Nurbs> faces;
  if (const auto* revolution = shape.as<Revolution>()) {
    for (const Bezier& segment : with_positive_weights(curves_along_u(*shape.as<Shape>(), 0)))
      faces.push_back(as_face(nurbs_of_grid(revolve(segment, revolution->axis, revolution->degrees), 1)));
    return faces;
  }
  for (const Patch& patch : shape.patches()) {
    for (const Patch& part : parts_with_positive_weights(patch)) faces.push_back(as_face(nurbs_of_grid({&part, 1}, 1)));
  }
  return faces;
}

// Some programs close a wing's tip with a face that is only a line.
bool is_only_a_line(const Model& model, Index face) {
  for (Index p = model.first_patch(face); p < model.first_patch(face + 1); ++p) {
    if (model.coverage(p) != Coverage::outside && !model.adjacency().is_line(p)) return false;
  }
  return true;
}

// `groups` are by object, and say which closed shells may be each other's cavities.
PartAsFaces converted(const InternalScene& part, std::span<const Index> groups, bool by_patch) {
  InternalScene faces{.up = UpAxis::z, .groups = part.groups};
  std::vector<Index> source;
  for (Index i = 0; i < part.objects.size(); ++i) {
    try {
      for (Nurbs& face :
           part.objects[i].shape.is_curve() ? std::vector<Nurbs>() : faces_for(part.objects[i].shape, by_patch)) {
        faces.objects.push_back({.shape = std::move(face), .group = groups[i]});
        source.push_back(i);
      }
    } catch (const Error& error) {
      throw Error(name_of(part, i) + " cannot be written: " + error.what());
    }
  }
  PartAsFaces result{Model(std::move(faces))};
  InternalScene kept{.up = UpAxis::z, .groups = part.groups};
  std::vector<Index> with_area;
  for (Index face = 0; face < source.size(); ++face) {
    if (is_only_a_line(result.model, face)) continue;
    with_area.push_back(face);
    result.source.push_back(source[face]);
  }
  if (with_area.size() == source.size()) return result;
  for (const Index face : with_area) kept.objects.push_back(result.model.object(face));
  result.model = Model(std::move(kept));
  return result;
}

}  // namespace

bool fits_step(const Nurbs& nurbs) {
  const auto may_jump = [](const Knots& k) {
    for (int i = 1; i + k.degree + 1 < std::ssize(k.knots); ++i) {
      if (k.degree > 0 && k.knots[i] == k.knots[i + k.degree]) return true;
    }
    return false;
  };
  return std::ranges::none_of(nurbs.knots, may_jump) &&
         std::ranges::all_of(nurbs.points, [](const ControlPoint& p) { return p.weight > 0; });
}

std::vector<Bezier> with_positive_weights(std::span<const Bezier> segments) {
  std::vector<Bezier> parts;
  for (const Bezier& segment : segments) {
    for (Patch& part : parts_with_positive_weights(as_patch(segment))) parts.push_back({std::move(part.points)});
  }
  return parts;
}

PartAsFaces as_faces(const InternalScene& part, std::vector<std::string>& warnings) {
  std::vector<Index> groups;
  groups.reserve(part.objects.size());
  for (const Item& item : part.objects) groups.push_back(item.group);
  std::size_t solids = 0;
  if (std::ranges::any_of(part.objects,
                          [](const Item& item) { return !item.shape.is_face() && !item.shape.is_curve(); })) {
    const Model model(InternalScene{.objects = part.objects, .up = UpAxis::z, .groups = part.groups});
    const Topology& topology = topology_of(model);
    if (topology.has_doubled_sheet)
      warnings.emplace_back("a surface lies on a copy of itself, and the two enclose no solid");
    solids = topology.solids.size();
    // Faces are a cavity only within their own group, and patches within any.
    for (const Solid& solid : topology.solids) {
      const Index group = groups[model.object_of(topology.shells[solid.outer].patches[0])];
      for (const Index cavity : solid.cavities) {
        for (const Index patch : topology.shells[cavity].patches) groups[model.object_of(patch)] = group;
      }
    }
  }
  PartAsFaces faces = converted(part, groups, false);
  // A side that meets itself, as at a bow, is sewn only from patch to patch.
  if (solids > 0 && topology_of(faces.model).solids.size() < solids) faces = converted(part, groups, true);
  if (solids > 0 && topology_of(faces.model).solids.size() < solids)
    warnings.emplace_back("a solid is written as open surfaces: its edges cannot be sewn");
  for (Index i = 0; i < part.objects.size(); ++i) {
    if (!part.objects[i].shape.is_curve() && !std::ranges::binary_search(faces.source, i))
      warnings.push_back(name_of(part, i) + " has no area, and is left out");
  }
  return faces;
}

}  // namespace patchlab::step
