// Free-form OBJ at its edges: knots, weights, the other bases, materials and bad elements.
#include <fmt/format.h>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/model/analysis/continuity.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* arch_points = "v 0 0 0\nv 1 2 0\nv 2 0 0\n";
constexpr const char* arch_element = "cstype bspline\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 0 0 1 1 1\nend\n";

Vec3 on_curve(const Scene& scene, Index object, double t) {
  return evaluate_curve(std::get<Spline>(scene.objects.at(object).shape), t).position;
}

TEST(Obj, ARangeWiderThanTheDomainIsClipped) {
  const LoadedScene loaded = read_scene(hard_input("blender-style-curve.obj"));
  EXPECT_TRUE(near(on_curve(loaded.scene, 0, 0), Vec3(8, 15, 1) / 6.0));
  EXPECT_TRUE(near(on_curve(loaded.scene, 0, 0.75), Vec3(215, 74, 25) / 48.0));
  EXPECT_THAT(loaded.warnings, IsEmpty());
  const std::string beyond = std::string(arch_points) + "cstype bspline\ndeg 2\ncurv -1 5 1 2 3\nparm u 0 0 0 1 1 1\n";
  EXPECT_THAT(parse_scene(beyond, "f").warnings, ElementsAre(HasSubstr("clipped")));
}

TEST(Obj, AKnotOfFullMultiplicityBreaksACurveOnlyWhereItJumps) {
  std::string text = read_bytes(hard_input("broken-curve.obj"));
  const Scene broken = parse_scene(text, "f").scene;
  ASSERT_EQ(broken.objects.size(), 2);
  EXPECT_TRUE(near(on_curve(broken, 0, 1), Vec3(3, 0, 0)) && near(on_curve(broken, 1, 0.5), Vec3(5.5, 5.75, 0)));
  EXPECT_EQ(parse_scene(text.replace(text.find("4 5 0"), 5, "3 0 0"), "f").scene.objects.size(), 1);
}

TEST(Obj, AWeightOfZeroLeavesNothingOfItsPoint) {
  EXPECT_NEAR(measure(Model(read_scene(hard_input("weight-zero.obj")).scene)).area, 9.376584, 1e-6);
}

TEST(Obj, AContinuationJoinsOneLine) {
  for (const char* list : {"1 2 3 \\\n\n", "1 2 3\\\r\n \r\n", "1 \\\n\n2 3\n", "1 \\ # more\n2\\\n3\n"}) {
    const LoadedScene loaded = parse_scene(
        fmt::format("{}g a\\\nb\ncstype bspline\ndeg 2\ncurv 0 1 {}parm u 0 0 0 1 1 1\nend\n", arch_points, list), "f");
    EXPECT_TRUE(near(on_curve(loaded.scene, 0, 0.5), Vec3(1, 1, 0))) << list;
    EXPECT_EQ(loaded.scene.objects[0].name, "a b");
  }
}

TEST(Obj, TheOtherBasesGiveTheirFormulas) {
  // A cardinal patch runs between the four inner points, and Bernstein's matrix gives the Bézier patch.
  const Shape cardinal = read_scene(hard_input("cardinal.obj")).scene.objects.at(0).shape;
  EXPECT_TRUE(near(evaluate_surface(cardinal, {1, 0}).position, Vec3(2, 1, 0.05)));
  EXPECT_TRUE(
      near(evaluate_surface(cardinal, {0.5, 0}).position, Vec3(1.5, 1, (0.05 + 9 * 0.13 + 9 * 0.05 + 0.43) / 16)));
  const Net net = std::get<Net>(read_scene(hard_input("bmatrix.obj")).scene.objects.at(0).shape);
  EXPECT_TRUE(near(net.at(2, 0).position, Vec3(2, 0, 0.43)) && near(net.at(1, 2).position, Vec3(1, 2, -0.28)));

  const std::string points = "v 0 0 0\nv 1 0 0\nv 0 4 0\nv 0 0 8\nv 3 3 3\n";
  const Scene hermite = parse_scene(points +
                                        "cstype bmatrix\ndeg 3\nstep 2\nbmat u 1 0 -3 2 0 0 3 -2 0 1 -2 1 0 0 -1 "
                                        "1\ncurv 0 1 1 2 3 4\nparm u 0 1\n",
                                    "f")
                            .scene;
  EXPECT_TRUE(near(on_curve(hermite, 0, 0.5), Vec3(0.5, 0.5, -1)));
  const Scene taylor = parse_scene(points + "cstype taylor\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 1\n", "f").scene;
  EXPECT_TRUE(near(on_curve(taylor, 0, 0.5), Vec3(0.5, 1, 1)));
  const Scene chain = parse_scene(points + "cstype cardinal\ncurv 0 2 1 2 3 4 5\nparm u 0 1 2\n", "f").scene;
  EXPECT_TRUE(near(on_curve(chain, 0, 0.5), Vec3(0, 4, 0)) && near(on_curve(chain, 0, 1), Vec3(0, 0, 8)));
}

