#include "patchlab/io/step/faces.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/flat_face.h"
#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/geometry/trim/trim_mapping.h"
#include "patchlab/io/step/curves.h"
#include "patchlab/io/step/loops.h"
#include "patchlab/io/step/surfaces.h"

namespace patchlab::step {
namespace {

// A face's tolerance is this many times the widest gap that was sampled.
constexpr double tolerance_margin = 3;
// An edge that is further from the surface than this share of the face is not its edge.
constexpr double most_gap_share = 0.25;
// A gap in a loop that is wider than this share of the face is a missing edge.
constexpr double open_loop_share = 0.02;

using EdgeLoop = std::vector<FaceEdge>;

void reverse(FaceEdge& edge) {
  edge.segments = reversed_chain(std::move(edge.segments));
  std::swap(edge.start, edge.stop);
}

void reverse(EdgeLoop& loop) {
  std::ranges::reverse(loop);
  for (FaceEdge& edge : loop) reverse(edge);
}

Vec3 read_vertex(const Node& vertex, const Units& units) {
  if (!vertex.is("VERTEX_POINT")) vertex.refuse("a vertex");
  return read_point(vertex[1], units);
}

FaceEdge read_edge(Node edge, const Units& units, const EdgeUses& uses) {
  bool is_reversed = false;
  for (int depth = 0; edge.is("ORIENTED_EDGE"); ++depth) {
    check_depth(edge, depth);
    is_reversed = is_reversed != edge[4].is_false();
    edge = edge[3];
  }
  if (!edge.is("EDGE_CURVE")) refuse_geometry(edge, "an edge");
  FaceEdge read{{}, read_vertex(edge[1], units), read_vertex(edge[2], units), uses.number_of(edge)};
  if (uses.has_swapped_ends(edge)) std::swap(read.start, read.stop);
  // Some programs give the edge at a pole no curve.
  if (!edge[3] && read.start == read.stop) return read;
  read.segments = stretch_of(read_curve(edge[3], units), read.start, read.stop, !edge[4].is_false(), units.uncertainty);
  if (is_reversed) reverse(read);
  return read;
}

// Some programs list a loop's edges backwards, in no order, or with one of them turned round.
void put_in_sequence(EdgeLoop& loop) {
  constexpr std::size_t most_searches = 1000;  // keeps a heap of loose edges from taking quadratic time
  std::size_t searches = 0;
  std::size_t turned_round = 0;
  for (auto last = loop.begin(); loop.size() > 1 && last + 1 != loop.end(); ++last) {
    if (last[1].start == last->stop || ++searches > most_searches) continue;
    const auto nearest = [&](Vec3 FaceEdge::*end) {
      return std::ranges::min_element(last + 1, loop.end(), {},
                                      [&](const FaceEdge& e) { return glm::distance(e.*end, last->stop); });
    };
    auto next = nearest(&FaceEdge::start);
    constexpr double much_nearer = 1e-3;
    if (const auto turned = nearest(&FaceEdge::stop);
        glm::distance(turned->stop, last->stop) < much_nearer * glm::distance(next->start, last->stop)) {
      reverse(*(next = turned));
      ++turned_round;
    }
    std::rotate(last + 1, next, next + 1);
  }
  if (2 * turned_round > loop.size()) reverse(loop);  // it was the first that was wrong
}

// Whether an edge stops further than `reach` from where any starts.
bool is_open(const EdgeLoop& loop, double reach) {
  constexpr int most_searches = 100;  // against quadratic time
  int searches = 0;
  for (std::size_t k = 0; k < loop.size() && searches < most_searches; ++k) {
    const auto follows = [&](const FaceEdge& edge) { return glm::distance(edge.start, loop[k].stop) <= reach; };
    if (follows(loop[(k + 1) % loop.size()])) continue;
    if (std::ranges::none_of(loop, follows)) return true;
    ++searches;
  }
  return false;
}

EdgeLoop read_loop(const Node& loop, const Units& units, const EdgeUses& uses) {
  EdgeLoop edges;
  if (loop.is("VERTEX_LOOP")) return edges;
  if (!loop.is_any({"EDGE_LOOP", "POLY_LOOP"}) || !loop[1].is_list()) loop.refuse("a loop");
  const std::vector<Node> items = loop[1].items();
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (loop.is("EDGE_LOOP")) {
      edges.push_back(read_edge(items[k], units, uses));
    } else {
      const Node& next = items[(k + 1) % items.size()];
      const std::array ends{read_point(items[k], units), read_point(next, units)};
      edges.push_back(
          {{{{Vec4(ends[0], 1), Vec4(ends[1], 1)}}}, ends[0], ends[1], uses.number_between(items[k], next)});
    }
  }
  std::erase_if(edges, [](const FaceEdge& edge) { return !(box_of(edge.segments).diagonal() > 0); });
  put_in_sequence(edges);
  return edges;
}

EdgeLoop read_boundary(const Node& boundary, const Units& units) {
  EdgeLoop edges;
  for (const Nurbs& wire : read_wire(boundary, units)) {
    std::vector<Bezier> segments = segments_of(wire);
    const std::array ends{evaluate(segments.front(), 0), evaluate(segments.back(), 1)};
    edges.push_back({std::move(segments), ends[0], ends[1]});
  }
  put_in_sequence(edges);
  return edges;
}

FaceExtent extent_of(std::span<const EdgeLoop> loops) {
  constexpr std::size_t most_samples = 64;
  FaceExtent extent;
  std::vector<std::uint32_t> numbers;
  for (const EdgeLoop& loop : loops) {
    for (const FaceEdge& edge : loop) {
      extent.box.add(box_of(edge.segments));
      if (extent.samples.size() < most_samples)
        extent.samples.push_back(evaluate(edge.segments[edge.segments.size() / 2], 0.4));
      if (edge.number != 0) numbers.push_back(edge.number);
    }
  }
  std::ranges::sort(numbers);
  extent.has_seam = std::ranges::adjacent_find(numbers) != numbers.end();
  return extent;
}

// For a facet that names no surface.
FileSurface plane_through(std::span<const EdgeLoop> loops) {
  std::vector<Outline> outlines;
  for (const EdgeLoop& loop : loops) {
    Outline& outline = outlines.emplace_back();
    for (const FaceEdge& edge : loop) outline.insert(outline.end(), edge.segments.begin(), edge.segments.end());
  }
  const NearestPlane nearest = outlines.empty() ? NearestPlane{} : nearest_plane(outlines);
  if (!(nearest.area > 0)) throw Error("it has no area");
  const Axes axes = axes_about(nearest.plane.offset * nearest.plane.normal, nearest.plane.normal,
                               loops[0][0].stop - loops[0][0].start);
  return {plane_surface(axes.origin, axes.x, axes.y)};
}

// `loops` have the face on their left, as seen from the side that du x dv points to.
ReadFace trimmed(const FileSurface& read, std::span<const EdgeLoop> loops, const Box& box, double uncertainty) {
  const Surface& surface = *read.surface;
  Tracer tracer(surface, box, uncertainty);
  std::vector<TracedLoop> traced;
  for (const EdgeLoop& loop : loops) {
    traced.emplace_back();
    for (const FaceEdge& edge : loop) tracer.trace(edge, traced.back());
  }
  if (tracer.widest_gap() > most_gap_share * box.diagonal() + uncertainty)
    throw Error("its edges do not lie on its surface");
  if (!read.trim) traced = closed_loops(std::move(traced), surface);
  const Rect bounds = read.trim.value_or(bounds_of(traced));
  const Rect range{surface.clamped(bounds.min), surface.clamped(bounds.max)};
  const auto is_empty = [&](const TracedLoop& loop) {
    constexpr double rounding = 1e-12;
    return std::abs(area_of(loop)) <= rounding * (range.max.x - range.min.x) * (range.max.y - range.min.y);
  };
  if (!(range.min.x < range.max.x && range.min.y < range.max.y) ||
      (!read.trim && std::ranges::all_of(traced, is_empty)))
    throw Error("its loops enclose nothing of its surface");

  const LoweredSheet sheet = surface.lowered(range);
  Nurbs nurbs = sheet.nurbs();
  Box hull;
  for (const ControlPoint& p : nurbs.points) hull.add(p.position);
  constexpr double finest_share = 1e-9;
  const double least = finest_share * hull.diagonal();
  const double share = hull.diagonal() > 0 ? std::max(tracer.tolerance() / 4, least) / hull.diagonal() : finest_share;
  for (const TracedLoop& curves : traced) {
    TrimLoop& loop = nurbs.trim.loops.emplace_back();
    for (const TracedCurve& curve : curves)
      loop.push_back({mapped_segments(curve.segments, sheet, share), curve.number});
  }
  if (read.trim) nurbs.trim.loops = {rectangle_loop(range)};
  nurbs.trim.tolerance =
      tolerance_margin * (tracer.widest_gap() + surface.fit_error + surface.seam_gap + least) + tracer.tolerance();
  return {std::move(nurbs), surface.fit_error};
}

}  // namespace

