#include "patchlab/io/step/parts.h"

#include <fmt/format.h>

#include <atomic>

#include "patchlab/io/step/curves.h"
#include "patchlab/io/step/meshes.h"
#include "patchlab/model/parallel.h"
#include "patchlab/scene/limits.h"

namespace patchlab::step {
namespace {

bool has_type(const Node& node, const std::function<bool(std::string_view)>& is_wanted) {
  return std::ranges::any_of(node.types(), is_wanted);
}

bool is_solid(const Node& item) { return item.is_any({"MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"}); }

bool is_surface(const Node& item) {
  return has_type(item, [](std::string_view type) {
    return type.ends_with("SURFACE") || type.starts_with("SURFACE_OF_") || type.starts_with("B_SPLINE_SURFACE");
  });
}

bool is_curve(const Node& item) {
  return item.is_any({"CIRCLE", "ELLIPSE", "POLYLINE"}) ||
         has_type(item, [](std::string_view type) { return type.find("CURVE") != std::string_view::npos; });
}

// The entities that only hold others, and at which of their values they hold them.
std::vector<Node> members_of(const Node& holder) {
  if (is_solid(holder)) {
    std::vector<Node> shells = holder.own("BREP_WITH_VOIDS", 2)[0].items();
    shells.insert(shells.begin(), holder.own("MANIFOLD_SOLID_BREP", 1)[0]);
    return shells;
  }
  if (holder.is_any({"ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL", "ORIENTED_FACE"})) return {holder[2]};
  return holder[1].items();
}

bool holds_faces(const Node& item) {
  return is_solid(item) ||
         item.is_any({"CLOSED_SHELL", "OPEN_SHELL", "ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL", "ORIENTED_FACE",
                      "CONNECTED_FACE_SET", "SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL"});
}

bool holds_edges(const Node& item) {
  return item.is_any(
      {"EDGE_BASED_WIREFRAME_MODEL", "SHELL_BASED_WIREFRAME_MODEL", "CONNECTED_EDGE_SET", "WIRE_SHELL", "EDGE_LOOP"});
}

bool holds_items(const Node& item) {
  return item.is_any({"GEOMETRIC_SET", "GEOMETRIC_CURVE_SET", "TESSELLATED_SOLID", "TESSELLATED_SHELL"});
}

Node name_of_item(const Node& item) { return item.own("REPRESENTATION_ITEM", 0)[0]; }

std::size_t trim_segment_count(const Geometry& shape) {
  std::size_t count = 0;
  for (const TrimLoop& loop :
       shape.is_face() ? std::span(shape.as<Nurbs>()->trim.loops) : std::span<const TrimLoop>()) {
    for (const TrimCurve& curve : loop) count += curve.segments.size();
  }
  return count;
}

}  // namespace

void PartList::start_part(Product& product, const Document& document) {
  parts_.push_back({&product, &document, leaves_.size()});
  listed_ = {};
}

bool PartList::add(Product& product, const Document& document, std::span<const Node> representations) {
  std::vector<Units> units(representations.size());  // first, since a fault in them must leave no half of a part
  std::ranges::transform(representations, units.begin(), units_of);
  start_part(product, document);
  for (std::size_t k = 0; k < representations.size(); ++k) {
    const Node& representation = representations[k];
    const std::size_t run = product.runs.size();
    product.runs.push_back({representation.entity(), leaf_count(), 0, document.styles.of(representation)});
    const Place place{units[k]};
    for (const Node& item : representation.own("REPRESENTATION", 0)[1].items()) add_item(item, place);
    product.runs[run].end = leaf_count();
  }
  parts_.back().end_leaf = leaves_.size();
  if (leaf_count() > 0) return true;
  product.runs.clear();
  parts_.pop_back();
  return false;
}

void PartList::add_loose(Product& product, const Document& document, std::span<const Node> items, const Units& units) {
  start_part(product, document);
  for (const Node& item : items) add_item(item, {units});
  parts_.back().end_leaf = leaves_.size();
}

void PartList::add_item(const Node& item, const Place& place) {
  const Document& document = *parts_.back().document;
  if (item.is_missing())
    return document.losses.warn(item, document.file,
                                "something is missing from the model, because " + item.fault("an item"));
  if (item.is_any({"AXIS2_PLACEMENT_3D", "MAPPED_ITEM"}) || !item.is_entity() || listed_.contains(item.entity()))
    return;
  if (holds_faces(item) || holds_edges(item) || holds_items(item)) return add_members(item, place);
  if (item.is_any({"ADVANCED_FACE", "FACE_SURFACE", "FACE"})) return add_leaf(item, Leaf::Kind::face, place);
  if (is_mesh(item)) return add_leaf(item, Leaf::Kind::mesh, place);
  if (has_type(item, [](std::string_view type) {
        return type.starts_with("TESSELLATED_") || type.starts_with("ANNOTATION_") || type == "STYLED_ITEM";
      }))
    return;
  if (item.is_any({"PLANE", "LINE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE"}))
    return document.losses.count_unshown("construction line or plane is", "construction lines and planes are");
  if (is_surface(item)) return add_leaf(item, Leaf::Kind::face, place);
  if (is_curve(item)) return add_leaf(item, item.is("EDGE_CURVE") ? Leaf::Kind::edge : Leaf::Kind::curve, place);
  if (item.is("CARTESIAN_POINT") && place.depth > 0) return document.losses.count_unshown("point is", "points are");
  if (has_type(item, [](std::string_view type) { return type.find("SOLID") != std::string_view::npos; })) {
    document.losses.has_unknown_geometry = true;
    document.losses.warn(item, document.file,
                         fmt::format("lost the solid {}: PatchLab does not know its kind, {}", item.label(),
                                     quoted_word(item.types().back())));
  }
}

void PartList::add_members(const Node& holder, const Place& place) {
  const Document& document = *parts_.back().document;
  Product& product = *parts_.back().product;
  constexpr int most_depth = 16;
  if (place.depth > most_depth || !listed_.insert(holder.entity()).second) return;
  Place inner = place;
  ++inner.depth;
  if (is_solid(holder) || holder.is("TESSELLATED_SOLID")) {
    listed_anywhere_.insert(holder.entity());
    inner.group = static_cast<Index>(product.part.groups.size());
    const std::string name = document.name_in(name_of_item(holder));
    product.part.groups.push_back({name.empty() ? fmt::format("solid {}", inner.group + 1) : name});
  }
  if (holder[3].is_false()) inner.is_reversed = !inner.is_reversed;
  const std::size_t run = product.runs.size();
  product.runs.push_back({holder.entity(), leaf_count(), 0, document.styles.of(holder)});
  for (const Node& member : members_of(holder)) {
    if (++steps_ > max_trim_segments) throw Error("the file is past the limit of 2,000,000 patches");
    if (holds_items(holder)) {
      add_item(member, inner);
    } else if (holds_faces(member) || holds_edges(member)) {
      add_members(member, inner);
    } else if (!member.is_any({"VERTEX_LOOP", "VERTEX_SHELL"})) {
      add_leaf(member, holds_edges(holder) ? Leaf::Kind::edge : Leaf::Kind::face, inner);
    }
  }
  product.runs[run].end = leaf_count();
}

// Two solids that touch may share a face, so one can be listed twice.
void PartList::add_leaf(const Node& node, Leaf::Kind kind, const Place& place) {
  if (leaves_.size() >= max_patches) throw Error("the file is past the limit of 2,000,000 patches");
  const Part& part = parts_.back();
  if (node.is_entity()) listed_.insert(node.entity());
  if (node.is_entity())
    part.product->runs.push_back(
        {node.entity(), leaf_count(), leaf_count() + 1, part.document->styles.of(node), place.depth > 0});
  leaves_.push_back({node, kind, place.is_reversed, place.group, place.units, part.document});
}

void PartList::build_leaf(Leaf& leaf) {
  try {
    std::vector<Nurbs> curves;
    switch (leaf.kind) {
      case Leaf::Kind::face: {
        ReadFace face = read_face(leaf.node, leaf.is_reversed, leaf.units, leaf.document->edge_uses);
        if (face.fit_error > 0)
          leaf.doubt = fmt::format("has no exact form, and is approximated to {:.2g} mm", face.fit_error);
        if (face.has_open_loop) leaf.doubt = "lacks an edge, so its outline may be wrong";
        leaf.shapes.emplace_back(std::move(face.nurbs));
        break;
      }
      case Leaf::Kind::curve: curves = read_wire(leaf.node, leaf.units); break;
      case Leaf::Kind::edge: curves = read_loose_edge(leaf.node, leaf.units, leaf.document->edge_uses); break;
      case Leaf::Kind::mesh: leaf.shapes = read_mesh(leaf.node, leaf.units); break;
    }
    for (Nurbs& curve : curves) leaf.shapes.emplace_back(std::move(curve));
    for (const Geometry& shape : leaf.shapes) {
      if (shape.patch_count() <= max_patches) shape.validate();
    }
  } catch (const Error& fault) {
    leaf.shapes.clear();
    leaf.failure = fault.what();
    leaf.is_unknown = dynamic_cast<const UnknownGeometry*>(&fault) != nullptr;
  }
}

void PartList::build(const std::function<void(double)>& on_progress) {
  constexpr std::size_t least_for_a_thread = 8;
  std::atomic<std::size_t> done = 0;
  std::atomic<std::size_t> patches = 0;
  std::atomic<std::size_t> segments = 0;
  for_each_in_parallel(leaves_.size(), least_for_a_thread, [&](std::size_t k) {
    on_progress(static_cast<double>(done++) / static_cast<double>(leaves_.size()));
    build_leaf(leaves_[k]);
    for (const Geometry& shape : leaves_[k].shapes) {
      patches += std::max<std::size_t>(shape.patch_count(), 1);
      segments += trim_segment_count(shape);
    }
    if (patches > max_patches) throw Error("the file is past the limit of 2,000,000 patches");
    if (segments > max_trim_segments) throw Error("the file is past the limit of 10,000,000 segments of trim curves");
  });
  for (const Part& part : parts_) finish(part);
}

// AP242 lets a part carry a mesh of itself beside its exact faces.
void PartList::drop_copies_of_faces(const Part& part) {
  constexpr double margin = 0.01;  // of the faces' size
  const std::span<Leaf> leaves = std::span(leaves_).subspan(part.first_leaf, part.end_leaf - part.first_leaf);
  const auto hull_of = [&](Leaf::Kind kind) {
    Box box;
    for (const Leaf& leaf : leaves) {
      for (const Geometry& shape : leaf.kind == kind ? std::span(leaf.shapes) : std::span<const Geometry>()) {
        for (const ControlPoint& p : shape.points()) box.add(p.position);
      }
    }
    return box;
  };
  const Box meshes = hull_of(Leaf::Kind::mesh);
  if (meshes.empty()) return;
  Box faces = hull_of(Leaf::Kind::face);
  faces = faces.grown(margin * faces.diagonal());
  if (!faces.contains(meshes.min) || !faces.contains(meshes.max)) return;
  for (Leaf& leaf : leaves) {
    if (leaf.kind == Leaf::Kind::mesh) leaf.shapes.clear();
  }
  part.document->losses.count_unshown("mesh that lies on a part's exact faces is",
                                      "meshes that lie on a part's exact faces are");
}

void PartList::finish(const Part& part) {
  drop_copies_of_faces(part);
  const Document& document = *part.document;
  InternalScene& content = part.product->part;
  std::vector<Index> first_objects;
  for (Leaf& leaf : std::span(leaves_).subspan(part.first_leaf, part.end_leaf - part.first_leaf)) {
    first_objects.push_back(static_cast<Index>(content.objects.size()));
    const std::string name = leaf.node.is_entity() ? document.name_in(name_of_item(leaf.node)) : "";
    for (Geometry& shape : leaf.shapes)
      content.objects.push_back({.shape = std::move(shape), .name = name, .group = leaf.group});
    if (leaf.failure.empty() && leaf.doubt.empty()) continue;
    const std::string label =
        fmt::format("{} {}{}{}{}", leaf.node.is_entity() ? "the" : "a",
                    std::array{"face", "curve", "curve", "mesh"}.at(static_cast<std::size_t>(leaf.kind)),
                    leaf.node.is_entity() ? " " + leaf.node.label() : "", name.empty() ? "" : " " + quoted_word(name),
                    content.name.empty() ? "" : " of " + quoted_word(content.name));
    document.losses.has_unknown_geometry = document.losses.has_unknown_geometry || leaf.is_unknown;
    document.losses.warn(
        leaf.node, document.file,
        leaf.failure.empty() ? label + " " + leaf.doubt : fmt::format("lost {}: {}", label, leaf.failure));
  }
  first_objects.push_back(static_cast<Index>(content.objects.size()));
  for (StyledRun& run : part.product->runs)
    std::tie(run.first, run.end) = std::pair(first_objects[run.first], first_objects[run.end]);
  remove_groups(content, empty_groups(content));
}

}  // namespace patchlab::step
