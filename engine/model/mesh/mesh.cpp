#include "patchlab/model/mesh/mesh.h"

#include <fmt/format.h>

#include <map>

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/query/flatten.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/mesh/manifold.h"
#include "patchlab/model/mesh/mesh_face.h"
#include "patchlab/model/topology/topology.h"

namespace patchlab {
namespace {

// A mesh vertex on a line of the patch's grid.
struct Station {
  double t;
  Index vertex;
};

// Each patch is a grid, with a border that joins it to the positions agreed for its edges. An edge has a position on
// every grid line of either side, so each triangle of the border stays within one cell.
class Mesher {
 public:
  Mesher(const Model& model, double tolerance)
      : model_(model),
        tolerance_(tolerance),
        least_step_(std::min(model.weld_tolerance(), tolerance / 8)),
        ends_(model.weld_tolerance(), model.patch_count()),
        edges_(4UL * model.patch_count()) {
    double cells_left = most_triangles / 2;
    for (Index p = 0; p < model.patch_count(); ++p) {
      std::optional<GridLines> lines = model.coverage(p) == Coverage::outside
                                           ? GridLines{{{0, 1}, {0, 1}}}
                                           : mesh_grid(model.patch(p), tolerance - least_step_, cells_left);
      if (!lines)
        throw Error(fmt::format("a tolerance of {:g} takes over 40 million triangles: choose a larger one", tolerance));
      // Only a face or a rational patch can be part of a round hole.
      if (model.coverage(p) != Coverage::outside && (model.is_on_face(p) || !is_polynomial(model.patch(p).points)))
        keep_round(model.patch(p), 2 * least_step_, *lines);
      cells_left -= static_cast<double>(((*lines)[0].size() - 1) * ((*lines)[1].size() - 1));
      if (const TrimRegion* region = model.region(p))
        part_holes(model.patch(p), *region, model.layout(model.object_of(p))->loops.size(), *lines);
      grids_.push_back(std::move(*lines));
    }
  }

  Mesh finish(double rounding) {
    const Topology& topology = topology_of(model_);
    std::vector<Seam> seams = topology.edges;
    flipped_ = flipped_outward(model_, topology);
    mesh_.has_doubled_sheet = topology.has_doubled_sheet;
    std::erase_if(seams, [](const Seam& s) { return s.a.is_on_coedge(); });
    // Where three sheets meet, their seams have one first span, and are divided together.
    const auto span_of = [](const Seam& s) { return std::tuple(s.a.patch, s.a.side, s.a.from, s.a.to); };
    std::stable_sort(seams.begin(), seams.end(), [&](const Seam& a, const Seam& b) { return span_of(a) < span_of(b); });
    for (auto first = seams.begin(); first != seams.end();) {
      const auto last = std::find_if(first, seams.end(), [&](const Seam& s) { return span_of(s) != span_of(*first); });
      divide({first, last});
      first = last;
    }
    const PositionSink sink{[this](const Vec3& p) { return add_position(p); },
                            [this](const Vec3& p) { return end_position(p); }};
    const std::vector<std::vector<CoedgeStop>> stops =
        place_coedge_stops(model_, grids_, tolerance_ - least_step_, least_step_, sink);
    pass_to_sides(stops);
    const auto edge_positions = static_cast<Index>(mesh_.positions.size());
    for (Index i = 0; i < model_.object_count(); ++i) {
      if (model_.layout(i) != nullptr) {
        mesh_face(model_, i, grids_, stops, sink, [this](const auto& corners) { add_face_triangle(corners); });
        continue;
      }
      for (Index p = model_.first_patch(i); p < model_.first_patch(i + 1); ++p) mesh_patch(p);
    }
    if (model_.has_faces())
      make_manifold(mesh_, model_, edge_positions, std::clamp(2 * rounding, least_step_ / 4, tolerance_ / 8));
    return std::move(mesh_);
  }

 private:
  struct EdgePoint {
    double t;
    Index position;
  };

  std::vector<EdgePoint>& edge(const EdgeSpan& span) { return edges_[PatchAdjacency::edge_id(span.patch, span.side)]; }
  Bezier curve_of(const EdgeSpan& span) const {
    return subcurve(boundary(model_.patch(span.patch), span.side), span.from, span.to);
  }

  // The grid lines that cross the span, as shares of it.
  std::vector<double> lines_across(const EdgeSpan& span) const {
    std::vector<double> shares;
    for (const double t : grids_[span.patch][index_of(along(span.side))]) {
      if (const double share = (t - span.from) / (span.to - span.from); share > 0 && share < 1) shares.push_back(share);
    }
    return shares;
  }

  Index add_position(const Vec3& p) {
    mesh_.positions.push_back(p);
    return static_cast<Index>(mesh_.positions.size() - 1);
  }

  Index end_position(const Vec3& p) {
    const Index end = ends_.add(p);
    if (end == end_positions_.size()) end_positions_.push_back(add_position(p));
    return end_positions_[end];
  }

