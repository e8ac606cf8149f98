#include "patchlab/model/mesh/mesh_edges.h"

namespace patchlab {
namespace {

// A place on one coedge that needs a position.
struct Mark {
  double t;
  Index patch;
  Vec2 uv;
  Index position = no_index;
};

class StopPlacer {
 public:
  StopPlacer(const Model& model, std::span<const GridLines> grids, double tolerance, double least_step,
             const PositionSink& sink)
      : model_(model),
        coedges_(model.sewing().coedges()),
        grids_(grids),
        tolerance_(tolerance),
        least_step_(least_step),
        sink_(sink),
        marks_(coedges_.size()) {}

  std::vector<std::vector<CoedgeStop>> place() {
    place_corners();
    for (const Edge& edge : model_.sewing().edges()) {
      if (is_of_face(edge)) divide(edge);
    }
    std::vector<std::vector<CoedgeStop>> stops(coedges_.size());
    for (std::size_t r = 0; r < coedges_.size(); ++r) {
      std::sort(marks_[r].begin(), marks_[r].end(),
                [](const auto& a, const auto& b) { return a.front().t + a.back().t < b.front().t + b.back().t; });
      for (const std::vector<Mark>& run : marks_[r]) {
        for (const Mark& mark : run) stops[r].push_back({mark.patch, mark.uv, mark.position});
      }
    }
    return stops;
  }

 private:
  bool is_of_face(const Edge& s) const {
    return !coedges_[s.coedges[0]].side || (s.is_shared() && !coedges_[s.coedges[1]].side);
  }

  // An untrimmed patch's sides end on the patch itself, so a corner that has one takes its place.
  void place_corners() {
    corners_.assign(model_.sewing().corners().size(), no_index);
    for (const bool on_sides : {true, false}) {
      for (const Edge& edge : model_.sewing().edges()) {
        for (int k = 0; k < (edge.is_shared() ? 4 : 2) && is_of_face(edge); ++k) {
          const Coedge& coedge = coedges_[edge.coedges[k / 2]];
          Index& position = corners_[edge.corners[k % 2]];
          if (position != no_index || coedge.side.has_value() != on_sides) continue;
          position = on_sides ? sink_.weld(coedge.at((k % 2 == 0 ? edge.from : edge.to)[k / 2]).position)
                              : sink_.add(model_.sewing().corners()[edge.corners[k % 2]].centre);
        }
      }
    }
  }

  // The ends of the stretch and of its parts, and its crossings of grid lines, from the edge's start to its stop.
  std::vector<Mark> own_marks(const Edge& edge, int own) const {
    const Coedge& coedge = coedges_[edge.coedges[own]];
    const double low = std::min(edge.from[own], edge.to[own]);
    const double high = std::max(edge.from[own], edge.to[own]);
    std::vector<Mark> marks{mark_at(coedge, low)};
    for (int part = coedge.part_at(low); part < high; ++part) {
      const Arc& arc = coedge.arc(part);
      const std::vector<Arc> cells = cut_at_grid(arc, grids_[coedge.patch(part)]);
      for (const Arc& cell : cells) {
        const int axis = std::abs(cell.to.x - cell.from.x) > std::abs(cell.to.y - cell.from.y) ? 0 : 1;
        const double t = part + (&cell == &cells.back() ? 1 : arc.parameter_where(axis, cell.to[axis]));
        if (t > low && t < high) marks.push_back({std::max(t, marks.back().t), coedge.patch(part), cell.to});
      }
    }
    marks.push_back(mark_at(coedge, high));
    if (edge.from[own] > edge.to[own]) std::reverse(marks.begin(), marks.end());
    return marks;
  }

  static Mark mark_at(const Coedge& coedge, double t) {
    const CoedgePoint point = coedge.at(t);
    return {t, point.patch, point.uv};
  }

  // A pair of parameters, and for each coedge the mark of its own that it stands for, if any.
  struct Rung {
    Vec2 t;
    std::array<const Mark*, 2> marks{};
  };

  // Merges the marks of the two coedges, in an order that suits both.
  std::vector<Rung> rungs_of(const Edge& edge, const std::array<std::vector<Mark>, 2>& own) const {
    std::vector<Rung> rungs{{edge.from, {own[0].data(), own[1].data()}}};
    std::array<std::size_t, 2> next{1, 1};
    const auto is_done = [&](int k) { return next[k] + 1 >= own[k].size(); };
    while (!is_done(0) || !is_done(1)) {
      const int k =
          is_done(1) || (!is_done(0) && own[0][next[0]].t <= partner_of(coedges_, edge, 1, own[1][next[1]].t).t) ? 0
                                                                                                                 : 1;
      Rung rung{rungs.back().t};
      rung.marks[k] = &own[k][next[k]++];
      rung.t[k] = rung.marks[k]->t;
      if (edge.is_shared()) {
        const auto [least, most] = std::minmax(rungs.back().t[1 - k], own[1 - k][next[1 - k]].t);
        rung.t[1 - k] = std::clamp(partner_of(coedges_, edge, k, rung.t[k]).t, least, most);
      }
      rungs.push_back(rung);
    }
    rungs.push_back({edge.to, {&own[0].back(), edge.is_shared() ? &own[1].back() : nullptr}});
    return rungs;
  }

