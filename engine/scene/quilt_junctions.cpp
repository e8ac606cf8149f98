// Resolves T-junctions, where one edge meets two shorter ones, by cutting faces.
#include <unordered_map>

#include "patchlab/geometry/bounds.h"
#include "patchlab/scene/quilt.h"

namespace patchlab {

// The parameter on `edge` at which `shorter`, which starts at one of its ends and runs along it, stops.
std::optional<double> Quilt::junction_on(const PatchSource& source, Index edge, Index shorter) const {
  const auto is_end = [&](Index corner) { return corner == end_of(edge, 0) || corner == end_of(edge, 1); };
  const int far = is_end(end_of(shorter, 0)) ? 1 : 0;
  if (is_end(end_of(shorter, far)) || !is_end(end_of(shorter, 1 - far))) return std::nullopt;
  const Vec3 stop = corners_.position(end_of(shorter, far));
  const Bezier curve = boundary(face_patch(source, face_of(edge)), side_of(edge));
  if (!hull_box(as_patch(curve)).grown(tolerance_).contains(stop)) return std::nullopt;
  const double t = closest_parameter(curve, stop);
  if (t <= 0 || t >= 1) return std::nullopt;
  Bezier part = boundary(face_patch(source, face_of(shorter)), side_of(shorter));
  if (far == 0) part = reversed(part);
  const bool along_it =
      same_curve(subcurve(curve, 0, t), part, tolerance_) || same_curve(subcurve(curve, 1, t), part, tolerance_);
  return along_it ? std::optional(t) : std::nullopt;
}

// The edge's face keeps the part before t. Returns the new face for the rest.
Index Quilt::cut(const PatchSource& source, Index edge, double t) {
  const Index face = face_of(edge);
  const auto added = static_cast<Index>(faces_.size());
  const int d = index_of(along(side_of(edge)));
  Rect low = rect(face);
  Rect high = low;
  low.max[d] = high.min[d] = high.at(Vec2(t))[d];

  std::vector<Index> affected;
  unlink(face, affected);
  faces_.push_back({faces_[face].patch, faces_[face].next_of_patch, static_cast<Index>(rects_.size())});
  faces_[face].next_of_patch = added;
  faces_[face].rect = faces_[added].rect + 1;
  rects_.insert(rects_.end(), {high, low});
  edges_.resize(edges_.size() + 4);
  link(source, face);
  link(source, added);
  return added;
}

void Quilt::split_at_t_junctions(const PatchSource& source) {
  std::unordered_multimap<Index, Index> open_at;  // corner -> edges that were open when they were listed
  std::vector<Index> pending;
  const auto list_if_open = [&](Index edge) {
    if (!is_open(edge)) return;
    for (const int end : {0, 1}) {
      if (corners_.uses(end_of(edge, end)) > 1) open_at.emplace(end_of(edge, end), edge);
    }
    pending.push_back(edge);
  };
  for (Index edge = 0; edge < edges_.size(); ++edge) list_if_open(edge);

  const auto resolve = [&](Index edge, Index shorter) {
    const std::optional<double> t = junction_on(source, edge, shorter);
    if (!t) return false;
    // The cut opens the seam on the far side, which is then a junction in its turn.
    const Index face = face_of(edge);
    std::vector<Index> touched;
    for (const Side side : all_sides)
      touched.insert(touched.end(), {edge_id(face, side), edges_[edge_id(face, side)].next});
    const Index added = cut(source, edge, *t);
    for (const Side side : all_sides) touched.push_back(edge_id(added, side));
    std::for_each(touched.begin(), touched.end(), list_if_open);
    return true;
  };
  const auto examine = [&](Index edge) {
    for (const int end : {0, 1}) {
      auto [entry, last] = open_at.equal_range(end_of(edge, end));
      for (int tries = 0; entry != last && tries < 32; ++entry, ++tries) {
        const Index rival = entry->second;
        if (face_of(rival) == face_of(edge) || !is_open(rival)) continue;
        if (resolve(edge, rival) || resolve(rival, edge)) return;
      }
    }
  };

  // A cut can spiral around a closed model for ever.
  const std::size_t most_faces = 4 * faces_.size() + 4096;
  while (!pending.empty() && faces_.size() < most_faces) {
    const Index edge = pending.back();
    pending.pop_back();
    if (is_open(edge)) examine(edge);
  }
}

}  // namespace patchlab