  // The shares of `a` at which the seams get a position, in order.
  std::vector<double> places_on(const Bezier& a, std::span<const Seam> seams) const {
    std::vector<double> wanted = lines_across(seams[0].a);
    for (const Seam& seam : seams) {
      if (seam.is_open()) continue;
      const Bezier b = curve_of(seam.b);
      for (const double share : lines_across(seam.b))
        wanted.push_back(seam.same_speed ? share : closest_parameter(a, evaluate(b, share)));
    }
    // Two edges between the same ends need a point between them, or they would become one. A loop needs two.
    const bool is_loop = max_norm(evaluate(a, 0) - evaluate(a, 1)) <= model_.weld_tolerance();
    if (flatness(a) > model_.weld_tolerance()) {
      if (wanted.empty()) wanted.push_back(Pace(a).parameter(0.5));
      if (is_loop) wanted.insert(wanted.end(), {Pace(a).parameter(0.25), Pace(a).parameter(0.75)});
    }
    std::sort(wanted.begin(), wanted.end());
    std::vector<double> places{0};
    for (const double share : wanted) {
      const auto is_clear_of = [&](double other) {
        return glm::distance(evaluate(a, share), evaluate(a, other)) > least_step_;
      };
      if (is_clear_of(places.back()) && is_clear_of(1)) places.push_back(share);
    }
    places.push_back(1);
    return places;
  }

  void divide(std::span<const Seam> seams) {
    const Bezier a = curve_of(seams[0].a);
    std::vector<EdgePoint> points;
    for (const double share : places_on(a, seams)) {
      const Vec3 p = evaluate(a, share);
      points.push_back({share, share == 0 || share == 1 ? end_position(p) : add_position(p)});
      edge(seams[0].a).push_back({seams[0].a.at(share), points.back().position});
    }
    for (const Seam& seam : seams) {
      if (seam.is_open()) continue;
      const Bezier b = curve_of(seam.b);
      for (const auto& [share, position] : points) {
        const bool is_same = seam.same_speed || share == 0 || share == 1;
        edge(seam.b).push_back({seam.b.at(is_same ? share : closest_parameter(b, evaluate(a, share))), position});
      }
    }
  }

  void pass_to_sides(std::span<const std::vector<CoedgeStop>> stops) {
    for (std::size_t r = 0; r < stops.size(); ++r) {
      const std::optional<Side> side = model_.sewing().coedges()[r].side;
      if (!side) continue;
      for (const CoedgeStop& stop : stops[r])
        edge({stop.patch, *side}).push_back({stop.uv[index_of(along(*side))], stop.position});
    }
  }

  void add_face_triangle(const std::array<CoedgeStop, 3>& corners) {
    const Index p = corners[0].patch;
    if (std::exchange(face_patch_number_, p) != p) {
      face_patch_ = model_.patch(p);
      face_vertices_.clear();
    }
    std::array<Index, 3> vertices{};
    for (int k = 0; k < 3; ++k) {
      const auto& [patch, uv, position] = corners[k];
      const auto [entry, is_new] = face_vertices_.try_emplace({position, uv.x, uv.y});
      if (is_new) entry->second = edge_vertex(position, outward(p, normal(face_patch_, uv)));
      vertices[k] = entry->second;
    }
    add_triangle(p, vertices, true);
  }

  Index edge_vertex(Index position, const Vec3& direction) {
    const auto [first, last] = edge_vertices_.equal_range(position);
    for (auto known = first; known != last; ++known) {
      if (angle_between(mesh_.vertices[known->second].normal, direction) < to_radians(0.1)) return known->second;
    }
    mesh_.vertices.push_back({position, direction});
    return edge_vertices_.emplace(position, mesh_.vertices.size() - 1)->second;
  }

  Vec3 outward(Index p, const Vec3& own) const {
    return own == Vec3(0) ? Vec3(0, 0, 1) : flipped_[p] ? -own : own;  // formats want a unit vector even at a cusp
  }

  std::vector<Station> side_stations(Index p, const Patch& patch, Side side) {
    std::vector<EdgePoint> points = std::move(edge({p, side}));
    if (points.empty()) {  // collapsed
      const Index pole = end_position(cartesian(patch.corner(corner_of(side, 0))));
      for (const double t : grids_[p][index_of(along(side))]) points.push_back({t, pole});
    }
    std::sort(points.begin(), points.end(), [](const EdgePoint& a, const EdgePoint& b) { return a.t < b.t; });
    std::vector<Station> stations;
    stations.reserve(points.size());
    for (const auto& [t, position] : points) {
      stations.push_back({t, edge_vertex(position, outward(p, normal(patch, on_side(side, t))))});
    }
    return stations;
  }

  void add_triangle(Index p, std::array<Index, 3> corners, bool anticlockwise) {
    const auto position = [&](int k) { return mesh_.vertices[corners[k]].position; };
    if (position(0) == position(1) || position(1) == position(2) || position(2) == position(0)) return;
    if (anticlockwise == flipped_[p]) std::swap(corners[1], corners[2]);
    mesh_.triangles.push_back({corners, model_.object_of(p)});
  }

