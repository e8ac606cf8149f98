#include "patchlab/io/scene_builder.h"

#include <fmt/format.h>

#include "patchlab/scene/limits.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {

bool SceneBuilder::add(std::size_t offset, Geometry shape) {
  const char* kind = shape.is_curve() ? "curve" : shape.as<Nurbs>() != nullptr ? "surface" : shape.type_name();
  try {
    if (const std::optional<ParseError> unusable = in_.take_unusable()) throw ParseError(*unusable);
    insist_on(offset, {std::move(shape), name, color});
    return true;
  } catch (const LimitError&) {
    throw;
  } catch (const ParseError& fault) {
    skip(kind, fault);
    return false;
  }
}

void SceneBuilder::skip(std::string_view kind, const ParseError& fault) {
  if (skipped_++ == 0) first_skipped_ = fault;
  doubt(fault.offset,
        fmt::format("skipped the {} {}: {}", kind,
                    name.empty() ? fmt::format("that is item {} of the file", objects_met()) : quoted_word(name),
                    fault.what()));
}

void SceneBuilder::refuse_as_empty(std::size_t offset) const {
  if (first_skipped_) throw ParseError(*first_skipped_);
  throw ParseError(offset,
                   "the file holds no patches or curves" + (warnings_.empty() ? "" : " (" + warnings().back() + ")"));
}

void SceneBuilder::enter_group(std::vector<std::string> path) {
  std::erase(path, "");
  path_ = std::move(path);
}

Index SceneBuilder::current_group(const std::string& member_name) {
  NamedGroup* group = nullptr;
  const auto gains = [&](const std::string& member) {
    if (group == nullptr) return;
    ++group->members;
    group->member_name = member;
  };
  for (const std::string& step : path_) {
    const Index parent = group != nullptr ? group->number : no_index;
    const auto [entry, is_new] =
        named_groups_.try_emplace({parent, step}, NamedGroup{static_cast<Index>(scene.groups.size())});
    if (is_new) {
      scene.groups.push_back({step, parent});
      gains(step);
    }
    group = &entry->second;
  }
  gains(member_name);
  return group != nullptr ? group->number : no_index;
}

InternalScene SceneBuilder::finish() {
  std::vector<bool> gone(scene.groups.size(), false);
  for (const auto& [key, group] : named_groups_)
    gone[group.number] = group.members == 1 && group.member_name == key.second;
  if (!named_groups_.empty()) remove_groups(scene, gone);
  return std::move(scene);
}

void SceneBuilder::insist_on(std::size_t offset, Item item) {
  reached(offset);
  std::size_t patches = 1;
  try {
    // The angle is checked before the patches are counted, and they before a long profile or a NURBS is lowered.
    const auto* revolution = item.shape.as<Revolution>();
    if (revolution == nullptr || std::abs(revolution->degrees) <= 360)
      patches = std::max(patches, item.shape.patch_count());
    require_room(offset, patches);
    item.shape.validate();
  } catch (const LimitError&) {
    throw;
  } catch (const Error& error) {
    throw ParseError(offset, error.what());
  }
  patches_ += patches;
  constexpr std::size_t enough_to_tell = 1000;
  const bool on_course = dropped_ > 0 || (object_count() == enough_to_tell &&
                                          patches_ * source_.text.size() > max_patches / 10 * 9 * offset);
  if (on_course && !keeps_all && item.shape.as<Net>() != nullptr) {
    ++dropped_;
  } else {
    item.group = current_group(item.name);
    scene.objects.push_back(std::move(item));
  }
}

Item SceneBuilder::live_surface(std::size_t offset, Item item) const {
  try {
    item.shape = make(*item.recipe, [&](Index i) { return scene.objects[i].shape; }).surface;
    return item;
  } catch (const Error& error) {
    throw ParseError(offset, error.what());
  }
}

