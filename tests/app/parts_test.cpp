// Parts and uses, through the commands and in the window.
#include "patchlab/io/read_internal.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/scene/uses.h"
#include "support.h"
#include "support/stl.h"

namespace patchlab {
namespace {

using testing::HasSubstr;

// Four cubes of side 10, of which the last is doubled, and a sheet of 4 by 5.
std::string write_cubes(const ScratchFolder& folder, bool hides_last = false) {
  InternalScene scene = uses_of(model_of(box_patches({Vec3(0), Vec3(10)})).content(), "cube", four_placements(20));
  scene.objects.push_back({Net{1, 1, {{{-9, 0, 0}}, {{-5, 0, 0}}, {{-9, 5, 0}}, {{-5, 5, 0}}}}, "sheet"});
  scene.uses[3].hidden = hides_last;
  scene.up = UpAxis::z;
  scene.camera = Camera{{25, 25, 260}, {25, 25, 0}};
  return folder.write("cubes.json", scene_file_text(scene));
}

TEST(PartCommands, InfoCountsPartsUsesAndSolidsAndMeasuresWhatIsVisible) {
  const ScratchFolder folder;
  const Json info = Json::parse(patchlab("info --json --parts " + write_cubes(folder, true)).out);
  for (const auto& [key, count] :
       {std::pair("parts", 2), {"uses", 5}, {"solids", 4}, {"faces", 25}, {"objects", 25}, {"patches", 25}})
    EXPECT_EQ(info[key], count) << key;
  EXPECT_TRUE(info["volume"].is_null());
  EXPECT_NEAR(info["solid_volume"], 11'000, 1e-6);
  EXPECT_NEAR(info["area"], 7 * 600 + 20, 1e-6);
  EXPECT_NEAR(info["visible"]["solid_volume"], 3000, 1e-6);
  EXPECT_NEAR(info["visible"]["area"], 3 * 600 + 20, 1e-6);
  EXPECT_NEAR(info["visible"]["bounds"]["max"][1], 30, 1e-6);
  const Json& cube = info["part_list"][1];
  EXPECT_EQ(cube["name"], "cube");
  EXPECT_EQ(cube["uses"], 4);
  EXPECT_EQ(cube["faces"], 6);
  EXPECT_NEAR(cube["volume"], 1000, 1e-6);
  EXPECT_TRUE(near(vector_of(cube["size"]), Vec3(10), 1e-6));
  EXPECT_EQ(info["part_list"][0]["name"], "sheet");
}

TEST(PartCommands, PartTakesThatPartAloneOnce) {
  const ScratchFolder folder;
  const std::string file = write_cubes(folder);
  EXPECT_NEAR(Json::parse(patchlab("info --json --part cube " + file).out)["volume"], 1000, 1e-6);
  EXPECT_NEAR(Json::parse(patchlab("info --json --part sheet " + file).out)["area"], 20, 1e-6);
  ASSERT_EQ(patchlab("convert --part cube " + file + " " + folder / "a.stl").status, 0);
  EXPECT_NEAR(read_stl(folder / "a.stl").volume, 1000, 1e-6);
  ASSERT_EQ(
      patchlab("render --part cube --view top --ortho --transparent --size 90x90 " + file + " -o " + folder / "a.png")
          .status,
      0);
  EXPECT_EQ(read_png(folder / "a.png").at(20, 20).alpha + read_png(folder / "a.png").at(70, 70).alpha, 2 * 255);
  const Outcome wrong = patchlab("info --part nut " + file);
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.err, HasSubstr("cubes.json: there is no part 'nut': try 'sheet', 'cube'"));
}

TEST(PartCommands, PartsOfOneNameAreToldApartByTheirPlaceInTheList) {
  const ScratchFolder folder;
  InternalScene scene;
  for (const double side : {1, 2, 3})
    append_scene(scene, uses_of(model_of(box_patches({Vec3(0), Vec3(side)})).content(), "cube", four_placements(9)));
  const std::string command = "info --json " + folder.write("cubes.json", scene_file_text(scene)) + " --part ";
  const Outcome first = patchlab(command + "cube");
  EXPECT_NEAR(Json::parse(first.out)["volume"], 1, 1e-9);
  EXPECT_THAT(first.err, HasSubstr("3 parts are named 'cube', and this is the first. 'cube#2'"));
  const Outcome third = patchlab(command + "cube#3");
  EXPECT_NEAR(Json::parse(third.out)["volume"], 27, 1e-9);
  EXPECT_EQ(third.err, "");
  EXPECT_THAT(patchlab(command + "cube#4").err, HasSubstr("try 'cube', 'cube#2', 'cube#3'\n"));

  // A real name wins over one that is made up, and a part without a use is not offered.
  append_scene(scene, uses_of(model_of(box_patches({Vec3(0), Vec3(4)})).content(), "cube#2", four_placements(9)));
  scene.uses.erase(scene.uses.begin(), scene.uses.begin() + 4);
  EXPECT_THAT(refusal([&] { part_alone(scene, "nut"); }), testing::EndsWith("try 'cube', 'cube#3', 'cube#2'"));
}

TEST(CommandLine, AStepAssemblyOpensFromAZipFileAndIsWrittenWithNoHelper) {
  const ScratchFolder folder;
  const std::string no_helper = "PATCHLAB_CAD=absent";
  EXPECT_NEAR(Json::parse(patchlab("info --json " + fixture("cube.zip"), no_helper).out)["volume"], 1000, 1e-6);
  const Outcome written =
      patchlab("convert " + released("1.1/saved/assembly.step") + " " + folder / "yard.step", no_helper);
  ASSERT_EQ(written.status, 0);
  EXPECT_EQ(written.err, "");
  const Json info = Json::parse(patchlab("info --json " + folder / "yard.step", no_helper).out);
  EXPECT_EQ(info["parts"], 1);
  EXPECT_EQ(info["uses"], 4);
  EXPECT_NEAR(info["volume"], 4 * 1 * 2 * 3, 1e-9);
}

TEST(Window, TheColourOfAUseComesWithItsOpacity) {
  const Desktop desktop;
  const std::string file = write_cubes(desktop.work);
  DrivenWindow window(desktop, file);
  window.click(window.on_screen({2, 22, 10}));
  window.click("Colour");
  window.click("Opacity");  // in the middle of the slider
  window.send("key Escape ctrl+s");
  std::vector<double> opacities;
  for (const Use& use : read_internal(file).scene.uses) opacities.push_back(use.opacity.value_or(1));
  EXPECT_THAT(opacities, testing::UnorderedElementsAre(1, 1, 1, testing::DoubleNear(0.5, 0.1)));
}

TEST(Window, AClickSelectsAUseAndASecondItsFaceWhoseEditChangesEveryUse) {
  const Desktop desktop;
  DrivenWindow window(desktop, write_cubes(desktop.work));
  window.click(window.on_screen({2, 22, 10}));
  EXPECT_EQ(window.state()["selected_uses"], 1);
  window.send("key g z 5 Return");
  EXPECT_TRUE(near(vector_of(window.state()["selection_centre"]), {5, 25, 10}, 1e-9));
  window.click(window.on_screen({1, 21, 15}));
  EXPECT_EQ(window.state()["is_within_a_use"], true);
  window.send("key g z 2 Return");
  EXPECT_THAT(window.state()["notices"].get<std::string>(), HasSubstr("all 4 uses of the part cube"));

  window.click("Shape");
  window.click("Make unique");
  window.send("key g z 3 Return ctrl+s");
  EXPECT_EQ(window.state()["modified"], false);
  const Json info = Json::parse(patchlab("info --json " + desktop.work / "cubes.json").out);
  EXPECT_EQ(info["parts"], 3);
  EXPECT_NEAR(info["solid_volume"], 10 * 1200 + 1500, 1e-6);
}

TEST(Window, ExportTakesTheSelectionAndSaysSoOrElseWhatIsVisible) {
  const Desktop desktop;
  DrivenWindow window(desktop, write_cubes(desktop.work, true));
  window.click(window.on_screen({2, 22, 10}));
  const auto export_as = [&](const std::string& name) {
    window.click("Name");
    window.send("key ctrl+a");
    window.enter(name);
    EXPECT_TRUE(eventually([&] {
      return std::filesystem::exists(desktop.work / name) && window.state()["exporting"] == false &&
             window.state()["notices"].get<std::string>().find("Exported") != std::string::npos;
    }));
    return read_stl(desktop.work / name);
  };
  window.send("key ctrl+e");
  EXPECT_NEAR(export_as("a.stl").volume, 1000, 1e-3);
  EXPECT_THAT(window.state()["notices"].get<std::string>(), HasSubstr("Exported the selection (cube) to"));
  window.send("key ctrl+e");
  window.click("Everything visible");
  EXPECT_EQ(export_as("b.stl").triangles, 3 * 12 + 2);
  window.send("key h ctrl+e");  // it stays selected
  EXPECT_EQ(export_as("c.stl").triangles, 2 * 12 + 2);
}

}  // namespace

}  // namespace patchlab
