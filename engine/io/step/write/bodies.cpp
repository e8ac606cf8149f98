#include "patchlab/io/step/write/bodies.h"

#include <map>

#include "patchlab/io/step/strings.h"
#include "patchlab/io/step/write/as_faces.h"
#include "patchlab/io/step/write/edge_curves.h"
#include "patchlab/io/step/write/face_surfaces.h"
#include "patchlab/model/disjoint_sets.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/model/topology/welder.h"

namespace patchlab::step {
namespace {

using StretchLoop = std::vector<Stretch>;

// A flat disc that was turned on a lathe has a seam, which its plane cannot have. Without it, the loop falls into those
// on either side.
std::vector<StretchLoop> without_seams(const StretchLoop& loop) {
  std::map<Index, int> counts;
  for (const Stretch& stretch : loop) ++counts[stretch.edge];
  std::vector<StretchLoop> finished;
  std::vector<StretchLoop> open(1);
  for (const Stretch& stretch : loop) {
    int& count = counts[stretch.edge];
    if (count == 1) {
      open.back().push_back(stretch);
    } else if (std::exchange(count, 0) != 0) {
      open.emplace_back();
    } else {
      finished.push_back(std::move(open.back()));
      open.pop_back();
    }
  }
  finished.push_back(std::move(open.back()));
  std::erase_if(finished, [](const StretchLoop& part) { return part.empty(); });
  return finished;
}

// Where a face touches itself, as at a hole that is tangent to its border, other programs want one vertex. Sewing has
// two corners there.
DisjointSets shared_vertices(const Model& model) {
  constexpr double rounding = 1e-9;  // of the part's size
  const Sewing& sewing = model.sewing();
  DisjointSets sets(static_cast<Index>(sewing.corners().size()));
  Welder welder(rounding * model.hull().diagonal(), sewing.coedges().size());
  std::vector<Index> first_corners;  // by the welder's points
  for (const Edge& edge : sewing.edges()) {
    for (int k = 0; k < (edge.is_shared() ? 4 : 2); ++k) {
      const Index corner = edge.corners[k % 2];
      const Index point = welder.add(sewing.corners()[corner].centre, sewing.coedges()[edge.coedges[k / 2]].object);
      if (point == first_corners.size()) first_corners.push_back(corner);
      sets.unite(first_corners[point], corner);
    }
  }
  return sets;
}

class BodyWriter {
 public:
  BodyWriter(const InternalScene& part, EntityWriter& out, std::vector<std::string>& warnings)
      : part_(part),
        out_(out),
        warnings_(warnings),
        faces_(as_faces(part, warnings)),
        model_(faces_.model),
        sewing_(model_.sewing()),
        topology_(topology_of(model_)),
        shared_(shared_vertices(model_)),
        surfaces_(model_.object_count()),
        edges_(sewing_.edges().size()),
        vertices_(sewing_.corners().size()) {}

  std::vector<Body> write() {
    std::vector<Body> bodies;
    std::vector<bool> is_in_solid(topology_.shells.size(), false);
    for (const Solid& solid : topology_.solids) {
      if (Body body = write_solid(solid); !body.members.empty()) bodies.push_back(std::move(body));
      is_in_solid[solid.outer] = true;
      for (const Index cavity : solid.cavities) is_in_solid[cavity] = true;
    }
    for (Index shell = 0; shell < topology_.shells.size(); ++shell) {
      if (is_in_solid[shell]) continue;
      Body sheet{Body::Kind::sheet};
      sheet.label = out_.add("SHELL_BASED_SURFACE_MODEL('',({}))",
                             out_.add("OPEN_SHELL('',{})", write_faces(shell, false, sheet)));
      if (!sheet.members.empty()) bodies.push_back(std::move(sheet));
    }
    for (Index i = 0; i < part_.objects.size(); ++i) {
      if (!part_.objects[i].shape.is_curve()) continue;
      const Label curve = write_loose_curve(part_.objects[i].shape, part_.objects[i].name, out_);
      bodies.push_back({Body::Kind::curve, out_.add("GEOMETRIC_CURVE_SET('',({}))", curve), {{curve, i}}});
    }
    std::ranges::stable_sort(bodies, {}, [](const Body& body) { return body.members[0].object; });
    return bodies;
  }

 private:
  // A cavity is written as a solid's shell would be, and then turned over.
  Body write_solid(const Solid& solid) {
    Body body{Body::Kind::solid};
    const Label outer = out_.add("CLOSED_SHELL('',{})", write_faces(solid.outer, false, body));
    std::vector<Label> voids;
    voids.reserve(solid.cavities.size());
    for (const Index cavity : solid.cavities)
      voids.push_back(out_.add("ORIENTED_CLOSED_SHELL('',*,{},.F.)",
                               out_.add("CLOSED_SHELL('',{})", write_faces(cavity, true, body))));
    if (body.members.empty()) return body;
    const Index group = part_.objects[body.members[0].object].group;
    const std::string name = encoded(group != no_index ? part_.groups[group].name : "");
    body.label = voids.empty() ? out_.add("MANIFOLD_SOLID_BREP({},{})", name, outer)
                               : out_.add("BREP_WITH_VOIDS({},{},{})", name, outer, list_of(voids));
    return body;
  }

  std::string write_faces(Index shell, bool turned_over, Body& body) {
    const std::size_t first = body.members.size();
    Index last = no_index;
    for (const Index patch : topology_.shells[shell].patches) {
      if (const Index face = model_.object_of(patch); std::exchange(last, face) != face)
        write_face(face, topology_.flipped[patch] != turned_over, body);
    }
    std::vector<Label> labels;
    for (const Body::Member& member : std::span(body.members).subspan(first)) labels.push_back(member.label);
    return list_of(labels);
  }

