// The ground shadow and ambient occlusion. Each is found once for the whole picture, so tiles leave no seams.
#pragma once

#include <functional>

#include "patchlab/render/frame.h"
#include "patchlab/render/ground_shadow.h"
#include "patchlab/render/passes/screen.h"

namespace patchlab {

class ShadowPass {
 public:
  // Each does its work again only if what it depends on has changed. The first does it on another thread, beside
  // `meanwhile`. `draw_normals` draws the surfaces into the bound target, in the mode of that name.
  void prepare_ground(const Frame& frame, const std::function<void()>& meanwhile);
  void prepare_occlusion(const Frame& frame, const Projection& whole, const std::function<void()>& draw_normals);

  // Both come after the opaque surfaces. The first replaces the background, which has been cleared to this colour.
  void draw_ground(const Frame& frame, const Projection& projection, const Vec4& background);
  void dim_surfaces(const Frame& frame, const Projection& projection);

 private:
  void find_occlusion(const Frame& frame, const Projection& whole, const std::function<void()>& draw_normals);

  GroundShadow ground_;
  std::vector<Vec3> ground_outline_;
  std::optional<std::tuple<std::uint64_t, double, std::optional<Plane>>> ground_made_from_;
  std::optional<std::tuple<std::uint64_t, View, double, std::optional<Plane>>> light_made_from_;
  Sheet cover_;
  Sheet depths_;
  Sheet normals_;
  Sheet grainy_;
  Sheet light_;
  ScreenProgram shading_{"shadow.frag"};
  ScreenProgram occluding_{"occlusion.frag"};
  ScreenProgram smoothing_{"occlusion.frag", {"SMOOTH"}};
  ScreenProgram dimming_{"dim.frag"};
};

}  // namespace patchlab