void SceneBuilder::require_room(std::size_t offset, std::size_t patches) const {
  if (patches_ + patches > max_patches) throw LimitError(offset, "the file is past the limit of 2,000,000 patches");
}

void SceneBuilder::reached(std::size_t offset) const {
  if (progress_ == nullptr) return;
  if (progress_->cancel) throw Cancelled();
  progress_->share.store(static_cast<double>(offset) / static_cast<double>(source_.text.size() + 1),
                         std::memory_order_relaxed);
}

void SceneBuilder::warn(std::size_t offset, const std::string& message) {
  constexpr std::size_t most = 30;
  const auto same = [&](const auto& warning) { return warning.second == message; };
  if (warnings_.size() > most || std::any_of(warnings_.begin(), warnings_.end(), same)) return;
  warnings_.emplace_back(offset, warnings_.size() < most ? message : "more warnings follow, and are not listed");
}

void SceneBuilder::doubt(std::size_t offset, const std::string& message) {
  doubts_ = true;
  warn(offset, message);
}

std::int64_t SceneBuilder::claimed_count(Tokenizer& in, std::string_view of_what) const {
  const Tokenizer before = in;
  const std::string what = fmt::format("the number of {}", of_what);
  const std::int64_t count = in.integer(what);
  if (count < 0) before.fail_expected(what);
  // No patch takes fewer than 24 bytes, so a smaller file's claim is just wrong.
  if (of_what == "patches" && count <= static_cast<std::int64_t>(in.size() / 24)) require_room(before.offset(), count);
  return count;
}

void SceneBuilder::check_count(std::size_t offset, std::int64_t claimed, std::size_t found, std::string_view of_what) {
  if (claimed == static_cast<std::int64_t>(found)) return;
  doubt(offset, fmt::format("the count says {} {}, but the file holds {}; loaded those", claimed, of_what, found));
}

std::vector<std::string> SceneBuilder::warnings() const {
  std::vector<std::string> described;
  described.reserve(warnings_.size());
  for (const auto& [offset, message] : warnings_) described.push_back(source_.describe(offset, message));
  return described;
}

int read_degree(Tokenizer& in, int excess) {
  const Tokenizer before = in;
  const std::int64_t degree = in.integer("a degree") - excess;
  if (degree > max_degree) before.fail(fmt::format("degree {} is past the limit of {}", degree, max_degree));
  if (degree < 1) before.fail_expected("a degree of at least 1");
  return static_cast<int>(degree);
}

std::vector<ControlPoint> read_points(Tokenizer& in, int count, int dimension) {
  std::vector<ControlPoint> points(count);
  for (int i = 0; i < count; ++i) {
    if (in.at_end()) in.fail(fmt::format("the file ends after {} of this patch's {} points", i, count));
    points[i].position = in.point();
    if (dimension == 4) points[i] = control_point({points[i].position, in.coordinate("a weight")});
  }
  return points;
}

Net read_net(Tokenizer& in, int degree_u, int degree_v, int dimension) {
  return {degree_u, degree_v, read_points(in, (degree_u + 1) * (degree_v + 1), dimension)};
}

bool has_weight_column(Tokenizer in, int lines) {
  for (int i = 0; i < 4 * lines; ++i) {
    if (in.at_line_start() != (i % 4 == 0)) return false;
    const std::optional<double> value = in.try_number();
    if (!value || (i % 4 == 3 && *value < 0)) return false;
  }
  return in.at_line_start();
}

void refuse_weight_column(const Tokenizer& in, int lines) {
  if (!has_weight_column(in, lines)) return;
  in.fail(
      "these points have four columns, x y z w, but their header means three: for weights, replace it by a "
      "Geomview header such as BEZ334 (degree 3 by 3, x y z multiplied by w)");
}

Color color_from_shares(const Vec3& shares) {
  const auto channel = [](double share) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(share, 0.0, 1.0)));
  };
  return {channel(shares.x), channel(shares.y), channel(shares.z)};
}

}  // namespace patchlab
