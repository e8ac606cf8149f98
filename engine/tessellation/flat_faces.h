// Fills flat faces with plain triangles, which need neither the tessellator nor a test of each pixel against the trim.
#pragma once

#include "patchlab/tessellation/clusters.h"

namespace patchlab {

// Two flat faces share their vertices along an edge, so one of them may be moved by this share of the part's size.
constexpr double flat_face_slack = 2e-6;

// A face on one patch, as triangles that are anticlockwise about its normal.
struct Polygon {
  struct Corner {
    Vec3 position;
    Vec2 uv;
    Vec3 mitre{0};  // moving it by this moves both its sides outwards by one unit
  };

  Index patch = no_index;
  Vec3 normal{0};
  std::vector<Corner> corners;
  std::vector<std::array<Index, 3>> triangles;
};

// The faces that lie on a parallelogram, and that meet any others of them within the slack.
class FlatFaces {
 public:
  FlatFaces() = default;
  explicit FlatFaces(const Model& model);

  bool holds(Index object) const { return object < is_flat_.size() && is_flat_[object]; }
  bool empty() const { return faces_.empty(); }
  bool are_same_as(const FlatFaces& other) const {
    return faces_ == other.faces_ && along_sides_ == other.along_sides_;
  }
  // Whether the edge is between a flat face and whole sides of another face's patches.
  bool runs_along_sides(Index edge) const { return edge < along_sides_.size() && along_sides_[edge]; }
  // Whether so many edges do, as around holes and rounded corners, that polygons which are fitted to the patches save
  // more than a plan for every direction adds.
  bool gain_from_fitting() const { return gain_from_fitting_; }

  // Those that are shown, with outlines that are within `tolerance` of their edges. There is no result if such
  // outlines cross, as they may where a hole all but touches a border. Given a plan of all the patches, an outline that
  // runs along their sides takes their vertices instead, and then leaves no crack for a skirt to cover.
  std::optional<std::vector<Polygon>> polygons(const Model& model, double tolerance,
                                               const Clusters* plan = nullptr) const;

 private:
  Polygon polygon_of(const Model& model, Index face, double tolerance, const Clusters* plan) const;
  bool can_share_vertices(const Model& model, const Edge& edge) const;

  std::vector<Index> faces_;
  std::vector<bool> is_flat_;                 // by object
  std::vector<bool> along_sides_;             // by edge
  std::vector<std::optional<Vec3>> anchors_;  // by corner of the sewing: where the flat faces have it
  bool gain_from_fitting_ = false;
};

}  // namespace patchlab
