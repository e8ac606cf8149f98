#include "patchlab/model/mesh/mesh_face.h"

#include <map>

#include "patchlab/geometry/trim/polygon.h"

namespace patchlab {
namespace {

using Edges = std::vector<PolygonEdge>;

// Works in the face's own coordinates, in which each patch is a unit square. The outline is halved along lines of the
// grid, and each half closed by new edges that the other has too, so no step can open the mesh.
class FaceMesher {
 public:
  FaceMesher(const Model& model, Index object, std::span<const GridLines> grids, const PositionSink& sink,
             const FaceTriangleVisitor& visit)
      : model_(model),
        layout_(*model.layout(object)),
        first_patch_(model.first_patch(object)),
        grids_(grids),
        sink_(sink),
        visit_(visit) {}

  void add_loop(const std::vector<CoedgeStop>& stops) {
    const auto first = static_cast<Index>(nodes_.size());
    for (const CoedgeStop& stop : stops) {
      const Node node{layout_.origin_of(stop.patch - first_patch_) + stop.uv, stop.position};
      if (nodes_.size() == first || node != nodes_.back()) nodes_.push_back(node);
    }
    if (nodes_.size() > first + 1 && nodes_.back() == nodes_[first]) nodes_.pop_back();
    for (Index k = first; k < nodes_.size(); ++k) outline_.push_back({k, k + 1 < nodes_.size() ? k + 1 : first});
  }

  void fill() { fill(std::move(outline_), {Vec2(0), Vec2(layout_.counts[0], layout_.counts[1])}); }

 private:
  struct Node {
    Vec2 at;
    Index position = no_index;  // given when it is first used

    bool operator==(const Node&) const = default;
  };

  Index patch_at(const Vec2& point) const {
    return first_patch_ + static_cast<Index>(point.y) * layout_.counts[0] + static_cast<Index>(point.x);
  }

  // Appends the lines of the patch at `point` on which coordinate d is constant and between the two values.
  void add_lines(const Vec2& point, int d, double low, double high, std::vector<double>& lines) const {
    const double origin = std::floor(point[d]);
    for (const double line : grids_[patch_at(point)][d]) {
      if (origin + line > low && origin + line < high) lines.push_back(origin + line);
    }
  }

  // Between patches first, and then along a patch's grid.
  std::optional<std::pair<int, double>> choose_line(const Rect& rect) const {
    const Vec2 size = rect.max - rect.min;
    if (const int d = size.x >= size.y ? 0 : 1; size[d] > 1) return std::pair(d, rect.min[d] + std::floor(size[d] / 2));
    std::array<std::vector<double>, 2> lines;
    for (const int d : {0, 1}) add_lines(rect.min, d, rect.min[d], rect.max[d], lines[d]);
    const int d = lines[0].size() >= lines[1].size() ? 0 : 1;
    return lines[d].empty() ? std::nullopt : std::optional(std::pair(d, lines[d][lines[d].size() / 2]));
  }

  // The nodes from one to another on a line, with new ones where the grids on either side of it cross it.
  std::vector<Index> path(Index from, Index to, int d, double line) {
    const double low = nodes_[from].at[1 - d];
    const double high = nodes_[to].at[1 - d];
    std::vector<double> crossings;
    Vec2 point;
    for (auto row = static_cast<int>(low); row < high; ++row) {
      point[1 - d] = row;
      if (row > low) crossings.push_back(row);
      for (const double column : {std::ceil(line) - 1, std::floor(line)}) {
        point[d] = column;
        add_lines(point, 1 - d, low, high, crossings);
      }
    }
    std::sort(crossings.begin(), crossings.end());
    crossings.erase(std::unique(crossings.begin(), crossings.end()), crossings.end());
    std::vector<Index> nodes{from};
    point[d] = line;
    for (const double crossing : crossings) {
      point[1 - d] = crossing;
      nodes.push_back(static_cast<Index>(nodes_.size()));
      nodes_.push_back({point});
    }
    nodes.push_back(to);
    return nodes;
  }