  // The coedges along which the face meets itself.
  std::vector<Index> seams_of(Index face) const {
    std::vector<Index> seams;
    const std::vector<Coedge>& coedges = sewing_.coedges();
    for (Index coedge = sewing_.first_coedge(face); coedge < coedges.size() && coedges[coedge].object == face;
         ++coedge) {
      for (const Stretch& stretch : sewing_.stretches(coedge)) {
        const Edge& edge = sewing_.edges()[stretch.edge];
        if (edge.is_shared() && coedges[edge.coedges[1 - stretch.own]].object == face) seams.push_back(coedge);
      }
    }
    return seams;
  }

  const WrittenSurface& surface_of(Index face) {
    if (surfaces_[face].label.empty()) surfaces_[face] = write_surface(model_, face, seams_of(face), out_);
    return surfaces_[face];
  }

  // Those of its faces, unless it is a seam.
  std::vector<const WrittenSurface*> surfaces_beside(const Edge& edge) {
    std::vector<const WrittenSurface*> found;
    found.reserve(2);
    for (int own = 0; own < (edge.is_shared() ? 2 : 1); ++own)
      found.push_back(&surface_of(sewing_.coedges()[edge.coedges[own]].object));
    if (found.size() == 2 && found[0] == found[1]) found.clear();
    return found;
  }

  // Each island of it is a face of its own. Poles are left out, as STEP has no edge without length.
  void write_face(Index face, bool is_flipped, Body& body) {
    const FaceLayout& layout = *model_.layout(face);
    std::map<std::size_t, std::vector<StretchLoop>> islands;  // each with its outer loop first
    Index coedge = sewing_.first_coedge(face);
    for (std::size_t k = 0; k < layout.loops.size(); ++k) {
      StretchLoop loop;
      for (const Index end = coedge + static_cast<Index>(layout.loops[k].size()); coedge < end; ++coedge) {
        for (const Stretch& stretch : sewing_.stretches(coedge)) {
          if (!sewing_.edges()[stretch.edge].collapsed) loop.push_back(stretch);
        }
      }
      std::vector<StretchLoop>& island = islands[layout.islands[k]];
      if (!loop.empty()) island.insert(layout.islands[k] == k ? island.begin() : island.end(), std::move(loop));
    }
    const WrittenSurface& surface = surface_of(face);
    const bool drops_seams = surface.is_plane && !seams_of(face).empty();
    const Index object = faces_.source[face];
    for (const auto& [number, loops] : islands) {
      std::vector<Label> bounds;
      for (const StretchLoop& whole : loops) {
        const std::vector<StretchLoop> parts = drops_seams ? without_seams(whole) : std::vector<StretchLoop>(1, whole);
        const char* type = bounds.empty() && parts.size() == 1 ? "FACE_OUTER_BOUND" : "FACE_BOUND";
        for (const StretchLoop& loop : parts)
          bounds.push_back(out_.add("{}('',{},.T.)", type, write_loop(loop, is_flipped, body)));
      }
      if (bounds.empty()) {
        warnings_.push_back(name_of(part_, object) + " is too small for its part to have edges, and is left out");
        continue;
      }
      body.members.push_back({out_.add("ADVANCED_FACE({},{},{},{})", encoded(part_.objects[object].name),
                                       list_of(bounds), surface.label, logical(surface.agrees != is_flipped)),
                              object});
    }
  }

  Label write_loop(StretchLoop loop, bool is_reversed, Body& body) {
    if (is_reversed) std::ranges::reverse(loop);
    std::vector<Label> uses;
    for (const Stretch& stretch : loop) {
      const Edge& edge = sewing_.edges()[stretch.edge];
      if (edges_[stretch.edge].empty()) {
        const std::array parts{vertex(edge.corners[0], body), vertex(edge.corners[1], body),
                               write_edge_curve(model_, edge, surfaces_beside(edge), out_)};
        edges_[stretch.edge] = out_.add("EDGE_CURVE('',{},{},{},.T.)", parts[0], parts[1], parts[2]);
        body.gap = std::max(body.gap, edge.gap);
      }
      uses.push_back(
          out_.add("ORIENTED_EDGE('',*,*,{},{})", edges_[stretch.edge], logical(stretch.rises(edge) != is_reversed)));
    }
    return out_.add("EDGE_LOOP('',{})", list_of(uses));
  }

  const Label& vertex(Index corner, Body& body) {
    Label& label = vertices_[shared_.root(corner)];
    if (label.empty()) label = out_.add("VERTEX_POINT('',{})", out_.point(sewing_.corners()[corner].centre));
    body.gap = std::max(body.gap, sewing_.corners()[corner].radius);
    return label;
  }

  const InternalScene& part_;
  EntityWriter& out_;
  std::vector<std::string>& warnings_;
  PartAsFaces faces_;
  const Model& model_;
  const Sewing& sewing_;
  const Topology& topology_;
  DisjointSets shared_;  // of corners
  // Each of these has an empty label until it is written.
  std::vector<WrittenSurface> surfaces_;
  std::vector<Label> edges_;
  std::vector<Label> vertices_;
};

}  // namespace

std::vector<Body> write_bodies(const InternalScene& part, EntityWriter& out, std::vector<std::string>& warnings) {
  return BodyWriter(part, out, warnings).write();
}

}  // namespace patchlab::step
