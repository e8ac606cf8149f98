#include "patchlab/scene/mesh.h"

#include <fmt/core.h>

#include <map>

#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/flatten.h"
#include "patchlab/scene/orientation.h"

namespace patchlab {
namespace {

// A triangle within a du by dv cell is off by at most (Muu du² + 2 Muv du dv + Mvv dv²) / 8.
Vec2 grid_for(const Patch& patch, double tolerance) {
  const Vec3 most = second_derivative_bounds(patch);
  const double balance = std::sqrt((most.x + 0.1 * most.y + tolerance) / (most.z + 0.1 * most.y + tolerance));
  const Vec2 demand(most.x + most.y * balance, most.z + most.y / balance);
  return glm::max(glm::ceil(glm::sqrt(demand / (4 * tolerance))), 1.0);
}

// A mesh vertex on a line of the patch's grid.
struct Station {
  double t;
  Index vertex;
};

// Each patch is a regular grid, with a ring that joins it to the positions agreed for its edges.
class Mesher {
 public:
  Mesher(const Model& model, double tolerance)
      : model_(model), ends_(model.weld_tolerance(), model.patch_count()), edges_(4UL * model.patch_count()) {
    double triangles = 0;
    for (Index p = 0; p < model.patch_count(); ++p) {
      grids_.push_back(grid_for(model.patch(p), tolerance));
      triangles += 2 * grids_.back().x * grids_.back().y;
    }
    if (!(triangles <= 4e7)) {
      throw Error(fmt::format("a tolerance of {:g} takes over 40 million triangles: choose a larger one", tolerance));
    }
  }

  Mesh finish() {
    const std::vector<Seam> seams = find_seams(model_, model_.weld_tolerance());
    flipped_ = orient(model_, seams, OpenShells::away_from_their_middle).flipped;
    // The seams of one master edge come in any order, and all take the finest step among them.
    for (const Seam& seam : seams) {
      if (!seam.same_speed || seam.is_open()) continue;
      int& segments = edge(seam.a).segments;
      segments = std::max({segments, segments_on(seam.a), segments_on(seam.b)});
    }
    for (const Seam& seam : seams) divide(seam);
    for (Index p = 0; p < model_.patch_count(); ++p) mesh_patch(p);
    return std::move(mesh_);
  }

 private:
  struct EdgePoint {
    double t;
    Index position;
  };
  struct MeshEdge {
    int segments = 0;
    std::vector<EdgePoint> points;
  };

  MeshEdge& edge(const EdgeSpan& span) { return edges_[Quilt::edge_id(span.patch, span.side)]; }

