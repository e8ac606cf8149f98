#include "patchlab/geometry/placed_error.h"

#include <sstream>

namespace patchlab {
namespace {

std::string near_place(const Vec3& place) {
  constexpr double rounding = 1e-9;  // a coordinate this much smaller than the largest is meant to be 0
  const Vec3 p = place * glm::step(rounding * max_norm(place), glm::abs(place)) + 0.0;
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(4);
  text << " near (" << p.x << ", " << p.y << ", " << p.z << ")";
  return text.str();
}

}  // namespace

PlacedError::PlacedError(const std::string& what, const Vec3& where, const std::string& advice)
    : Error(what + near_place(where) + (advice.empty() ? "" : ": " + advice)), place(where) {}

}  // namespace patchlab
