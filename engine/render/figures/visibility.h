// Which parts of lines and curves the surfaces hide, for pictures that have no depth buffer of their own.
#pragma once

#include "patchlab/render/renderer.h"

namespace patchlab {

class Visibility {
 public:
  Visibility(Renderer& renderer, const Frame& frame);

  // `lift` is in pixels towards the eye.
  bool shows(const Vec3& p, double lift) const;

  struct Stretch {
    double from;
    double to;
    bool shows;
  };

  // A path over the parameters from 0 to 1, which is at most this many pixels long, cut wherever it comes into sight or
  // leaves it.
  std::vector<Stretch> stretches(const std::function<Vec3(double)>& path, double pixels, double lift) const;

 private:
  View view_;
  glm::ivec2 size_{0};
  std::vector<float> depths_;  // beyond the view's target, in rows from the top; none if there are no surfaces
};

}  // namespace patchlab
