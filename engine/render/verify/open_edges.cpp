#include "patchlab/render/verify/open_edges.h"

#include <bit>

#include "patchlab/model/topology/topology.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

bool lies_on(const Vec2& uv, Side side) { return uv == on_side(side, uv[index_of(along(side))]); }

bool is_on_free_edge(const Model& model, Index patch, const Vec2& uv, std::span<const EdgeSpan> free_edges) {
  const std::span<const EdgeSpan> own = free_edges_at(model, patch, free_edges);
  return std::any_of(own.begin(), own.end(), [&](const EdgeSpan& span) {
    const double t = uv[index_of(along(span.side))];
    return !span.is_on_coedge() && lies_on(uv, span.side) && (t - span.from) * (t - span.to) <= 0;
  });
}

// Triangles need no partner there: skirts cover the crack along a coedge, as the check of the pixels proves, and
// nothing is drawn beyond it.
bool is_on_or_past_coedge(const Model& model, Index patch, const Vec2& uv) {
  const Index object = model.object_of(patch);
  if (const FaceLayout* layout = model.layout(object)) {
    constexpr double step = 1e-6;
    const Vec2 point = layout->origin_of(patch - model.first_patch(object)) + uv;
    return !layout->contains(point + step) || !layout->contains(point - step);
  }
  const Sewing& sewing = model.sewing();
  return std::any_of(all_sides.begin(), all_sides.end(), [&](Side side) {
    const Index coedge = lies_on(uv, side) ? sewing.coedge_of(patch, side) : no_index;
    const std::span<const Stretch> stretches =
        coedge != no_index ? sewing.stretches(coedge) : std::span<const Stretch>();
    return std::any_of(stretches.begin(), stretches.end(),
                       [&](const Stretch& s) { return sewing.edges()[s.edge].is_shared(); });
  });
}

}  // namespace

std::vector<EdgeSpan> free_edges_of(const Model& model) {
  std::vector<EdgeSpan> spans;
  for (const Seam& seam : topology_of(model).edges) {
    if (seam.is_open() || model.is_hidden(seam.b.patch)) spans.push_back(seam.a);
    if (!seam.is_open() && model.is_hidden(seam.a.patch)) spans.push_back(seam.b);
  }
  std::sort(spans.begin(), spans.end(), [](const EdgeSpan& a, const EdgeSpan& b) { return a.patch < b.patch; });
  return spans;
}

std::span<const EdgeSpan> free_edges_at(const Model& model, Index patch, std::span<const EdgeSpan> free_edges) {
  const auto first_from = [&](Index p) {
    return std::partition_point(free_edges.begin(), free_edges.end(), [&](const EdgeSpan& s) { return s.patch < p; });
  };
  if (!model.is_on_face(patch)) return {first_from(patch), first_from(patch + 1)};
  return {first_from(model.first_patch(model.object_of(patch))),
          first_from(model.first_patch(model.object_of(patch) + 1))};
}

std::size_t EdgeMatcher::Hash::operator()(const Ends& ends) const {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15U;  // 2^64 over the golden ratio, which spreads bits well
  std::uint64_t hash = 0;
  for (int k = 0; k < 6; ++k)
    hash = std::rotl((hash ^ std::bit_cast<std::uint64_t>(ends[k / 3][k % 3] + 0.0)) * golden, 29);
  return hash;
}

void EdgeMatcher::add(Index patch, const std::array<DrawnVertex, 3>& corners) {
  // One that is folded onto a side would count as that side's partner.
  if (corners[0].uv == corners[1].uv || corners[1].uv == corners[2].uv || corners[2].uv == corners[0].uv) return;
  for (int k = 0; k < 3; ++k) {
    const DrawnVertex& a = corners[k];
    const DrawnVertex& b = corners[(k + 1) % 3];
    if (a.position == b.position) continue;
    const auto rank = [](const Vec3& p) { return std::tuple(p.x, p.y, p.z); };
    const Ends ends = rank(a.position) < rank(b.position) ? Ends{a.position, b.position} : Ends{b.position, a.position};
    const Use use{patch, (a.uv + b.uv) / 2.0};
    if (std::any_of(all_sides.begin(), all_sides.end(), [&](Side side) { return lies_on(use.middle, side); })) {
      ++on_sides_.try_emplace(ends, use).first->second.count;
    } else if (const auto [entry, is_new] = inner_.try_emplace(ends, use); !is_new) {
      inner_.erase(entry);
    }
  }
}

std::size_t EdgeMatcher::count_open(const Frame& frame, std::span<const EdgeSpan> free_edges) const {
  const View& view = frame.view;
  const double closest = view.orthographic ? -infinity : 2 * Splitter::closest_depth(*frame.model, view);
  const auto is_open = [&](const Use& use) {
    if (use.count > 1 || is_on_free_edge(*frame.model, use.patch, use.middle, free_edges) ||
        is_on_or_past_coedge(*frame.model, use.patch, use.middle))
      return false;
    const Vec3 p = evaluate(frame.model->patch(use.patch), use.middle);
    return view.depth(p) > closest && view.project(p) == glm::clamp(view.project(p), Vec2(0), view.size);
  };
  // At a pole a flat triangle can stand between the two, so an inner edge's partner may be on a side.
  return std::count_if(inner_.begin(), inner_.end(),
                       [&](const auto& e) { return !on_sides_.contains(e.first) && is_open(e.second); }) +
         std::count_if(on_sides_.begin(), on_sides_.end(),
                       [&](const auto& e) { return !inner_.contains(e.first) && is_open(e.second); });
}

}  // namespace patchlab
