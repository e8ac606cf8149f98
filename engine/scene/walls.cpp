#include "patchlab/scene/walls.h"

#include "patchlab/geometry/construct/wall.h"
#include "patchlab/scene/recent_results.h"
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
  static RecentResults<Revolution, LoweredWall> walls(remembered_walls);
  return walls.get(revolution, fitted_wall);
}

}  // namespace patchlab