TEST(Obj, ColoursComeFromEveryLibrary) {
  const ScratchFolder folder;
  folder.write("a.mtl", "newmtl grey\nKd 0.2\nKs 1 1 1\nnewmtl odd\nKd spectral x.rfl\n");
  folder.write("b c.mtl", "newmtl grey\nKd 1 1 1\nnewmtl red\nKd 1 0 0\n");
  const LoadedScene loaded =
      read_scene(folder.write("m.obj", fmt::format("mtllib a.mtl gone.mtl b c.mtl\n{0}usemtl grey\n{1}usemtl red\n{1}",
                                                   arch_points, arch_element)));
  EXPECT_EQ(loaded.scene.objects.at(0).color, (Color{51, 51, 51}));
  EXPECT_EQ(loaded.scene.objects.at(1).color, (Color{255, 0, 0}));
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("'odd'"), HasSubstr("'gone.mtl'")));
}

TEST(Obj, ABadElementIsSkippedAndNamed) {
  const LoadedScene sphere = read_scene(hard_input("one-bad-among-good.obj"));
  EXPECT_NEAR(measure(Model(sphere.scene)).area, 4 * pi, 1e-7);
  EXPECT_THAT(sphere.warnings, ElementsAre(HasSubstr(":56:1: skipped the curve")));
  for (const char* bad :
       {"curv 0 1 1 2 9\nparm u 0 0 0 1 1 1", "curv 0 1 1 2 3\nparm u 0 0 1 1", "curv 0 1 1 2 3\nparm u 1 1 1 0 0 0",
        "v 0 nan 0\ncurv 0 1 1 2 4\nparm u 0 0 0 1 1 1", "deg 41\ncurv 0 1 1 2 3", "cstype bmatrix\ncurv 0 1 1 2 3",
        "v 1 1 1 0\ncstype rat bezier\ncurv 0 1 4 2 3", "cstype hermite\ncurv 0 1 1 2 3"}) {
    const LoadedScene loaded =
        parse_scene(fmt::format("{0}{1}g bad\n{2}\nend\ng good\n{1}", arch_points, arch_element, bad), "f");
    EXPECT_EQ(loaded.scene.objects.size(), 2) << bad;
    EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("skipped the curve 'bad'"))) << bad;
  }
}

// Boehm's algorithm on the rows of the sphere's net, which knows nothing of how the reader lowers it.
TEST(Obj, InsertingKnotsChangesNoAreaVolumeOrSeamClass) {
  const double r = std::sqrt(0.5);
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    std::vector<double> knots{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    std::vector<Vec3> circle{{1, 0, 1},   {r, r, r},  {0, 1, 1},  {-r, r, r}, {-1, 0, 1},
                             {-r, -r, r}, {0, -1, 1}, {r, -r, r}, {1, 0, 1}};
    double t = 0;
    for (int k = 0; k < 6; ++k) {
      t = k % 2 == 0 ? random.real(0, 3.9) : t + std::pow(10, random.real(-13, -2));
      const auto span = std::upper_bound(knots.begin(), knots.end(), t) - knots.begin() - 1;
      const auto blend = [&](auto i) {
        return glm::mix(circle[i - 1], circle[i], (t - knots[i]) / (knots[i + 2] - knots[i]));
      };
      const std::array fresh{blend(span - 1), blend(span)};
      circle[span - 1] = fresh[1];
      circle.insert(circle.begin() + span - 1, fresh[0]);
      knots.insert(knots.begin() + span + 1, t);
    }
    std::string text;
    std::string references;
    for (const Vec3& p : {Vec3(0, -1, 1), Vec3(1, -1, r), Vec3(1, 0, 1), Vec3(1, 1, r), Vec3(0, 1, 1)}) {
      for (const Vec3& c : circle)
        text += fmt::format("v {} {} {} {}\n", p.x * c.x / c.z, p.x * c.y / c.z, p.y, p.z * c.z);
    }
    for (std::size_t i = 1; i <= 5 * circle.size(); ++i) references += fmt::format(" {}", i);
    text += "cstype rat bspline\ndeg 2 2\nsurf 0 4 0 2" + references + "\nparm v 0 0 0 1 1 2 2 2\nparm u";
    for (const double knot : knots) text += fmt::format(" {}", knot);

    const Model sphere(parse_scene(text, "f").scene);
    const SeamReport seams = report_seams(sphere, {});
    EXPECT_EQ(seams.counts.back(), seams.seams.size()) << seed;
    EXPECT_NEAR(measure(sphere).area, 4 * pi, 1e-7) << seed;
    EXPECT_NEAR(measure(sphere).volume.value_or(0), 4 * pi / 3, 1e-7) << seed;
  }
}

}  // namespace
}  // namespace patchlab
