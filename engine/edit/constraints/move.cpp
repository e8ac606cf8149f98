#include "patchlab/edit/constraints/move.h"

#include <deque>

#include "patchlab/edit/constraints/following.h"
#include "patchlab/edit/constraints/symmetry.h"
#include "patchlab/edit/constraints/welds.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"
#include "patchlab/scene/lowering.h"
#include "patchlab/scene/moving.h"

namespace patchlab {
namespace {

// Where more than one in this many of a net's points change, comparing whole nets is quicker than listing them.
constexpr std::size_t sparsest_replaced = 8;

// Collects new values for points.
class PointEdits {
 public:
  explicit PointEdits(const Model& model) : model_(model) {}

  // Once for each point.
  ControlPoint& add(PointRef p) { return objects_[p.object].emplace_back(p.point, point_at(model_, p)).second; }

  Change finish(std::string note) {
    Change change{.note = std::move(note), .moves_points = true};
    for (auto& [index, values] : objects_) {
      const Geometry& shape = model_.object(index).shape;
      if (shape.as<Nurbs>() != nullptr && shape.has_net() &&
          sparsest_replaced * values.size() < shape.points().size()) {
        std::sort(values.begin(), values.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
        change.nudged.emplace_back(index, std::move(values));
        continue;
      }
      std::vector<ControlPoint>& points =
          change.replaced.emplace_back(index, model_.object(index)).second.shape.points();
      for (const auto& [point, value] : values) points[point] = value;
    }
    return change;
  }

 private:
  const Model& model_;
  std::map<Index, PointValues> objects_;
};

// The object's own parameters at which the point pulls hardest.
Vec2 pulled_place(const Geometry& shape, Index point) {
  const glm::ivec2 place(point % shape.row_length(), point / shape.row_length());
  const auto on_spline = [&](const Spline& spline) {
    return Vec2(point / static_cast<double>(spline.points.size() - (spline.closed ? 0 : 1)), 0);
  };
  return shape.visit([&](const Net& net) { return Vec2(place) / Vec2(net.degree_u, net.degree_v); }, on_spline,
                     [&](const Revolution& revolution) { return on_spline(revolution.profile); },
                     [&](const Nurbs& nurbs) {
                       const auto share = [&](int d) {
                         return share_of_spans(nurbs.knots[d], greville_parameter(nurbs.knots[d], place[d]));
                       };
                       return Vec2(share(0), share(1));
                     });
}

// A sweep's frames go with its curves, so its profile can be moved aside.
Recipe recipe_after_move(const Model& model, Index live, std::span<const Index> moving, const Mat4& matrix) {
  Recipe recipe = *model.object(live).recipe;
  const auto moves = [&](Index i) { return std::ranges::binary_search(moving, i); };
  if (std::ranges::all_of(recipe.from, moves) && (moves(live) || recipe.from.size() > 1))
    return transformed(recipe, matrix);
  if (auto* sweep = std::get_if<Sweep>(&recipe.how)) {
    const Sweep image = std::get<Sweep>(transformed(recipe, matrix).how);
    if (moves(recipe.from[0])) *sweep = {image.origin, image.x, image.y, sweep->up};
    if (moves(recipe.from[1])) sweep->up = image.up;
  }
  return recipe;
}

// Finds the points that repeat an edit across the mirror, and says why when the two sides will still differ.
class Mirror {
 public:
  Mirror(const Model& model, Welds& welds) : model_(model), welds_(welds) {}

  std::vector<PointRef> twins_of(PointRef point, int axis) {
    std::vector<PointRef> twins = welds_.points_at(mirrored(point_at(model_, point).position, axis), point);
    if (std::exchange(last_object_, point.object) != point.object && has_lopsided_knots(point.object, axis)) {
      note_ = "The two sides of \"" + model_.name_of(point.object) +
              "\" do not move alike, since its knots are not symmetric. Undo, and choose Mirror the knots on the Shape "
              "tab.";
    } else if (twins.empty() && note_.empty()) {
      note_ = "Only this side changed: Mirror found no control point opposite it.";
    }
    return twins;
  }

  // It matters more than any other.
  std::string note_or(const std::string& other) const { return note_.empty() ? other : note_; }

 private:
  bool has_lopsided_knots(Index object, int axis) const {
    const std::optional<Direction> direction = mirrored_direction(model_, object, axis);
    return direction &&
           !missing_mirror_knots(model_.object(object).shape.as<Nurbs>()->knots[index_of(*direction)]).empty();
  }

  const Model& model_;
  Welds& welds_;
  Index last_object_ = no_index;
  std::string note_;
};

// Spreads the displacements of welded groups along their ties. Two known points of a tie fix the third. Where only
// one is known there is a choice: a seam point carries its handles, and a handle swings about its seam point.
class Follower {
 public:
  Follower(const Model& model, const MoveRules& rules)
      : model_(model), rules_(rules), welds_(model, rules.seams != SeamMode::free) {}

