#include "patchlab/render/passes/shortcuts.h"

#include "patchlab/tessellation/coedge_tracer.h"
#include "patchlab/tessellation/shared_plans.h"

namespace patchlab {
namespace {

// Polygons cover the whole part at one scale. Once it is this many gaps across, most of them would be out of view,
// and `flat_face_slack` would be a thirtieth of a gap.
constexpr double most_gaps_across = 16384;
// A moving camera keeps polygons that are up to this many doublings too fine, which is twice the corners.
constexpr int spare_levels = 2;

double gaps_in_unit(const Frame& frame) {
  return magnification_in(frame.view, frame.model->tree().bounds()) / frame.gap;
}

bool allows_polygons(const Frame& frame) {
  return gaps_in_unit(frame) * frame.model->tree().bounds().diagonal() <= most_gaps_across;
}

}  // namespace

void Shortcuts::forget_polygons() {
  levels_.clear();
  fitted_.clear();
}

bool Shortcuts::update(const Model& model, Lifetime lifetime) {
  if (are_in_use_ && revision_ == model.own_revision()) return false;
  const bool is_new = std::exchange(generation_, model.generation()) != model.generation();
  if (is_new) {
    stances_.clear();
    flat_faces_ = {};
  }
  forget_polygons();
  are_in_use_ = model.has_faces() && (is_new || lifetime != Lifetime::lasting || is_topology_known(model));
  if (!are_in_use_) return false;
  revision_ = model.own_revision();
  const std::vector<Stance> old_stances = std::exchange(stances_, stances_of(model, topology_of(model)));
  const FlatFaces old_faces = std::exchange(flat_faces_, FlatFaces(model));
  return old_stances != stances_ || !old_faces.are_same_as(flat_faces_);
}

bool Shortcuts::is_in_a_solid(const Model& model, const Vec3& point) const {
  return are_in_use_ && is_within_a_solid(model, stances_, point);
}

bool Shortcuts::gain_from_fitting(const Frame& frame) const {
  return are_in_use_ && flat_faces_.gain_from_fitting() && allows_polygons(frame);
}

Shortcuts::Polygons Shortcuts::polygons_for(const Frame& frame, const SubpatchStore& subpatches, const Clusters& plan) {
  const Model& model = *frame.model;
  if (!are_in_use_ || flat_faces_.empty() || !allows_polygons(frame)) return {};
  if (std::exchange(origin_, subpatches.space().origin) != subpatches.space().origin) forget_polygons();

  const int needed = static_cast<int>(std::ceil(std::log2(gaps_in_unit(frame) / trace_share)));
  const auto wanted = [&](auto& levels, const auto& key, const Clusters* fitted_to) -> const PolygonStore* {
    const auto [entry, is_new] = levels.try_emplace(key);
    Level& level = entry->second;
    level.is_wanted = true;
    if (const auto polygons = is_new ? flat_faces_.polygons(model, std::exp2(-needed), fitted_to) : std::nullopt)
      level.store.emplace(model, *polygons, stances_, subpatches);
    return level.store ? &*level.store : nullptr;
  };
  if (frame.lifetime == Lifetime::any_direction) {
    if (const PolygonStore* store = wanted(fitted_, std::pair(frame.view.focal, frame.gap), &plan))
      return {store, true};
  }
  const auto finer = levels_.lower_bound(needed);
  const bool is_kept =
      frame.lifetime == Lifetime::lasting && finer != levels_.end() && finer->first <= needed + spare_levels;
  return {wanted(levels_, is_kept ? finer->first : needed, nullptr)};
}

void Shortcuts::drop_idle_polygons() {
  const auto drop_idle = [](auto& levels) {
    std::erase_if(levels, [](const auto& entry) { return !entry.second.is_wanted; });
    for (auto& [key, level] : levels) level.is_wanted = false;
  };
  drop_idle(levels_);
  drop_idle(fitted_);
}

}  // namespace patchlab
