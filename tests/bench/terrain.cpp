#include "terrain.h"

#include <numeric>

#include "patchlab/geometry/transform.h"

namespace patchlab::bench {
namespace {

double height(int i, int j, double cell) {
  const double x = i * cell - 50;
  const double y = j * cell - 50;
  const double rough = std::max(0.0, std::sin(x / 9) * std::sin(y / 11) - 0.25);
  return 4 * std::sin(x / 13) * std::cos(y / 17) + 1.5 * cell * rough * std::sin(1.9 * i + 0.4 * j) * std::cos(1.7 * j);
}

}  // namespace

InternalScene nurbs_terrain(std::size_t spans) {
  const int side = static_cast<int>(std::ceil(std::sqrt(spans)));
  const double cell = 100.0 / side;
  Knots knots{3, std::vector<double>(side + 7), 0, static_cast<double>(side)};
  std::iota(knots.knots.begin(), knots.knots.end(), -3);
  Nurbs nurbs{{knots, knots}};
  for (int j = -1; j <= side + 1; ++j) {
    for (int i = -1; i <= side + 1; ++i) nurbs.points.push_back({{i * cell - 50, j * cell - 50, height(i, j, cell)}});
  }
  return {{Item{std::move(nurbs)}}, UpAxis::z};
}

Scene terrain(std::size_t patches) {
  const int side = static_cast<int>(std::ceil(std::sqrt(patches)));
  const double cell = 100.0 / side;
  // The heights are a uniform B-spline's control points; these rows turn four of them into Bézier points.
  const std::array<Vec4, 4> blend{Vec4(1, 4, 1, 0) / 6.0, Vec4(0, 4, 2, 0) / 6.0, Vec4(0, 2, 4, 0) / 6.0,
                                  Vec4(0, 1, 4, 1) / 6.0};
  const auto rounded = [](const Vec3& p) { return glm::round(p * 1e6) / 1e6; };  // as a file would have it

  Scene scene{{}, UpAxis::z};
  scene.objects.reserve(patches);
  for (std::size_t k = 0; k < patches; ++k) {
    const int column = static_cast<int>(k % side);
    const int row = static_cast<int>(k / side);
    Mat4 heights;
    for (int n = 0; n < 16; ++n) heights[n % 4][n / 4] = height(column + n % 4 - 1, row + n / 4 - 1, cell);
    Net net{3, 3, std::vector<ControlPoint>(16)};
    for (int j = 0; j < 4; ++j) {
      for (int i = 0; i < 4; ++i) {
        net.at(i, j).position = rounded(
            {(3 * column + i) * cell / 3 - 50, (3 * row + j) * cell / 3 - 50, glm::dot(heights * blend[i], blend[j])});
      }
    }
    scene.objects.push_back({std::move(net)});
  }
  return scene;
}

Scene field_of(const Scene& model, int copies) {
  Scene scene{{}, UpAxis::z};
  for (int k = 0; k < copies; ++k) {
    const int row = static_cast<int>(std::sqrt(k));
    const Mat4 placing =
        translation({7.0 * (k - row * row - row), 14.0 * row + 12, 0}) * rotation(Vec3(0), {0, 0, 1}, 2.4 * k);
    for (Object object : model.objects) {
      for (ControlPoint& p : control_points(object.shape)) p = transformed(p, placing);
      scene.objects.push_back(std::move(object));
    }
  }
  return scene;
}

}  // namespace patchlab::bench
