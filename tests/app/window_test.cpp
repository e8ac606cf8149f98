#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write.h"
#include "support.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr Vec3 spout_point(3.1, -0.66, 0.825);  // a control point that stands clear of the teapot

// As key codes. Given their names, xdotool adds Alt where the keymap has them at a second level too.
const std::string f2 = "68";
const std::string f12 = "96";

Vec3 selected_point(const DrivenWindow& window) { return vector_of(window.state()["selection_centre"]); }

bool has_point(const Scene& scene, const Vec3& p) {
  return std::any_of(scene.objects.begin(), scene.objects.end(), [&](const Object& object) {
    return testing::Value(control_points(object.shape), testing::Contains(ControlPoint{p}));
  });
}

TEST(Window, OrbitsPansZoomsAndLeavesTheCameraAloneForPanels) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  const View start = window.view();
  window.drag({100, 620}, {200, 620});
  EXPECT_GT(angle_between(window.view().forward, start.forward), 0.3);
  EXPECT_NEAR(window.view().eye.z, start.eye.z, 1e-9);
  const Vec2 before = window.on_screen({0, 0, 1.575});
  window.drag({100, 620}, {160, 600}, 3);
  EXPECT_TRUE(near(window.on_screen({0, 0, 1.575}), before + Vec2(60, -20), 3));

  const Vec3 under_pointer = window.view().unproject({60, 60}, window.view().target_depth);
  const Vec2 pointer = window.on_screen(under_pointer);
  window.send(fmt::format("mousemove {:.0f} {:.0f} click 4 click 4", pointer.x, pointer.y));
  EXPECT_LT(window.view().target_depth, 0.8 * start.target_depth);
  EXPECT_TRUE(near(window.on_screen(under_pointer), pointer, 1e-6));

  const Json camera = window.state()["camera"];
  window.drag({1100, 500}, {500, 300});
  EXPECT_EQ(window.state()["camera"], camera);
  window.send("key 7 f");
  EXPECT_EQ(window.view().forward, Vec3(0, 0, -1));
  const Vec2 lid = window.on_screen({0.6, 0.1, 2.55});
  window.send(fmt::format("key t mousemove {:.0f} {:.0f} click --repeat 2 --delay 30 1", lid.x, lid.y));
  EXPECT_TRUE(near(vector_of(window.state()["camera"]["target"]), Vec3(0.6, 0.1, 2.55), 0.1));
  EXPECT_EQ(window.state()["modified"], false);
}

TEST(Window, PicksAFaceThroughAHoleAndKeepsItsTrimWhenAPointIsDragged) {
  const Desktop desktop;
  const Nurbs plate =
      flat_face({Vec2(-1), Vec2(1)}, 1, {rectangle_loop({Vec2(-1), Vec2(1)}), circle_loop(Vec2(0), 0.5)});
  Nurbs disc = flat_face({Vec2(-1.6), Vec2(1.6)}, 1, {circle_loop(Vec2(0), 0.6)});
  for (ControlPoint& p : disc.points) p.position.z = -0.05;
  const std::string file = desktop.work.write("faces.json", scene_text(model_of({plate, disc}).scene()));
  DrivenWindow window(desktop, file);
  window.send("key 7");
  window.click(window.on_screen({0.1, 0.1, -0.05}));
  const Vec2 point = window.on_screen(disc.points[5].position);
  window.click(point);  // it is behind the plate
  window.drag(point, point - Vec2(30, 0));
  window.send("key ctrl+s");
  const InternalScene saved = from_public(read_scene(file).scene);
  EXPECT_EQ(saved.objects[0].shape, Geometry(plate));
  EXPECT_LT(saved.objects[1].shape.points()[5].position.x, disc.points[5].position.x - 0.01);
  EXPECT_EQ(saved.objects[1].shape.as<Nurbs>()->trim, disc.trim);
}

TEST(Window, ASlowFileCanBeCancelledAndItsProgressBarGoesWhenItFails) {
  const Desktop desktop;
  // In the CAD helper's place, a script that waits until it is told to crash.
  const std::string helper = desktop.home.write(
      "helper",
      fmt::format("#!/bin/sh\nuntil [ -f {0} ]; do sleep 0.05; done\nkill -SEGV $$\n", desktop.home / "crash"));
  std::filesystem::permissions(helper, std::filesystem::perms::owner_all);
  ::setenv("PATCHLAB_CAD", helper.c_str(), 1);
  desktop.work.write("part.igs", read_bytes(fixture("cad-cases/comments.igs")));
  DrivenWindow window(desktop, "");
  for (const bool cancel : {true, false}) {
    window.send("key ctrl+o");
    window.enter(desktop.work / "part.igs");
    ASSERT_EQ(window.state()["dialog"], "Opening");
    cancel ? window.click("Cancel") : static_cast<void>(desktop.home.write("crash", ""));
    EXPECT_TRUE(eventually([&] { return window.state()["dialog"].get<std::string>().empty(); }));
    EXPECT_EQ(window.state()["patches"], 32);
  }
  EXPECT_THAT(window.state()["notices"].get<std::string>(), HasSubstr("part.igs: patchlab-cad crashed"));
  ::unsetenv("PATCHLAB_CAD");
}