  void move(PointRef point, Vec3 to) {
    const ControlPoint& from = point_at(model_, point);
    const Index group = welds_.group_of(point);
    if (is_known(group)) return;
    if (!rules_.mirror_axis || from.at_infinity()) return settle(group, to);
    const int axis = *rules_.mirror_axis;
    if (std::abs(from.position[axis]) <= model_.weld_tolerance()) to[axis] = from.position[axis];
    settle(group, to);
    for (const PointRef twin : mirror_.twins_of(point, axis)) {
      if (!is_known(welds_.group_of(twin))) settle(welds_.group_of(twin), mirrored(to, axis));
    }
  }

  Change finish() {
    while (true) {
      while (!unvisited_.empty()) visit(take(unvisited_));
      if (carrying_.empty() && swinging_.empty()) break;
      choose(take(carrying_.empty() ? swinging_ : carrying_));
    }
    PointEdits edits(model_);
    for (Index group = 0; group < targets_.size(); ++group) {
      if (!is_known(group) || shift(group) == Vec3(0)) continue;
      for (const PointRef member : welds_.members(group)) edits.add(member).position = target(group);
    }
    return edits.finish(mirror_.note_or(note_));
  }

 private:
  struct GroupTie {
    Index before;
    Index middle;
    Index after;
    Tie points;
  };

  template <class Item>
  static Item take(std::deque<Item>& queue) {
    const Item front = queue.front();
    queue.pop_front();
    return front;
  }

  bool is_known(Index group) const { return group < targets_.size() && targets_[group].has_value(); }
  const Vec3& start(Index group) const { return point_at(model_, welds_.members(group)[0]).position; }
  Vec3 target(Index group) const { return targets_[group].value_or(start(group)); }
  Vec3 shift(Index group) const { return target(group) - start(group); }

  void settle(Index group, const Vec3& to) {
    targets_.resize(std::max<std::size_t>(targets_.size(), group + 1));
    targets_[group] = to;
    unvisited_.push_back(group);
  }

  void visit(Index group) {
    for (const PointRef member : std::vector(welds_.members(group))) {  // a copy, since finding groups moves them
      std::string note;
      for (const Tie& tie : ties_of(model_, member, rules_.seams, note)) {
        const GroupTie found{welds_.group_of(tie.before), welds_.group_of(tie.middle), welds_.group_of(tie.after), tie};
        if (complete(found) || shift(group) == Vec3(0)) continue;
        (found.middle == group ? carrying_ : swinging_).push_back(found);
      }
      if (!note.empty() && shift(group) != Vec3(0)) note_ = note;
    }
  }

  // False if too few of its points are known.
  bool complete(const GroupTie& tie) {
    const auto [before, middle, after, points] = tie;
    const int known = int{is_known(before)} + int{is_known(middle)} + int{is_known(after)};
    if (known != 2) return known == 3;
    const double ratio = points.ratio;
    if (!is_known(middle)) {
      if (shift(before) != Vec3(0) || shift(after) != Vec3(0))
        settle(middle, start(middle) + (ratio * shift(before) + shift(after)) / (1 + ratio));
      return true;
    }
    const auto [leader, follower] = is_known(before) ? std::pair(before, after) : std::pair(after, before);
    if (shift(leader) == Vec3(0) && shift(middle) == Vec3(0)) return true;
    const Vec3 heading = unit_or_zero(target(middle) - target(leader));
    const Vec3 swing = (shift(middle) - shift(leader)) * (follower == after ? ratio : 1 / ratio);
    settle(follower, points.ratio_is_free && heading != Vec3(0)
                         ? target(middle) + glm::distance(start(follower), start(middle)) * heading
                         : start(follower) + (shift(middle) + swing));
    return true;
  }

  void choose(const GroupTie& tie) {
    if (complete(tie)) return;
    if (is_known(tie.middle)) return settle(tie.before, start(tie.before) + shift(tie.middle));
    // Swinging a shared handle would run on from seam to seam, so there the seam point gives way.
    const Index still = !tie.points.shared_handles ? tie.middle : is_known(tie.before) ? tie.after : tie.before;
    settle(still, start(still));
  }