  std::array<Edges, 2> halves(const Edges& edges, int d, double line) {
    std::array<Edges, 2> parts;
    std::map<std::pair<double, Index>, int>
        surplus;  // along the line: how many more edges of the low half arrive than leave
    for (const auto& [from, to] : edges) {
      const Vec2 step = nodes_[to].at - nodes_[from].at;
      const double beyond = (nodes_[from].at[d] - line) + (nodes_[to].at[d] - line);
      const bool is_low = beyond != 0 ? beyond < 0 : d == 0 ? step.y > 0 : step.x < 0;
      parts[is_low ? 0 : 1].push_back({from, to});
      for (const Index end : {from, to}) {
        if (nodes_[end].at[d] == line || (nodes_[end].at[d] < line) != is_low)
          surplus[{nodes_[end].at[1 - d], end}] += 0;
      }
    }
    for (const auto& [from, to] : parts[0]) {
      for (const auto& [end, count] : {std::pair(from, -1), std::pair(to, 1)}) {
        if (const auto entry = surplus.find({nodes_[end].at[1 - d], end}); entry != surplus.end())
          entry->second += count;
      }
    }
    int owed = 0;
    Index previous = no_index;
    for (const auto& [place, count] : surplus) {
      const std::vector<Index> nodes = owed != 0 ? path(previous, place.second, d, line) : std::vector<Index>{};
      for (std::size_t k = 1; k < nodes.size(); ++k) {
        for (const int half : {0, 1}) {
          const bool forwards = (owed > 0) == (half == 0);
          parts[half].insert(parts[half].end(), std::abs(owed),
                             {nodes[forwards ? k - 1 : k], nodes[forwards ? k : k - 1]});
        }
      }
      owed += count;
      previous = place.second;
    }
    return parts;
  }

  void fill(Edges edges, const Rect& rect) {
    if (edges.empty()) return;
    const auto line = choose_line(rect);
    if (!line) return fill_cell(std::move(edges), rect);
    const auto [d, value] = *line;
    auto [low, high] = halves(std::exchange(edges, {}), d, value);
    Rect low_rect = rect;
    Rect high_rect = rect;
    low_rect.max[d] = high_rect.min[d] = value;
    fill(std::move(low), low_rect);
    fill(std::move(high), high_rect);
  }

  void fill_cell(Edges edges, const Rect& rect) {
    const Index number = patch_at(rect.min);
    const Patch patch = model_.patch(number);
    const Vec2 origin = glm::floor(rect.min);
    // Stretched as the surface is, so that triangles are plump in space.
    const SurfaceJet jet = derivatives(patch, rect.at(Vec2(0.5)) - origin);
    const double stretch = glm::length(jet.dv) / glm::length(jet.du);
    const Vec2 scale(1, std::isnormal(stretch) ? stretch : 1);
    std::map<Index, Index> numbers;
    std::vector<Vec2> points;
    std::vector<CoedgeStop> corners;
    for (PolygonEdge& edge : edges) {
      for (Index& end : edge) {
        Node& node = nodes_[end];
        const auto [entry, is_new] = numbers.try_emplace(end, points.size());
        end = entry->second;
        if (!is_new) continue;
        const Vec2 uv = glm::clamp(node.at - origin, 0.0, 1.0);
        if (node.position == no_index) node.position = sink_.add(evaluate(patch, uv));
        points.push_back((node.at - rect.min) * scale);
        corners.push_back({number, uv, node.position});
      }
    }
    for (const auto& [a, b, c] : triangulate(points, std::move(edges))) visit_({corners[a], corners[b], corners[c]});
  }

  const Model& model_;
  const FaceLayout& layout_;
  Index first_patch_;
  std::span<const GridLines> grids_;
  const PositionSink& sink_;
  const FaceTriangleVisitor& visit_;
  std::vector<Node> nodes_;
  Edges outline_;
};

}  // namespace

void mesh_face(const Model& model, Index object, std::span<const GridLines> grids,
               std::span<const std::vector<CoedgeStop>> stops, const PositionSink& positions,
               const FaceTriangleVisitor& visit) {
  FaceMesher mesher(model, object, grids, positions, visit);
  const std::vector<Coedge>& coedges = model.sewing().coedges();
  std::vector<CoedgeStop> loop;
  for (Index r = model.sewing().first_coedge(object); r < coedges.size() && coedges[r].object == object; ++r) {
    loop.insert(loop.end(), stops[r].begin(), stops[r].end());
    if (coedges[r].next <= r) mesher.add_loop(std::exchange(loop, {}));
  }
  mesher.fill();
}

}  // namespace patchlab
