// What admesh and assimp make of our meshes.
#include <regex>

#include "patchlab/geometry/transform.h"
#include "patchlab/io/files.h"
#include "patchlab/io/write_internal.h"
#include "support/shapes.h"
#include "support/stl.h"
#include "support/system.h"

namespace patchlab {
namespace {

double figure_after(const std::string& report, const std::string& label) {
  std::smatch match;
  return std::regex_search(report, match, std::regex(label + R"(\s*:?\s*\(?([-\d.]+))")) ? std::stod(match[1]) : -999;
}

TEST(Writing, ANameCannotBreakAMesh) {
  const ScratchFolder folder;
  Scene scene = scene_of({Random(1).sheet(2, 2, false)});
  for (const char* name : {"a\nv 9 9 9\n5 1 1 \"#\\", "7 up"}) {
    scene.objects[0].name = name;
    for (const char* file : {"b.obj", "b.glb"}) {
      write_scene(scene, folder / file);
      EXPECT_LT(figure_after(run_shell("assimp info " + folder / file).out, "Maximum point"), 2) << file;
      EXPECT_EQ(figure_after(run_shell("assimp info " + folder / file).out, "Meshes"), 1) << file;
    }
  }
}

TEST(Writing, AdmeshFindsAClosedModelPrintable) {
  const ScratchFolder folder;
  Random random(3);
  for (const auto& [scene, volume] :
       {std::pair(sample("sphere").scene(), 4 * pi / 3), {scrambled(cushion(0), random), 8}}) {
    write_scene(scene, folder / "a.stl", {.tolerance = 1e-3});
    const std::string report = run_shell("admesh " + folder / "a.stl").out;
    for (const char* fault :
         {"Total disconnected facets", "Degenerate facets", "Facets reversed", "Backwards edges", "Normals fixed"}) {
      EXPECT_EQ(figure_after(report, fault), 0) << fault;
    }
    EXPECT_EQ(figure_after(report, "Number of parts"), 1);
    EXPECT_NEAR(figure_after(report, "Volume"), volume, 4 * pi * 1e-3);
  }
}

TEST(Writing, StlNormalsAgreeWithTheStoredCornersOfSlivers) {
  const ScratchFolder folder;
  const Spline profile{.points = {{{9300.1, 0.3, 0}}, {{9411.7, 100.7, 0}}}};
  write_scene(scene_of({Revolution{profile, {{9000, 0, 0}, {0, 1, 0}}, 360, 0.3, true}}), folder / "a.stl",
              {.tolerance = 0.02});
  EXPECT_EQ(figure_after(run_shell("admesh " + folder / "a.stl").out, "Normals fixed"), 0);
}

TEST(Writing, AssimpReadsEveryMeshFormatAlike) {
  const ScratchFolder folder;
  write_scene(sample("torus").scene(), folder / "a.stl", {.tolerance = 5e-3});
  const auto triangles = static_cast<double>(read_bytes(folder / "a.stl").size() - 84) / 50;
  for (const char* name : {"a.stl", "a.obj", "a.ply", "a.glb"}) {
    write_scene(sample("torus").scene(), folder / name, {.tolerance = 5e-3});
    const std::string report = run_shell("assimp info " + folder / name).out;
    EXPECT_EQ(figure_after(report, "Faces"), triangles) << name;
    EXPECT_NEAR(figure_after(report, "Maximum point"), 2.5, 5e-3) << name;
  }
}

TEST(Writing, GltfStandsAZUpModelOnY) {
  const ScratchFolder folder;
  const auto highest_corner = [&](UpAxis up) {
    write_scene({{{Net{1, 1, {{{0, -2, 0}}, {{1, -2, 0}}, {{0, -2, 3}}, {{1, -2, 3}}}}}}, up}, folder / "a.glb");
    const std::string report = run_shell("assimp info " + folder / "a.glb").out;
    Vec3 corner(0);
    std::istringstream(report.substr(report.find('(', report.find("Maximum point")) + 1)) >> corner.x >> corner.y >>
        corner.z;
    return corner;
  };
  EXPECT_TRUE(near(highest_corner(UpAxis::z), Vec3(1, 3, 2), 1e-5));
  EXPECT_TRUE(near(highest_corner(UpAxis::y), Vec3(1, -2, 3), 1e-5));
}

TEST(Writing, GltfIsInMetres) {
  const ScratchFolder folder;
  const auto widest_x = [&](Unit unit, const ExportPose& pose) {
    InternalScene flange = sample("flange").content();  // 80 across and 40 high
    flange.unit = unit;
    write_internal(flange, folder / "a.glb", {}, pose);
    return figure_after(run_shell("assimp info " + folder / "a.glb").out, "Maximum point");
  };
  EXPECT_NEAR(widest_x(Unit::millimetre, {}), 0.04, 1e-4);
  EXPECT_NEAR(widest_x(Unit::inch, {}), 1.016, 2e-3);
  EXPECT_NEAR(widest_x(Unit::metre, {}), 40, 0.1);
  EXPECT_NEAR(widest_x(Unit::none, {}), 40, 0.1);
  EXPECT_NEAR(widest_x(Unit::none, {.height = 150}), 0.15, 3e-4);
}

TEST(Writing, GltfKeepsOpacity) {
  const ScratchFolder folder;
  InternalScene ball = sample("sphere").content();
  ball.objects[0].opacity = 0.25;
  write_internal(ball, folder / "a.glb", {});
  ASSERT_EQ(run_shell("assimp export " + folder / "a.glb" + " " + folder / "a.obj").status, 0);
  EXPECT_THAT(read_bytes(folder / "a.mtl"), testing::HasSubstr("\nd 0.25\n"));
  EXPECT_THAT(read_bytes(folder / "a.glb"), testing::HasSubstr(R"("alphaMode":"BLEND")"));
}

TEST(Writing, GltfHoldsAPartOnceAndAssimpPlacesItsUses) {
  const ScratchFolder folder;
  InternalScene scene = uses_of(sample("sphere").content(), "ball", four_placements(4));
  scene.up = UpAxis::y;
  write_internal(scene, folder / "a.glb", {.tolerance = 1e-3});
  EXPECT_EQ(figure_after(run_shell("assimp info " + folder / "a.glb").out, "Meshes"), 1);
  // One more colour takes no more vertices.
  scene.uses[1].color = Color{255, 0, 0};
  write_internal(scene, folder / "b.glb", {.tolerance = 1e-3});
  EXPECT_LT(read_bytes(folder / "b.glb").size(), read_bytes(folder / "a.glb").size() + 1000);
  for (const char* name : {"b.glb", "a.obj", "a.ply"}) {
    write_internal(scene, folder / name, {.tolerance = 4e-3});
    ASSERT_EQ(run_shell("assimp export " + folder / name + " " + folder / "b.stl" + " -fstlb -ptv").status, 0);
    const Stl stl = read_stl(folder / "b.stl");
    EXPECT_NEAR(stl.area, (3 + 4) * 4 * pi, 0.3) << name;
    for (const Use& use : scene.uses) {
      const auto is_on_ball = [&](const Vec3& p) {
        return std::abs(glm::distance(p, Vec3(use.placement[3])) - scale_of(use.placement)) < 1e-5;
      };
      EXPECT_EQ(4 * std::ranges::count_if(stl.corners, is_on_ball), std::ssize(stl.corners)) << name;
    }
    // In glTF a mirroring node reverses its mesh's winding, which assimp's export overlooks.
    if (!std::string_view(name).ends_with("glb")) {
      EXPECT_NEAR(stl.volume, (3 + 8) * 4 * pi / 3, 0.3) << name;
    }
  }
}

}  // namespace
}  // namespace patchlab
