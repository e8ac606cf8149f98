#include "patchlab/scene/walls.h"

#include <list>
#include <mutex>

#include "patchlab/geometry/wall.h"
#include "patchlab/scene/validation.h"

namespace patchlab {
namespace {

constexpr std::size_t remembered_walls = 32;  // a few megabytes

LoweredWall fitted_wall(const Revolution& r) {
  validate_revolution(r);
  const WallSection section =
      wall_section(lower_curve(r.profile), r.axis, r.degrees, {r.thickness, r.round_lips, r.solid_stem});
  LoweredWall wall{section.outline, turned(section.outline, r)};
  for (Patch& patch : wall_ends(section, r.axis, r.degrees)) wall.surface.patches.push_back(std::move(patch));
  return wall;
}

}  // namespace

LoweredSurface turned(const std::vector<Bezier>& profile, const Revolution& revolution) {
  LoweredSurface surface{std::vector<Patch>(profile.size() * arc_count(revolution.degrees)),
                         static_cast<int>(profile.size())};
  for (std::size_t s = 0; s < profile.size(); ++s) {
    std::vector<Patch> turn = revolve(profile[s], revolution.axis, revolution.degrees);
    for (std::size_t arc = 0; arc < turn.size(); ++arc)
      surface.patches[arc * profile.size() + s] = std::move(turn[arc]);
  }
  return surface;
}

std::shared_ptr<const LoweredWall> lower_wall(const Revolution& revolution) {
  static std::mutex mutex;
  static std::list<std::pair<Revolution, std::shared_ptr<const LoweredWall>>> latest;
  const std::lock_guard lock(mutex);
  const auto known = std::ranges::find_if(latest, [&](const auto& entry) { return entry.first == revolution; });
  if (known != latest.end()) {
    latest.splice(latest.begin(), latest, known);
  } else {
    latest.emplace_front(revolution, std::make_shared<const LoweredWall>(fitted_wall(revolution)));
    if (latest.size() > remembered_walls) latest.pop_back();
  }
  return latest.front().second;
}

}  // namespace patchlab