  // Always advancing the row that lags keeps every triangle within one cell.
  void join_rows(Index p, const std::vector<Station>& outer, const std::vector<Station>& inner, bool anticlockwise) {
    for (std::size_t o = 0, i = 0; o + 1 < outer.size() || i + 1 < inner.size();) {
      // By the middles of the next steps, since a position on a grid line may be a rounding error off it.
      const bool on_outer =
          i + 1 == inner.size() || (o + 1 < outer.size() && outer[o].t + outer[o + 1].t <= inner[i].t + inner[i + 1].t);
      add_triangle(p, {outer[o].vertex, on_outer ? outer[o + 1].vertex : inner[i + 1].vertex, inner[i].vertex},
                   anticlockwise);
      ++(on_outer ? o : i);
    }
  }

  // A grid one cell wide gets a line down its middle, for the border to be joined to.
  GridLines inner_lines(Index p, const Patch& patch) const {
    GridLines inner;
    for (const Direction direction : {Direction::u, Direction::v}) {
      const std::vector<double>& all = grids_[p][index_of(direction)];
      inner[index_of(direction)] = all.size() > 2 ? std::vector(all.begin() + 1, all.end() - 1)
                                                  : std::vector{Pace(section(patch, direction, 0.5)).parameter(0.5)};
    }
    return inner;
  }

  Grid<Index> add_inner_vertices(Index p, const Patch& patch, const GridLines& at) {
    BatchEvaluator batch(at[0], at[1]);
    batch.evaluate(patch);
    Grid<Index> grid{static_cast<int>(at[0].size()) - 1, static_cast<int>(at[1].size()) - 1, {}};
    const std::size_t width = at[0].size();
    for (std::size_t k = 0; k < batch.size(); ++k) {
      // A large weight draws whole runs of vertices into its point. As one vertex, they make no flat triangles.
      const auto is_at = [&](std::size_t other) {
        return glm::distance(mesh_.position_of(grid.points[other]), batch.position(k)) <= least_step_;
      };
      const std::size_t same = k % width > 0 && is_at(k - 1) ? k - 1 : k >= width && is_at(k - width) ? k - width : k;
      grid.points.push_back(same < k ? grid.points[same] : static_cast<Index>(mesh_.vertices.size()));
      if (same == k) mesh_.vertices.push_back({add_position(batch.position(k)), outward(p, batch.normal(k))});
    }
    return grid;
  }

  void mesh_patch(Index p) {
    const Patch patch = model_.patch(p);
    // Not by the edge table alone, where a patch may be cut into several subpatches.
    const auto has_no_seam = [&](Side side) { return edge({p, side}).empty(); };
    if (std::all_of(all_sides.begin(), all_sides.end(), has_no_seam) && model_.adjacency().is_line(p)) return;
    std::array<std::vector<Station>, 4> sides;
    for (const Side side : all_sides) sides[index_of(side)] = side_stations(p, patch, side);

    // A strip with plain ends is joined from side to side.
    const auto& [u0, v0, u1, v1] = sides;
    if (u0.size() == 2 && u1.size() == 2 && grids_[p][1].size() == 2) return join_rows(p, v0, v1, true);
    if (v0.size() == 2 && v1.size() == 2 && grids_[p][0].size() == 2) return join_rows(p, u1, u0, true);

    const GridLines at = inner_lines(p, patch);
    const Grid<Index> grid = add_inner_vertices(p, patch, at);
    for (int j = 0; j < grid.degree_v; ++j) {
      for (int i = 0; i < grid.degree_u; ++i) {
        add_triangle(p, {grid.at(i, j), grid.at(i + 1, j), grid.at(i + 1, j + 1)}, true);
        add_triangle(p, {grid.at(i, j), grid.at(i + 1, j + 1), grid.at(i, j + 1)}, true);
      }
    }
    for (const Side side : all_sides) {
      std::vector<Station> inner;
      for (const double t : at[index_of(along(side))]) {
        inner.push_back({t, grid.points[grid.side_index(side, static_cast<int>(inner.size()))]});
      }
      join_rows(p, sides[index_of(side)], inner, runs_anticlockwise(side));
    }
  }

  const Model& model_;
  double tolerance_;
  double least_step_;  // positions closer than this are one
  Welder ends_;
  std::vector<Index> end_positions_;
  std::vector<std::vector<EdgePoint>> edges_;
  std::vector<GridLines> grids_;
  std::vector<bool> flipped_;
  std::multimap<Index, Index> edge_vertices_;  // by position
  // The patch of a face that is being meshed, and its vertices by position, u and v.
  Index face_patch_number_ = no_index;
  Patch face_patch_;
  std::map<std::tuple<Index, double, double>, Index> face_vertices_;
  Mesh mesh_;
};

}  // namespace

Mesh tessellate(const Model& model, double tolerance, double rounding) {
  return Mesher(model, tolerance).finish(rounding);
}

}  // namespace patchlab
