// Frames along a path that turn no more than its tangent makes them.
#pragma once

#include "patchlab/geometry/bezier.h"

namespace patchlab {

class PathFrames {
 public:
  // The segments meet end to end, and none is a point. The first frame's y is as near to `up` as can be. On a loop,
  // what the frame would have turned by on its return is undone evenly along the length. Throws PlacedError where the
  // path turns back on itself.
  PathFrames(std::vector<Bezier> segments, bool is_loop, const Vec3& up);

  // x, y and the tangent, right-handed. Towards a corner they lean, so that both sides meet in a mitre.
  std::array<Vec3, 3> at(std::size_t segment, double t) const;

 private:
  struct Station {
    double t;
    Vec3 tangent;
    Vec3 y;
    double length;  // of the whole path up to here
  };

  Station advanced(const Bezier& segment, const Station& from, double t) const;
  void add_stations(const Bezier& segment, double t, int halvings, std::vector<Station>& stations) const;
  std::array<Vec3, 3> upright(std::size_t segment, double t) const;

  std::vector<Bezier> segments_;
  std::vector<std::vector<Station>> stations_;
  // At the start of each segment and the end of the last: the normal of the mitre, and at each end of each segment how
  // far along the tangent x and y must reach to get there.
  std::vector<Vec3> mitres_;
  std::vector<std::array<Vec2, 2>> leans_;
  double twist_ = 0;  // in radians for each unit of length
};

}  // namespace patchlab