  const Model& model_;
  MoveRules rules_;
  Welds welds_;
  Mirror mirror_{model_, welds_};
  std::vector<std::optional<Vec3>> targets_;  // by group
  std::deque<Index> unvisited_;
  std::deque<GroupTie> carrying_;
  std::deque<GroupTie> swinging_;
  std::string note_;
};

}  // namespace

Change move_points(const Model& model, std::span<const PointMove> moves, const MoveRules& rules) {
  Follower follower(model, rules);
  for (const auto& [point, to] : moves) follower.move(point, to);
  return follower.finish();
}

Change transform_selection(const Model& model, const Selection& selection, const Mat4& matrix, const MoveRules& rules) {
  const bool whole = selection.points().empty();
  const std::vector<Index> objects = whole ? with_sources(model, selection.objects()) : std::vector<Index>{};
  std::vector<PointRef> points = whole ? points_of(model, editable_through(model, objects)) : selection.points();
  if (const auto active = selection.active_point())
    points.insert(points.begin(), *active);  // it leads its mirror image
  // A translation does not move a direction, but dragging nothing else must mean dragging its arrow.
  const bool only_arrows =
      std::all_of(points.begin(), points.end(), [&](PointRef p) { return point_at(model, p).at_infinity(); });
  std::vector<PointMove> moves;
  moves.reserve(points.size());
  for (const PointRef point : points) {
    const Geometry& shape = model.object(point.object).shape;
    moves.push_back({point, only_arrows ? Vec3(matrix * Vec4(handle_position(shape, point.point), 1)) -
                                              handle_anchor(shape, point.point)
                                        : transformed(point_at(model, point), matrix).position});
  }
  // When everything moves there is nothing left to follow.
  const bool everything = objects.size() == model.object_count();
  Change change = move_points(model, moves, everything ? MoveRules{SeamMode::free} : rules);
  for (const Index index : objects) {
    if (model.object(index).shape.as<Revolution>() == nullptr) continue;
    Geometry& shape = replacement_in(change, model, index).shape;
    const std::optional<Revolution> turned = with_turn_moved(*shape.as<Revolution>(), matrix);
    if (!turned) throw Error("a revolution stays round: convert it to patches to stretch it across its axis");
    shape = *turned;
  }
  for (const Index live : model.live_objects()) {
    const Recipe recipe = recipe_after_move(model, live, objects, matrix);
    if (recipe != *model.object(live).recipe)
      replacement_in(change, model, live).recipe = std::make_shared<const Recipe>(recipe);
  }
  change.replaced_uses = moved_uses(model, selection.uses(), matrix);
  return change;
}

Vec3 normal_at(const Model& model, PointRef point) {
  const Geometry& shape = model.object(point.object).shape;
  if (const auto* walled = shape.as<Revolution>(); walled != nullptr && walled->thickness != 0)
    return evaluate_surface(Revolution{walled->profile, walled->axis, walled->degrees},
                            pulled_place(shape, point.point))
        .normal;
  const auto [patch, uv] = model.locate(point.object, pulled_place(shape, point.point));
  if (!shape.is_curve()) return normal(patch, uv);
  const Bezier segment{patch.points};
  const Vec3 outward = -unit_or_zero(curvature_vector(segment, uv.x));
  return outward != Vec3(0) ? outward : perpendicular(tangent(segment, uv.x));
}

Change move_along_normals(const Model& model, std::span<const PointRef> points, double distance,
                          const MoveRules& rules) {
  std::vector<PointMove> moves;
  for (const PointRef point : points)
    moves.push_back({point, point_at(model, point).position + distance * normal_at(model, point)});
  return move_points(model, moves, rules);
}

Change set_weights(const Model& model, std::span<const PointRef> points, double weight, const MoveRules& rules) {
  Welds welds(model, rules.seams != SeamMode::free);
  Mirror mirror(model, welds);
  PointEdits edits(model);
  std::string note;
  std::deque<std::pair<PointRef, double>> pending;  // with the new weight
  for (const PointRef point : points) pending.emplace_back(point, weight);
  // Groups are numbered as they are met, so one with a lower number is done.
  for (Index done = 0; !pending.empty(); pending.pop_front()) {
    const auto [point, wanted] = pending.front();
    if (welds.group_of(point) < done) continue;
    const ControlPoint& old = point_at(model, point);
    const double factor = old.at_infinity() ? 0 : wanted / old.weight;
    for (const PointRef member : welds.members(done)) {
      // Curves meet in a point whatever their weights, so one curve's weight is no business of another's.
      if (member.object != point.object && !model.object(member.object).shape.has_net()) {
        if (std::find(points.begin(), points.end(), member) != points.end()) edits.add(member).weight = weight;
        continue;
      }
      const double own = point_at(model, member).weight;
      edits.add(member).weight = own == old.weight || factor == 0 ? wanted : own * factor;
      if (factor == 0 || model.object(member.object).shape.spline() != nullptr) continue;
      for (const Tie& tie : ties_of(model, member, rules.seams, note)) {
        for (const PointRef p : {tie.before, tie.middle, tie.after})
          pending.emplace_back(p, factor * point_at(model, p).weight);
      }
    }
    ++done;
    if (!rules.mirror_axis || old.at_infinity()) continue;
    for (const PointRef twin : mirror.twins_of(point, *rules.mirror_axis)) pending.emplace_back(twin, wanted);
  }
  return edits.finish(mirror.note_or(note));
}

}  // namespace patchlab
