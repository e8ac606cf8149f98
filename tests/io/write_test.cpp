#include "patchlab/io/write.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <regex>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "support/shapes.h"
#include "support/system.h"

namespace {

// Called for each folder that is synced.
std::function<void()> on_folder_sync;

}  // namespace

// Takes the place of the C library's, in this program.
extern "C" int fsync(int fd) {
  struct stat status {};
  if (on_folder_sync && ::fstat(fd, &status) == 0 && S_ISDIR(status.st_mode)) on_folder_sync();
  return static_cast<int>(::syscall(SYS_fsync, fd));
}

namespace patchlab {
namespace {

using testing::Contains;
using testing::HasSubstr;

double figure_after(const std::string& report, const std::string& label) {
  std::smatch match;
  return std::regex_search(report, match, std::regex(label + R"(\s*:?\s*\(?([-\d.]+))")) ? std::stod(match[1]) : -999;
}

TEST(Writing, TheSceneFileKeepsEveryFieldAndEveryBit) {
  Scene scene = read_scene(fixture("scene-v1.json")).scene;
  control_points(scene.objects[0].shape)[0].position = {0.1 + 0.2, 5e-324, -1.2345678901234567e29};
  scene.objects[1].name = "line\nbreak \"quoted\" \\ \x01 %s ## 名前";
  EXPECT_EQ(parse_scene(scene_text(scene), "saved").scene, scene);
  EXPECT_EQ(parse_scene(scene_text({}), "saved").scene, Scene{});
}

TEST(Writing, ExactFormatsReadBackExactly) {
  const ScratchFolder folder;
  Random random(1);
  for (const auto& [name, rational] :
       {std::pair("a.bpt", false), {"b.BV", false}, {"c.obj", false}, {"d.obj", true}, {"e.bv", true}}) {
    const Scene scene =
        scene_of({random.sheet(3, 3, rational), random.sheet(1, 4, rational), random.sheet(5, 2, false)});
    EXPECT_THAT(write_scene(scene, folder / name, {.freeform = true}), testing::IsEmpty());
    const Model back(read_scene(folder / name).scene);
    ASSERT_EQ(back.patch_count(), 3) << name;
    for (Index p = 0; p < 3; ++p) EXPECT_EQ(back.patch(p), to_patch(std::get<Net>(scene.objects[p].shape))) << name;
  }
}

TEST(Writing, FreeFormObjSplitsPointsAtInfinityAway) {
  const ScratchFolder folder;
  const Spline half{.points = {{{0, 1, 0}}, {{1, 0, 0}, 0}, {{0, -1, 0}}}};
  EXPECT_THAT(write_scene(scene_of({half, Revolution{half}}), folder / "a.obj", {.freeform = true}),
              Contains(HasSubstr("split")));
  const Model back(read_scene(folder / "a.obj").scene);
  EXPECT_NEAR(glm::length(evaluate_curve(*back.object(0).shape.as<Spline>(), 0.3).position), 1, 1e-14);
  ASSERT_EQ(back.patch_count(), 8);
  for (Index p = 0; p < 8; ++p) EXPECT_NEAR(glm::length(by_definition(back.patch(p), {0.3, 0.6})), 1, 1e-14);
}

TEST(Writing, WhatAFormatCannotHoldIsRefusedOrNamed) {
  const ScratchFolder folder;
  EXPECT_THAT(refusal([&] { write_scene(sample("sphere").scene(), folder / "a.bpt"); }), HasSubstr("rational"));
  EXPECT_THAT(refusal([&] { write_scene(sample("splines").scene(), folder / "a.stl"); }), HasSubstr("no surface"));
  EXPECT_THAT(refusal([&] { write_scene({}, folder / "a.3mf"); }), HasSubstr(".glb"));
  EXPECT_THAT(folder.names(), testing::IsEmpty());
  const std::vector<std::string> warnings = write_scene(read_scene(fixture("scene-v1.json")).scene, folder / "a.bv");
  for (const char* lost : {"curves", "hidden", "colours", "camera", "revolutions"})
    EXPECT_THAT(warnings, Contains(HasSubstr(lost)));
}

TEST(Writing, ANameCannotBreakAFile) {
  const ScratchFolder folder;
  Scene scene = scene_of({Random(1).sheet(2, 2, false)});
  for (const char* name : {"a\nv 9 9 9\n5 1 1 \"#\\", "7 up"}) {
    scene.objects[0].name = name;
    for (const char* file : {"a.bv", "a.obj"}) {
      write_scene(scene, folder / file, {.freeform = true});
      const Scene back = read_scene(folder / file).scene;
      ASSERT_EQ(back.objects.size(), 1);
      EXPECT_EQ(back.objects[0].shape, scene.objects[0].shape);
    }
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

TEST(Writing, AFailedWriteKeepsTheOldFileAndLeavesNothingElse) {
  const ScratchFolder folder;
  const std::string path = folder.write("a.json", "old");
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit full_disk{1000, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &full_disk);
  const std::string message = refusal([&] { write_scene(sample("teapot").scene(), path); });
  ::setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_THAT(message, testing::StartsWith(path + ": cannot write"));
  EXPECT_EQ(read_bytes(path), "old");
  EXPECT_THAT(folder.names(), testing::ElementsAre("a.json"));
}

TEST(Writing, NumberedFilesNeverReplaceOne) {
  const ScratchFolder folder;
  folder.write("shot-001.png", "first");
  EXPECT_EQ(write_numbered(folder / "shot", ".png", "second"), folder / "shot-002.png");
  EXPECT_EQ(read_bytes(folder / "shot-001.png"), "first");
}

TEST(Writing, TheFolderIsSyncedOnceTheNewFileIsInPlace) {
  const ScratchFolder folder;
  const std::string path = folder.write("a.json", "old");
  std::vector<std::string> seen;
  on_folder_sync = [&] { seen.push_back(read_bytes(path)); };
  write_atomically(path, "new");
  on_folder_sync = nullptr;
  EXPECT_THAT(seen, testing::ElementsAre("new"));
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

}  // namespace
}  // namespace patchlab
