#include "patchlab/geometry/construct/morph.h"

namespace patchlab {
namespace {

template <class Geometry>
Geometry blended(Geometry a, const Geometry& b, double share) {
  // Negating all weights changes no shape, but blending across the signs would pass through a zero denominator.
  const double sign = (a.points[0].w < 0) == (b.points[0].w < 0) ? 1 : -1;
  for (std::size_t i = 0; i < a.points.size(); ++i) {
    if (a.points[i] != b.points[i]) a.points[i] = glm::mix(a.points[i], sign * b.points[i], share);
  }
  return a;
}

}  // namespace

Bezier morph(const Bezier& a, const Bezier& b, double share) {
  return blended(elevated(a, b.degree()), elevated(b, a.degree()), share);
}

Patch morph(const Patch& a, const Patch& b, double share) {
  return blended(elevated(a, b.degree_u, b.degree_v), elevated(b, a.degree_u, a.degree_v), share);
}

std::vector<Bezier> morph(const std::vector<Bezier>& a, const std::vector<Bezier>& b, double share) {
  // In units of 1 / (a.size() b.size()), where all joints are whole numbers.
  const auto part = [](const std::vector<Bezier>& chain, std::size_t length, std::size_t from, std::size_t to) {
    const auto local = [&](std::size_t at) { return static_cast<double>(at) / static_cast<double>(length); };
    return subcurve(chain[from / length], local(from % length), local(from % length + to - from));
  };
  std::vector<Bezier> result;
  for (std::size_t from = 0; from < a.size() * b.size();) {
    const std::size_t to = from + std::min(a.size() - from % a.size(), b.size() - from % b.size());
    result.push_back(morph(part(a, b.size(), from, to), part(b, a.size(), from, to), share));
    from = to;
  }
  return result;
}

}  // namespace patchlab