TEST(Window, DragsAPointAndF12ShowsIt) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  desktop.work.write("patchlab-001.png", "mine");
  window.send("key t " + f12 + " t");
  const Vec2 from = glm::round(window.on_screen(spout_point));
  const Vec2 miss = window.on_screen(spout_point) - from;
  window.drag(from, from + Vec2(70, 40));
  EXPECT_TRUE(near(window.on_screen(selected_point(window)), from + miss + Vec2(70, 40), 1e-6));
  EXPECT_EQ(run_shell("xdotool search --name PatchLab getwindowname").out, "teapot * - PatchLab\n");
  window.send("key Escape t " + f12);

  ASSERT_THAT(desktop.work.names(), ElementsAre("patchlab-001.png", "patchlab-002.png", "patchlab-003.png"));
  EXPECT_EQ(read_bytes(desktop.work / "patchlab-001.png"), "mine");
  const Image before = read_png(desktop.work / "patchlab-002.png");
  const Image after = read_png(desktop.work / "patchlab-003.png");
  ASSERT_EQ(Vec2(after.width, after.height), window.view().size);  // no panels
  const auto clay = [](const Image& image) {
    return std::count_if(image.pixels.begin(), image.pixels.end(), [](Pixel p) { return p.red > p.blue + 10; });
  };
  EXPECT_GT(clay(after), clay(before) + 200);
}

TEST(Window, SelectsDragsTheGizmoUndoesAndSaves) {
  const Desktop desktop;
  DrivenWindow window(desktop, "--scale 2 --size 1280x720");
  window.click(window.on_screen(spout_point));
  ASSERT_EQ(selected_point(window), spout_point);
  const Vec2 arrow = window.on_screen(spout_point + Vec3(0, 0, 120 * window.view().pixel_size(spout_point)));
  window.drag(arrow, arrow + Vec2(25, -40));
  const Vec3 raised = selected_point(window);
  EXPECT_EQ(Vec2(raised), Vec2(spout_point));
  EXPECT_GT(raised.z, spout_point.z + 0.2);
  window.send("key ctrl+z");
  EXPECT_EQ(selected_point(window), spout_point);
  EXPECT_EQ(window.state()["modified"], false);
  window.send("key ctrl+shift+z g mousemove 300 300 key Escape");
  EXPECT_EQ(selected_point(window), raised);

  window.send("key ctrl+s");
  ASSERT_EQ(window.state()["dialog"], "Save as");
  window.enter("my pot");
  EXPECT_TRUE(has_point(read_scene(desktop.work / "my pot.json").scene, raised));
  window.send("key g x 2 Return ctrl+s");
  EXPECT_TRUE(has_point(read_scene(desktop.work / "my pot.json").scene, raised + Vec3(2, 0, 0)));
  EXPECT_EQ(window.state()["modified"], false);
  EXPECT_THAT(desktop.work.names(), ElementsAre("my pot.json"));
}

TEST(Window, TheTableAndABoxShareOneSelection) {
  const Desktop desktop;
  DrivenWindow window(desktop, fixture("sheet.bpt"));
  window.click("patch 0");
  window.click("z 1,2");
  window.enter("-7.5");
  EXPECT_EQ(selected_point(window), Vec3(0.5, -0.5, -7.5));
  window.send("key f keydown shift mousemove 5 70 mousedown 1 mousemove 950 685 mouseup 1 keyup shift");
  EXPECT_GE(window.state()["selected_points"], 15);
  window.send("key ctrl+z");
  EXPECT_EQ(window.state()["modified"], false);
}

