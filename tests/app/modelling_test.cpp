// The guide's three tasks, from an empty scene to a file that prints.
#include <fmt/format.h>

#include <regex>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "support.h"

namespace patchlab {
namespace {

using testing::HasSubstr;

// Counts as one action each: a click, a key, a choice from a menu, and a typed value with its Enter.
class Modeller : public testing::Test {
 protected:
  void SetUp() override { window.send("key ctrl+n"); }

  void press(const std::string& key) {
    ++actions;
    window.send("key " + key);
  }
  void choose(const std::string& menu, const std::string& item) {
    ++actions;
    window.click("menu " + menu);
    window.click("item " + item);
  }
  // In pixels from the middle of the profile editor's paper.
  void place(const Vec2& offset, bool sharp = false) {
    ++actions;
    if (sharp) window.send("keydown shift");
    window.click(window.place_of("Drawing") + offset);
    if (sharp) window.send("keyup shift");
  }
  void type(const std::string& value) {
    ++actions;
    window.enter(value);
  }

  // Returns the notice. The name is the one that is offered, and Enter in the height saves.
  std::string export_stl(const std::string& height) {
    std::filesystem::remove(file);
    press("ctrl+e");
    ++actions;
    window.click("Height");
    type(height);
    EXPECT_TRUE(eventually([&] {
      const auto state = window.state();  // an earlier export's notice may still show
      return std::filesystem::exists(file) && state["exporting"] == false &&
             testing::Value(state["notices"].get<std::string>(), HasSubstr("Exported"));
    }));
    return window.state()["notices"];
  }

  void expect_printable(double height, int parts) {
    const std::string report = run_shell("admesh " + file).out;
    const auto figure = [&](const std::string& label) {
      std::smatch match;
      return std::regex_search(report, match, std::regex(label + R"(\s*[:=]\s*([-\d.]+))")) ? std::stod(match[1]) : -1;
    };
    for (const char* fault : {"Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed",
                              "Facets added", "Facets reversed", "Backwards edges", "Normals fixed"})
      EXPECT_EQ(figure(fault), 0) << fault;
    EXPECT_EQ(figure("Number of parts"), parts);
    EXPECT_NEAR(figure("Min Z"), 0, 1e-4);
    EXPECT_NEAR(figure("Max Z"), height, 1e-4);
  }

  Desktop desktop;
  DrivenWindow window{desktop, ""};
  std::string file = desktop.work / "Untitled.stl";
  int actions = 0;
};

TEST_F(Modeller, MakesAWineGlassInTwelveActions) {
  press("p");
  place({-111, 180});
  place({20, 177}, true);
  for (const Vec2& p : {Vec2(-75, 135), {-88, 10}, {0, -65}, {28, -160}, {7, -250}}) place(p);
  press("w");
  EXPECT_THAT(export_stl("150"), testing::AllOf(HasSubstr("closed"), testing::Not(HasSubstr("too thin"))));
  EXPECT_LE(actions, 12);
  expect_printable(150, 1);
}

TEST_F(Modeller, AStemIsNowhereThinnerThanItWasClicked) {
  press("p");
  place({-111, 180});
  place({20, 177}, true);
  for (const Vec2& p : {Vec2(-95, 160), {-95, -20}, {20, -60}, {28, -200}}) place(p);
  press("ctrl+s");
  type("glass");
  const Spline profile =
      std::get<Revolution>(read_scene(desktop.work / "glass.json").scene.objects.at(0).shape).profile;
  const double clicked = profile.points.at(2).position.x;
  for (int k = 20; k <= 100; ++k) EXPECT_GE(evaluate_curve(profile, k / 100.0).position.x, (1 - 1e-9) * clicked) << k;
}

TEST_F(Modeller, MakesAMugInTwentyFive) {
  window.click("menu View");
  window.click("menu Up axis");
  window.click("item z");  // which a new lathe must follow
  press("p");
  place({-111, 180});
  place({40, 177}, true);
  place({43, -130});
  press("w");
  choose("Add", "Curve: draw its points");
  for (const Vec2& p : {Vec2(-14, -100), {85, -95}, {90, 10}, {-14, 70}}) place(p);
  choose("Surface", "Pipe");
  EXPECT_THAT(export_stl("95"), HasSubstr("2 shells"));
  EXPECT_LE(actions, 25);
  expect_printable(95, 2);
}

TEST_F(Modeller, MakesAHullInTwentyFiveAndIsShownWhereItIsOpen) {
  choose("Add", "Curve: draw its points");
  place({-135, -10});
  place({-15, 110}, true);
  place({105, -7});
  for (const char* width : {"1.3", "0"}) {
    press("shift+n");
    window.send("mousemove 700 300");
    press("s");
    press("x");
    type(width);
  }
  press("a");
  choose("Surface", "Loft");

  const int so_far = actions;
  EXPECT_THAT(export_stl("30"), HasSubstr("6 open edges"));
  window.click("Show the open edges");
  EXPECT_EQ(window.state()["shows_open_edges"], true);
  actions = so_far;

  choose("Surface", "Cap");
  EXPECT_THAT(export_stl("30"), HasSubstr("closed"));
  EXPECT_LE(actions, 25);
  expect_printable(30, 1);
}

}  // namespace
}  // namespace patchlab