  int segments_on(const EdgeSpan& span) const {
    const double share = std::abs(span.to - span.from);
    return std::max(1, static_cast<int>(std::ceil(share * grids_[span.patch][index_of(along(span.side))] - 1e-9)));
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

  // Where n even steps along `a` fall on `b`.
  std::vector<double> parameters_on_b(const Seam& seam, const Bezier& a, int n) const {
    const Bezier b = subcurve(boundary(model_.patch(seam.b.patch), seam.b.side), seam.b.from, seam.b.to);
    std::vector<double> shares = even_parameters(n);
    for (int k = 1; k < n && !seam.same_speed; ++k) shares[k] = closest_parameter(b, evaluate(a, seam.a.at(shares[k])));
    return shares;
  }

  void divide(const Seam& seam) {
    const Bezier a = boundary(model_.patch(seam.a.patch), seam.a.side);
    // Two edges between the same ends need a point between them, or they would become one.
    const int least = flatness(a) > model_.weld_tolerance() ? 3 : 1;
    int n = std::max({edge(seam.a).segments, segments_on(seam.a), least});
    std::vector<double> on_b;
    for (int tries = 0; !seam.is_open(); ++tries, n *= 2) {
      n = std::max(n, segments_on(seam.b));
      on_b = parameters_on_b(seam, a, n);
      const double step = 1.001 / segments_on(seam.b);
      const auto too_far = [&](double from, double to) { return to - from > step; };
      if (tries == 5 || std::adjacent_find(on_b.begin(), on_b.end(), too_far) == on_b.end()) break;
    }
    std::vector<EdgePoint>& points = edge(seam.a).points;
    const bool divided = edge(seam.a).segments > 0 && !points.empty();
    const std::size_t first = divided ? 0 : points.size();
    for (int k = 0; k <= n; ++k) {
      const double t = seam.a.at(static_cast<double>(k) / n);
      if (!divided) points.push_back({t, k % n == 0 ? end_position(evaluate(a, t)) : add_position(evaluate(a, t))});
      if (!seam.is_open()) edge(seam.b).points.push_back({seam.b.at(on_b[k]), points[first + k].position});
    }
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
    std::vector<EdgePoint> points = std::move(edges_[Quilt::edge_id(p, side)].points);
    if (points.empty()) {  // collapsed
      const Index pole = end_position(cartesian(patch.corner(corner_of(side, 0))));
      for (const double t : even_parameters(segments_on({p, side}))) points.push_back({t, pole});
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

  // Always advancing the row that lags keeps every triangle within one step.
  void join_rows(Index p, const std::vector<Station>& outer, const std::vector<Station>& inner, bool anticlockwise) {
    for (std::size_t o = 0, i = 0; o + 1 < outer.size() || i + 1 < inner.size();) {
      const bool on_outer = i + 1 == inner.size() || (o + 1 < outer.size() && outer[o + 1].t <= inner[i + 1].t + 1e-9);
      add_triangle(p, {outer[o].vertex, on_outer ? outer[o + 1].vertex : inner[i + 1].vertex, inner[i].vertex},
                   anticlockwise);
      ++(on_outer ? o : i);
    }
  }

  void mesh_patch(Index p) {
    const auto has_no_seam = [&](Side side) { return edges_[Quilt::edge_id(p, side)].points.empty(); };
    const Patch patch = model_.patch(p);
    if (std::all_of(all_sides.begin(), all_sides.end(), has_no_seam) && normal(patch, {0.41, 0.57}) == Vec3(0)) return;
    std::array<std::vector<Station>, 4> sides;
    for (const Side side : all_sides) sides[index_of(side)] = side_stations(p, patch, side);
    if (std::all_of(sides.begin(), sides.end(), [](const auto& side) { return side.size() == 2; })) {
      return join_rows(p, sides[index_of(Side::v0)], sides[index_of(Side::v1)], true);
    }

    const auto inside = [](double segments) {
      const std::vector<double> all = even_parameters(std::max(2, static_cast<int>(segments)));
      return std::vector(all.begin() + 1, all.end() - 1);
    };
    const std::array<std::vector<double>, 2> at{inside(grids_[p].x), inside(grids_[p].y)};
    BatchEvaluator batch(at[0], at[1]);
    batch.evaluate(patch);
    Grid<Index> grid{static_cast<int>(at[0].size()) - 1, static_cast<int>(at[1].size()) - 1, {}};
    for (std::size_t k = 0; k < batch.size(); ++k) {
      grid.points.push_back(static_cast<Index>(mesh_.vertices.size()));
      mesh_.vertices.push_back({add_position(batch.position(k)), outward(p, batch.normal(k))});
    }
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
      join_rows(p, sides[index_of(side)], inner, side == Side::v0 || side == Side::u1);
    }
  }

  const Model& model_;
  Welder ends_;
  std::vector<Index> end_positions_;
  std::vector<MeshEdge> edges_;
  std::vector<Vec2> grids_;
  std::vector<bool> flipped_;
  std::multimap<Index, Index> edge_vertices_;  // by position
  Mesh mesh_;
};

}  // namespace

Mesh tessellate(const Model& model, double tolerance) { return Mesher(model, tolerance).finish(); }

}  // namespace patchlab
