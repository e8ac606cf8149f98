// See-through surfaces, against Porter and Duff's "over" of the same surfaces drawn alone.
#include "patchlab/geometry/transform.h"
#include "patchlab/io/read_internal.h"
#include "support.h"
#include "support/cad_cases.h"

namespace patchlab {
namespace {

class SeeThrough : public Gpu {
 protected:
  // It rises along x, so that two of them can cross.
  static Item pane(double z, const Color& color, double opacity, double slope = 0) {
    Item item{
        Net{1,
            1,
            {{{-2, -2, z - 2 * slope}}, {{2, -2, z + 2 * slope}}, {{-2, 2, z - 2 * slope}}, {{2, 2, z + 2 * slope}}}}};
    item.color = color;
    item.opacity = opacity;
    return item;
  }

  // From above, left of the middle or right of it.
  Vec3 seen(const InternalScene& scene, int side = -1, ShadingMode mode = ShadingMode::shaded) {
    const Model model(scene);
    const Pixel pixel =
        renderer.render({.model = &model, .view = View({{0, 0, 9}, Vec3(0)}, 64, 64), .shading = {mode}}, samples)
            .at(32 + 8 * side, 30);
    return {pixel.red, pixel.green, pixel.blue};
  }

  Vec3 over(Item item, const Vec3& behind, int side = -1) {
    const double opacity = std::exchange(item.opacity, 1);
    return glm::mix(behind, seen({.objects = {item}}, side), opacity);
  }

  static constexpr double levels = 3;  // of 255, for the rounding of opacities and of each picture
  int samples = 4;
  Item floor = pane(-1, {200, 30, 30}, 1);
};

TEST_F(SeeThrough, TwoLayersAreExactInAnyOrderAlsoWhereTheyCross) {
  const std::array panes{floor, pane(1, {30, 200, 30}, 0.3, 0.3), pane(1, {30, 30, 200}, 0.6, -0.3),
                         pane(-2, {250, 250, 0}, 0.9)};
  for (const int side : {-1, 1}) {
    samples = side < 0 ? 1 : 4;
    const Vec3 expected = over(panes.at(side < 0 ? 2 : 1),
                               over(panes.at(side < 0 ? 1 : 2), seen({.objects = {floor}}, side), side), side);
    std::array order{0, 1, 2, 3};
    do {
      InternalScene scene;
      for (const int k : order) scene.objects.push_back(panes.at(k));
      EXPECT_TRUE(near(seen(scene, side), expected, levels));
    } while (std::ranges::next_permutation(order).found);
  }
}

TEST_F(SeeThrough, ManyLayersOfOneColourLetThroughTheProductOfTheirClearness) {
  const Item glass = pane(0, {30, 30, 200}, 1);
  std::vector<Mat4> placements(6);
  for (int k = 0; k < 6; ++k) placements[k] = translation({0, 0, 0.02 * (k * 5 % 6)});
  InternalScene scene = uses_of({.objects = {glass}}, "pane", placements);
  for (Use& use : scene.uses) use.opacity = 0.2;
  scene.objects.push_back(floor);
  EXPECT_TRUE(near(seen(scene), glm::mix(seen({.objects = {glass}}), seen({.objects = {floor}}), std::pow(0.8, 6)),
                   2 * levels));
}

TEST_F(SeeThrough, ModesWhoseColoursAreNumbersShowTheNearestSurface) {
  const Item tilted = pane(1, {30, 200, 30}, 0.1, 0.5);
  Item opaque = tilted;
  opaque.opacity = 1;
  EXPECT_EQ(seen({.objects = {floor, tilted}}, 1, ShadingMode::normals),
            seen({.objects = {opaque}}, 1, ShadingMode::normals));
}

TEST_F(SeeThrough, ARedCubeShowsThroughItsCover) {
  const Model model(read_internal(cad_case("transparent-cover.step")).scene);
  Frame frame{&model, View(opening_camera(model, 1), 120, 120)};
  const auto is_reddish = [](const Pixel& pixel) { return pixel.red > pixel.green + 40; };
  EXPECT_GT(count_pixels(renderer.render(frame, 4), is_reddish), 400);
  frame.shows_opacity = false;
  EXPECT_EQ(count_pixels(renderer.render(frame, 4), is_reddish), 0);
}

}  // namespace
}  // namespace patchlab