TEST(Window, AsksBeforeLosingEditsAndKeepsThemWhenASaveFails) {
  const Desktop desktop;
  const std::string imported = desktop.work.write("sheet.json", read_bytes(fixture("sheet.bpt")));
  DrivenWindow window(desktop, imported);
  window.send("key a g x 1 Return ctrl+q");
  ASSERT_EQ(window.state()["dialog"], "Unsaved changes");
  window.send("key Return");
  window.enter("/missing/a.json");
  EXPECT_THAT(window.state()["notices"].get<std::string>(), HasSubstr("cannot write"));
  window.send("key ctrl+s");
  window.send("key Return");
  window.click("Replace");
  EXPECT_THAT(window.state()["notices"].get<std::string>(), HasSubstr("another format"));
  EXPECT_EQ(read_bytes(imported), read_bytes(fixture("sheet.bpt")));
  EXPECT_EQ(window.state()["modified"], true);
  window.send("key ctrl+q");
  const Vec2 discard = window.place_of("Don't save");
  DrivenWindow::send_and_go_on(fmt::format("mousemove {:.0f} {:.0f} click 1", discard.x, discard.y));
  EXPECT_EQ(window.process.finish(0), 0);
  EXPECT_EQ(DrivenWindow(desktop, "").state()["dialog"], "");  // nothing is left to recover
}

TEST(Window, RecoversEditsAfterBeingKilled) {
  const Desktop desktop;
  {
    DrivenWindow window(desktop, "");
    window.click(window.on_screen(spout_point));
    window.send("key g z 2 Return");
    ASSERT_TRUE(
        eventually([&] { return run_shell("ls " + desktop.home / "state/patchlab/autosave/*.json").status == 0; }));
    window.process.finish(SIGKILL);
  }
  DrivenWindow window(desktop, "");
  ASSERT_EQ(window.state()["dialog"], "Recover unsaved work");
  window.click("Recover");
  ASSERT_TRUE(eventually([&] { return window.state()["modified"] == true; }));
  window.send("key ctrl+s");
  window.send("key Return");
  EXPECT_TRUE(has_point(read_scene(desktop.work / "teapot.json").scene, spout_point + Vec3(0, 0, 2)));
}

TEST(Window, ReloadsAChangedFileWithTheCameraKeptAndAsksIfThereAreEdits) {
  const Desktop desktop;
  const std::string one = read_bytes(fixture("sheet-bare.txt"));
  DrivenWindow window(desktop, desktop.work.write("a.txt", one));
  window.drag({50, 650}, {150, 600});
  const Json camera = window.state()["camera"];
  desktop.work.write("a.txt", one + one);
  ASSERT_TRUE(eventually([&] { return window.state()["objects"] == 2; }));
  EXPECT_EQ(window.state()["camera"], camera);
  window.send("key a g x 1 Return");
  desktop.work.write("a.txt", one + one + one);
  ASSERT_TRUE(eventually([&] { return window.state()["dialog"] == "The file has changed"; }));
  window.send("key Escape");
  EXPECT_EQ(window.state()["objects"], 2);
  EXPECT_EQ(window.state()["modified"], true);
}

TEST(Window, SavesASceneAsASceneWhateverItsNameAndAsksOverAnOutsideChange) {
  const Desktop desktop;
  const std::string path = desktop.work.write("scene.obj", read_bytes(fixture("scene-v1.json")));
  DrivenWindow window(desktop, path);
  window.send("key ctrl+s");
  EXPECT_EQ(read_scene(path).scene.objects, read_scene(fixture("scene-v1.json")).scene.objects);
  desktop.work.write("scene.obj", "{ half edited");
  window.send("key ctrl+s");
  EXPECT_EQ(window.state()["dialog"], "The file has changed");
  EXPECT_EQ(read_bytes(path), "{ half edited");
}

TEST(Window, EscapeInAFieldRestoresEveryDigit) {
  const Desktop desktop;
  DrivenWindow window(desktop, "sample:sphere");
  window.click("sphere");
  window.click("w 1");
  window.send("key 3 Escape");
  EXPECT_EQ(window.state()["modified"], false);
}

TEST(Window, ADrawnProfileIsRevolved) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  window.send("key ctrl+n p");
  window.click("Snap");
  // The empty drawing is 3 units high, with (0.6, 1) in its middle.
  const Vec2 middle = window.place_of("Drawing");
  const double unit = 2 * (window.state()["viewport"]["max"][1].get<double>() - 8 - middle.y) / 3;
  for (const Vec2& p : {Vec2(0, 0), Vec2(1, 0), Vec2(1, 2), Vec2(0, 2)})
    window.click(middle + (p - Vec2(0.6, 1)) * Vec2(unit, -unit));
  window.click("Profile kind");
  window.click("Bézier curve");
  window.send("key ctrl+s");
  window.enter("drop");
  // The cubic has radius 3 t (1 - t) and height 2 (3 t² - 2 t³), so its volume is 108 pi B(4, 4).
  const Json info = Json::parse(patchlab("info --json " + desktop.work / "drop.json").out);
  EXPECT_NEAR(info["volume"], 108 * pi / 140, 1e-7);
  EXPECT_EQ(info["seams"]["open"], 0);
}

