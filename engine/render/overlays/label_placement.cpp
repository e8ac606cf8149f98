// Finds each label a place: the one near its point that covers least, among those that touch no other label.
#include <utility>

#include "patchlab/render/overlays/parts.h"

namespace patchlab {
namespace {

// All in pixels at a line scale of 1.
constexpr double label_height = 1.15 * text_height;
constexpr double cell_side = 2;
constexpr std::array label_distances{7.0, 12.0, 20.0, 34.0, 52.0};  // from the point to the label's border
constexpr double longest_without_leader = 20;
constexpr int label_directions = 24;

// What a covered cell costs, beside a pixel of distance.
constexpr float line_cost = 3;
constexpr float dot_cost = 12;
// A place that is nearer to another labelled point than to its own misleads.
constexpr double confusion_cost = 14;
constexpr double wrong_side_cost = 12;

bool overlap(const Rect& a, const Rect& b) {
  return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
}

double distance_to(const Rect& rect, const Vec2& p) { return glm::distance(p, glm::clamp(p, rect.min, rect.max)); }

// How much is drawn in each small square of the picture.
class Clutter {
 public:
  explicit Clutter(const Frame& frame)
      : view_(frame.view),
        side_(std::max(cell_side * frame.line_scale, std::max(view_.size.x, view_.size.y) / most_cells)),
        cells_(view_.size / side_ + 1.0),
        costs_(static_cast<std::size_t>(cells_.x) * cells_.y) {}

  void add_line(const Vec3& from, const Vec3& to) {
    const std::optional<Vec2> part = part_in_view(view_, view_.to_view(from), view_.to_view(to), view_.screen());
    if (!part) return;
    const Vec2 a = view_.project(glm::mix(from, to, part->x));
    const Vec2 b = view_.project(glm::mix(from, to, part->y));
    const int steps = static_cast<int>(std::min(2.0 * most_cells, glm::distance(a, b) / side_)) + 1;
    for (int k = 0; k <= steps; ++k) {
      const Vec2 at = glm::mix(a, b, 1.0 * k / steps);
      add({at, at}, line_cost);
    }
  }

  void add(const Rect& rect, float cost) {
    for_cells(rect, [&](std::size_t cell) { costs_[cell] = std::max(costs_[cell], cost); });
  }

  double cost_of(const Rect& rect) const {
    double sum = 0;
    for_cells(rect, [&](std::size_t cell) { sum += costs_[cell]; });
    return sum;
  }

 private:
  static constexpr double most_cells = 2048;  // along a side

  template <class Visit>
  void for_cells(const Rect& rect, Visit visit) const {
    if (!overlap({rect.min, rect.max + side_}, view_.screen())) return;
    const glm::ivec2 first(glm::max(rect.min, 0.0) / side_);
    const glm::ivec2 last(glm::clamp(rect.max, Vec2(0), view_.size) / side_);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) visit(static_cast<std::size_t>(y) * cells_.x + x);
    }
  }

  const View& view_;
  double side_;
  glm::ivec2 cells_;
  std::vector<float> costs_;
};

Clutter clutter_of(const Sketch& sketch, const Frame& frame) {
  constexpr std::size_t most_curves = 2000;  // more fill the picture anyway
  Clutter clutter(frame);
  Sketch curves;
  for (const Model::Curve& curve :
       std::span(frame.model->curves()).first(std::min(frame.model->curves().size(), most_curves))) {
    if (frame.model->object(curve.object).hidden) continue;
    for (const Bezier& segment : curve.segments) trace(curves, frame, segment, {}, 1, Layer::on_top);
  }
  for (const Sketch* part : {&sketch, &std::as_const(curves)}) {
    for (const Sketch::Line& line : part->lines) {
      if (line.layer > Layer::ground) clutter.add_line(line.from, line.to);
    }
  }
  for (const Sketch::Dot& dot : sketch.dots) {
    const double radius = dot.diameter / 2 * frame.line_scale;
    if (frame.view.in_front(dot.at))
      clutter.add({frame.view.project(dot.at) - radius, frame.view.project(dot.at) + radius}, dot_cost);
  }
  return clutter;
}

}  // namespace

void place_labels(Sketch& sketch, const Frame& frame) {
  const View& view = frame.view;
  const double scale = frame.line_scale;
  std::erase_if(sketch.labels, [&](const Sketch::Label& label) {
    return !view.in_front(label.at) || !(distance_to(view.screen(), view.project(label.at)) == 0);
  });
  if (sketch.labels.empty()) return;
  const Clutter clutter = clutter_of(sketch, frame);
  const bool has_halo = !frame.transparent || frame.model->patch_count() > 0;  // it may land on any page
  std::vector<Rect> taken;
  taken.reserve(sketch.screen_boxes.size());
  for (const Sketch::ScreenBox& box : sketch.screen_boxes) taken.push_back(box.rect);
  std::vector<Vec2> points;
  points.reserve(sketch.labels.size());
  for (const Sketch::Label& label : sketch.labels) points.push_back(view.project(label.at));

  for (std::size_t k = 0; k < points.size(); ++k) {
    const Sketch::Label& label = sketch.labels[k];
    const Vec2 half = Vec2(typeset(label.words, label_height).width + 4, 1.1 * label_height) * scale / 2.0;
    const Vec3 side = view.rotate(label.side);
    const Vec2 preferred(unit_or_zero({side.x, -side.y, 0}));
    std::pair<double, Rect> best{infinity, {}};
    for (int place = 0; place < std::ssize(label_distances) * label_directions; ++place) {
      const double distance = label_distances.at(place / label_directions);
      if (distance >= best.first) break;
      const double turn = 2 * pi * (place % label_directions) / label_directions;
      const Vec2 heading(std::sin(turn), -std::cos(turn));  // upward comes first, and so wins a tie
      const Vec2 centre = points[k] + distance * scale * heading + glm::clamp(1.5 * heading, -1.0, 1.0) * half;
      const Rect box{centre - half, centre + half};
      const bool is_inside = distance_to(view.screen(), box.min) == 0 && distance_to(view.screen(), box.max) == 0;
      double cost = distance + clutter.cost_of(box) + wrong_side_cost * (1 - glm::dot(heading, preferred)) / 2;
      if (!is_inside || cost >= best.first) continue;
      if (std::any_of(taken.begin(), taken.end(), [&](const Rect& other) { return overlap(box, other); })) continue;
      const auto misleads = [&](const Vec2& other) {
        return distance_to(box, other) < distance_to(box, points[k]) - scale;
      };
      if (std::any_of(points.begin(), points.end(), misleads)) cost += confusion_cost;
      if (cost < best.first) best = {cost, box};
    }
    if (best.first == infinity) continue;
    const Rect& box = taken.emplace_back(best.second);
    const Color color = frame.theme.legible(label.color, text_contrast);
    sketch.screen_texts.push_back({box.at(Vec2(0.5)), label.words, {color}, 0.5, label_height, has_halo});
    if (distance_to(box, points[k]) > (longest_without_leader + 1) * scale) {
      const Vec2 end = glm::clamp(points[k], box.min, box.max);
      sketch.screen_lines.push_back(
          {points[k] + label_distances[0] * scale * glm::normalize(end - points[k]), end, {color, 0.7}, 0.8});
    }
  }
  sketch.labels.clear();
}

}  // namespace patchlab
