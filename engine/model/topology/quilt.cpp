#include "patchlab/model/topology/quilt.h"

#include <bit>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/weights.h"

namespace patchlab {
namespace {

// Each doubling takes one halving, and a piece of a swatch can be halved 17 times.
constexpr double most_swatch_weight_ratio = 1 << 14;

bool is_one_point(const Bezier& edge, double tolerance) {
  const Patch curve = balanced({as_patch(edge)}).patch;
  const Vec3 start = cartesian(curve.points[0]);
  return std::all_of(curve.points.begin(), curve.points.end(), [&](const Vec4& p) {
    return max_norm(Vec3(relative_to(p, start))) <= tolerance * std::max(std::abs(p.w), curve.points[0].w);
  });
}

}  // namespace

bool same_curve(const Bezier& a, const Bezier& b, double tolerance) {
  if (a == b) return true;
  // More samples than the difference of two such curves has roots.
  const int samples = a.degree() + b.degree() + 2;
  const Pace pace(a);
  for (int i = 0; i <= samples; ++i) {
    const double t = pace.parameter(static_cast<double>(i) / samples);
    if (max_norm(evaluate(a, t) - evaluate(b, t)) > tolerance) return false;
  }
  return true;
}

Quilt::Quilt(const PatchSource& source, std::size_t patch_count, double tolerance,
             const std::function<Index(Index)>& sheet_of)
    : tolerance_(tolerance),
      corners_(tolerance, patch_count),
      edges_(4 * patch_count),
      buckets_(std::bit_ceil(3 * patch_count + 64), no_index),
      next_in_bucket_(edges_.size(), no_index) {
  swatches_.reserve(patch_count);
  for (Index patch = 0; patch < patch_count; ++patch) {
    swatches_.push_back({.patch = patch, .sheet = sheet_of ? sheet_of(patch) : 0});
    link(source, patch);
  }
}

Patch Quilt::swatch_patch(const PatchSource& source, Index swatch) const {
  const Swatch& f = swatches_[swatch];
  return f.rect == no_index ? source(f.patch) : subpatch(source(f.patch), rects_[f.rect]);
}

Bezier Quilt::edge_curve(const PatchSource& source, Index edge) const {
  return boundary(swatch_patch(source, swatch_of(edge)), side_of(edge));
}

Index& Quilt::bucket(Index edge) {
  const Index low = std::min(end_of(edge, 0), end_of(edge, 1));
  const Index high = std::max(end_of(edge, 0), end_of(edge, 1));
  // Corners are numbered in file order, so this keeps a patch's neighbours in the cache.
  return buckets_[(std::size_t{4} * high + (low & 7)) & (buckets_.size() - 1)];
}

void Quilt::link(const PatchSource& source, Index swatch) {
  if (swatches_[swatch].sheet == no_index) {
    for (const Side side : all_sides) edges_.collapse(edge_id(swatch, side));
    swatches_[swatch].is_line = true;
    return;
  }
  const Patch patch = swatch_patch(source, swatch);
  for (int c = 0; c < 4; ++c)
    swatches_[swatch].corners[c] = corners_.add(cartesian(patch.corner(c)), swatches_[swatch].sheet);
  for (const Side side : all_sides) link_edge(source, edge_id(swatch, side), boundary(patch, side));
  swatches_[swatch].is_line = is_only_a_line(swatch, patch);
  swatches_[swatch].is_uneven =
      !swatches_[swatch].is_line && has_uneven_weights(patch.points, most_swatch_weight_ratio);
}

bool Quilt::is_only_a_line(Index swatch, const Patch& patch) const {
  const auto link_of = [&](Side side) -> const EdgeTable::Edge& { return edges_[edge_id(swatch, side)]; };
  const auto runs_between = [&](Side start, Side end, Side one, Side other) {
    if (!link_of(start).collapsed || !link_of(end).collapsed) return false;
    const bool is_point = link_of(one).collapsed && link_of(other).collapsed;
    if (!is_point && link_of(one).master != link_of(other).master) return false;
    // A closed spindle's sides meet too, but it is round in between.
    const int sections = patch.degree(along(one)) + 2;
    for (int k = 1; k < sections; ++k) {
      if (!is_one_point(section(patch, along(start), static_cast<double>(k) / sections), 2 * tolerance_)) return false;
    }
    return true;
  };
  return runs_between(Side::u0, Side::u1, Side::v0, Side::v1) || runs_between(Side::v0, Side::v1, Side::u0, Side::u1);
}

void Quilt::link_edge(const PatchSource& source, Index id, const Bezier& curve) {
  if (end_of(id, 0) == end_of(id, 1) && is_one_point(curve, tolerance_)) return edges_.collapse(id);

  int tries = 64;  // thousands of different edges between the same two points must not take quadratic time
  for (Index master = bucket(id); master != no_index && tries-- > 0; master = next_in_bucket_[master]) {
    for (const int flip : {0, 1}) {
      if (end_of(master, flip) != end_of(id, 0) || end_of(master, 1 - flip) != end_of(id, 1)) continue;
      Bezier theirs = edge_curve(source, master);
      if (flip == 1) theirs = reversed(std::move(theirs));
      if (same_curve(curve, theirs, tolerance_)) return edges_.join(id, master, flip == 1);
    }
  }
  next_in_bucket_[id] = std::exchange(bucket(id), id);
}

void Quilt::unlink_edge(Index id, std::vector<Index>& affected) {
  if (edges_[id].master == id && !edges_[id].collapsed) {
    Index* slot = &bucket(id);
    while (*slot != id) slot = &next_in_bucket_[*slot];
    *slot = next_in_bucket_[id];
  }
  const std::optional<Index> heir = edges_.detach(id);
  if (!heir) return;
  next_in_bucket_[*heir] = std::exchange(bucket(*heir), *heir);
  affected.push_back(swatch_of(*heir));
  for (const Index partner : edges_.partners(*heir)) affected.push_back(swatch_of(partner));
}

void Quilt::unlink(Index swatch, std::vector<Index>& affected) {
  if (swatches_[swatch].sheet == no_index) return;
  for (const Side side : all_sides) unlink_edge(edge_id(swatch, side), affected);
  for (const Index corner : swatches_[swatch].corners) corners_.release(corner);
}

std::optional<std::vector<Index>> Quilt::update(const PatchSource& source, std::span<const Index> patches) {
  std::vector<Index> changed;
  for (const Index patch : patches) {
    for (Index swatch = patch; swatch != no_index; swatch = swatches_[swatch].next_of_patch) changed.push_back(swatch);
  }
  std::vector<Index> affected = changed;
  for (const Index swatch : changed) unlink(swatch, affected);
  for (const Index swatch : changed) link(source, swatch);
  const auto is_uneven = [&](Index swatch) { return swatches_[swatch].is_uneven; };
  if (std::any_of(changed.begin(), changed.end(), is_uneven) || !recheck_junctions(source, affected))
    return std::nullopt;
  std::sort(affected.begin(), affected.end());
  affected.erase(std::unique(affected.begin(), affected.end()), affected.end());
  return affected;
}

}  // namespace patchlab