std::vector<Nurbs> read_loose_edge(const Node& edge, const Units& units, const EdgeUses& uses) {
  const std::vector<Bezier> segments = read_edge(edge, units, uses).segments;
  return segments.empty() ? std::vector<Nurbs>() : std::vector{nurbs_of_chain(segments)};
}

ReadFace read_face(const Node& face, bool is_reversed, const Units& units, const EdgeUses& uses) {
  const bool has_surface = face.is_any({"ADVANCED_FACE", "FACE_SURFACE"});
  std::vector<EdgeLoop> loops;
  Node surface = face;
  bool is_against_surface = false;
  if (has_surface || face.is("FACE")) {
    const Node bounds = face.own("FACE", 1)[0];
    if (!bounds.is_list()) bounds.refuse("its loops");
    for (const Node& bound : bounds.items()) {
      loops.push_back(read_loop(bound[1], units, uses));
      if (bound[2].is_false()) reverse(loops.back());
    }
    surface = face.own("FACE_SURFACE", 2)[0];
    is_against_surface = face.own("FACE_SURFACE", 2)[1].is_false();
  } else if (face.is("CURVE_BOUNDED_SURFACE")) {
    for (const Node& boundary : face[2].items()) loops.push_back(read_boundary(boundary, units));
    if (face[3].enumeration() == "T") refuse_geometry(face, "a surface");
    surface = face[1];
  }
  std::erase_if(loops, [](const EdgeLoop& loop) { return loop.empty(); });
  const FaceExtent extent = extent_of(loops);
  const FileSurface read =
      face.is("FACE") && !has_surface ? plane_through(loops) : read_surface(surface, units, extent);
  is_against_surface = is_against_surface != read.is_reversed;
  if (is_against_surface) std::ranges::for_each(loops, [](EdgeLoop& loop) { reverse(loop); });
  ReadFace result = trimmed(read, loops, extent.box, units.uncertainty);
  const double reach = open_loop_share * extent.box.diagonal() + units.uncertainty;
  result.has_open_loop = std::ranges::any_of(loops, [&](const EdgeLoop& loop) { return is_open(loop, reach); });
  if (is_against_surface != is_reversed) result.nurbs = reversed(std::move(result.nurbs));
  return result;
}

}  // namespace patchlab::step