TEST(Window, DrawsNothingWhileIdleAndRemembersItsSettings) {
  const Desktop desktop;
  {
    DrivenWindow window(desktop, fixture("sheet.bpt"));
    window.send("key b");
    ASSERT_TRUE(eventually([&] { return window.state()["at_rest"] == true; }));
    const int frames = window.state()["frames"];
    std::this_thread::sleep_for(std::chrono::seconds(1));
    EXPECT_EQ(window.state()["frames"], frames);
  }
  DrivenWindow window(desktop, "");
  EXPECT_EQ(window.view().size.x, 1280);  // still without the sidebar
  window.click("menu File");
  window.click("menu Open recent");
  window.click(fixture("sheet.bpt"));
  EXPECT_TRUE(eventually([&] { return window.state()["document"] == "sheet.bpt"; }));
  EXPECT_THAT(desktop.work.names(), testing::IsEmpty());
}

TEST(Window, TheOutlinerGroupsRenamesMovesAndResizes) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  window.click("spout");
  EXPECT_EQ(window.state()["selected_objects"], 4);
  window.send("key " + f2);
  window.enter("nozzle");
  window.send("keydown ctrl");
  window.click("handle");
  window.send("keyup ctrl key ctrl+g " + f2);
  window.enter("fittings");
  window.send("mousemove 300 300 key g z 2 Return ctrl+s");
  window.enter("pot");
  const InternalScene saved = from_public(read_scene(desktop.work / "pot.json").scene);
  const Group& nozzle = saved.groups.at(saved.objects.at(16).group);
  EXPECT_EQ(nozzle.name, "nozzle");
  EXPECT_EQ(saved.groups.at(nozzle.parent).name, "fittings");
  EXPECT_TRUE(has_point(to_public(saved), spout_point + Vec3(0, 0, 2)));

  window.send("key ctrl+z ctrl+z ctrl+z ctrl+z");
  EXPECT_EQ(window.state()["undo"], "");
  const Vec2 tabs = window.place_of("Points");
  window.drag(window.place_of("Divider"), window.place_of("Divider") + Vec2(0, 150));
  EXPECT_NEAR(window.place_of("Points").y, tabs.y + 150, 3);
  window.click("open 2");
  window.click("spout 3");
  EXPECT_EQ(window.state()["selected_objects"], 1);
}

TEST(Window, ANurbsSurfaceIsEditedThroughItsOwnNet) {
  const Desktop desktop;
  DrivenWindow window(desktop, fixture("hill.obj"));
  EXPECT_EQ(window.state()["objects"], 1);
  window.click(window.on_screen({6, 0, 0.684}));
  window.send("key g z 1 Return");
  window.click("Shape");
  window.click("in u##Raise degree");
  window.click("at v##Insert a knot");
  window.send("key ctrl+s");
  window.enter(desktop.work / "hill.json");
  const InternalScene saved = from_public(read_scene(desktop.work / "hill.json").scene);
  ASSERT_EQ(saved.objects.size(), 1);
  EXPECT_EQ(saved.objects[0].shape.points().size(), 23 * 14);
  EXPECT_TRUE(near(selected_point(window), Vec3(6, 0, 1.684)));
}

TEST(Window, TheAxesTurnTheViewARightClickOpensAMenuAndEscapeClearsNotices) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  for (const double side : {1, -1}) {
    window.click("axis +x");
    EXPECT_EQ(window.view().forward, Vec3(-side, 0, 0));
    EXPECT_TRUE(window.view().orthographic);
    window.send("mousemove 100 620");  // or the two would be a double click
  }
  window.drag({100, 620}, {200, 600});
  EXPECT_FALSE(window.view().orthographic);

  const Vec2 body = window.on_screen({0, 0, 1.3});
  window.send(fmt::format("key t mousemove {:.0f} {:.0f} click 3", body.x, body.y));
  EXPECT_EQ(window.state()["selected_objects"], 1);
  window.click("item Delete");
  EXPECT_EQ(window.state()["objects"], 31);

  window.send("key a ctrl+s");
  window.enter("/missing/a.json");
  window.send("key Escape");
  EXPECT_EQ(window.state()["notices"], "");
  EXPECT_EQ(window.state()["selected_objects"], 31);
}

}  // namespace
}  // namespace patchlab