  // Each step lies within one part of each coedge, since the ends of parts are marks.
  std::vector<Rung> within_tolerance(const Edge& edge, const std::vector<Rung>& coarse) const {
    std::vector<Rung> fine{coarse[0]};
    for (std::size_t k = 1; k < coarse.size(); ++k) {
      const Vec2 from = coarse[k - 1].t;
      const Vec2 to = coarse[k].t;
      double sag = coedges_[edge.coedges[0]].sag(from.x, to.x);
      if (edge.is_shared()) sag = std::max(sag, coedges_[edge.coedges[1]].sag(from.y, to.y));
      // Two edges between the same corners need a point between them, or they would become one.
      const int least = coarse.size() == 2 && sag > model_.weld_tolerance() ? 2 : 1;
      const int steps = std::max({least, static_cast<int>(std::ceil(std::sqrt(sag / tolerance_))),
                                  steps_to_look_round(coedges_[edge.coedges[0]], from.x, to.x)});
      for (int step = 1; step < steps; ++step) {
        Vec2 t = glm::mix(from, to, static_cast<double>(step) / steps);
        if (edge.is_shared())
          t.y = coedges_[edge.coedges[1]]
                    .foot_near(coedges_[edge.coedges[0]].at(t.x).position, t.y, fine.back().t.y, to.y)
                    .t;
        fine.push_back({t});
      }
      fine.push_back(coarse[k]);
    }
    return fine;
  }

  // A hole in a flat sheet has no curved face whose grid would keep it round.
  int steps_to_look_round(const Coedge& coedge, double from, double to) const {
    constexpr double slack = 0.05;  // of a step; the lines of a grid are only about even
    const int part = coedge.part_at((from + to) / 2);
    const double turn = angle_between(coedge.on_part(part, from).velocity, coedge.on_part(part, to).velocity);
    const double steps = std::ceil(turn * least_sides / (2 * pi) - slack);
    return coedge.length_between(from, to) > 2 * least_step_ * steps ? static_cast<int>(steps) : 1;
  }

  Vec3 point_of(const Edge& edge, const Vec2& t) const {
    const Vec3 first = coedges_[edge.coedges[0]].at(t.x).position;
    return edge.is_shared() ? (first + coedges_[edge.coedges[1]].at(t.y).position) / 2.0 : first;
  }

  void divide(const Edge& edge) {
    const int count = edge.is_shared() ? 2 : 1;
    const std::array own{own_marks(edge, 0), edge.is_shared() ? own_marks(edge, 1) : std::vector<Mark>{}};
    const std::vector<Rung> rungs = within_tolerance(edge, rungs_of(edge, own));
    const Vec3 stop = point_of(edge, edge.to);
    Vec3 last = point_of(edge, edge.from);
    Index position = corners_[edge.corners[0]];
    std::array<std::vector<Mark>, 2> runs;
    for (const Rung& rung : rungs) {
      const Vec3 point = point_of(edge, rung.t);
      if (&rung == &rungs.back() ||
          (glm::distance(point, stop) <= least_step_ && glm::distance(point, last) > least_step_)) {
        position = corners_[edge.corners[1]];
        last = stop;
      } else if (!edge.collapsed && glm::distance(point, last) > least_step_) {
        position = sink_.add(last = point);
      }
      for (int k = 0; k < count; ++k) {
        std::vector<Mark>& run = runs[k];
        if (rung.marks[k] == nullptr && run.back().position == position) continue;
        run.push_back(rung.marks[k] != nullptr ? *rung.marks[k] : mark_at(coedges_[edge.coedges[k]], rung.t[k]));
        run.back().position = position;
      }
    }
    for (int k = 0; k < count; ++k) {
      if (edge.from[k] > edge.to[k]) std::reverse(runs[k].begin(), runs[k].end());
      marks_[edge.coedges[k]].push_back(std::move(runs[k]));
    }
  }

  const Model& model_;
  std::span<const Coedge> coedges_;
  std::span<const GridLines> grids_;
  double tolerance_;
  double least_step_;
  const PositionSink& sink_;
  std::vector<Index> corners_;                         // their positions
  std::vector<std::vector<std::vector<Mark>>> marks_;  // by coedge, a run for each of its edges
};

}  // namespace

std::vector<std::vector<CoedgeStop>> place_coedge_stops(const Model& model, std::span<const GridLines> grids,
                                                        double tolerance, double least_step,
                                                        const PositionSink& positions) {
  return StopPlacer(model, grids, tolerance, least_step, positions).place();
}

}  // namespace patchlab
