// Holds what the releases printed and saved. tests/package compiles a program that was written against each.
#include "app/lessons/lesson_files.h"
#include "app/state/settings.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/write.h"
#include "support.h"

namespace patchlab {
namespace {

// New keys may appear. What depends on the driver, the clock or the tessellation keeps only its type.
void expect_still_holds(const Json& then, const Json& now, const std::string& path) {
  const bool may_vary = path.find("/max_") != std::string::npos || path.ends_with("/triangles") ||
                        path.ends_with("/renderer") || path.ends_with("_ms");
  if (then.is_number() && now.is_number()) {
    EXPECT_TRUE(may_vary ||
                std::abs(now.get<double>() - then.get<double>()) <= 1e-6 * (1 + std::abs(then.get<double>())))
        << path << ": " << now;
    return;
  }
  ASSERT_EQ(now.type(), then.type()) << path;
  if (then.is_object()) {
    for (const auto& item : then.items()) expect_still_holds(item.value(), now.at(item.key()), path + "/" + item.key());
  } else if (then.is_array()) {
    ASSERT_EQ(now.size(), then.size()) << path;
    for (std::size_t i = 0; i < then.size(); ++i) expect_still_holds(then[i], now[i], path + "/" + std::to_string(i));
  } else {
    EXPECT_TRUE(may_vary || now == then) << path << ": " << now;
  }
}

TEST(Release, CommandsGiveTheSameObjectsNumbersAndKeys) {
  std::filesystem::current_path(fixture(""));
  const Json commands = Json::parse(read_bytes(released("commands.json")));
  ASSERT_GT(commands.size(), 10);
  // The release skipped this file's sweep, with a warning. All else in it must still read as it did.
  const ScratchFolder folder;
  const std::string swp = read_bytes("tube.swp");
  const std::string without_sweep = folder.write("tube.swp", swp.substr(0, swp.find("gcyl")));
  for (const auto& item : commands.items()) {
    const bool has_sweep = item.key() == "info tube.swp";
    Json then = item.value();
    if (has_sweep) then["warnings"].clear();
    expect_still_holds(then, Json::parse(patchlab((has_sweep ? "info " + without_sweep : item.key()) + " --json").out),
                       item.key());
  }
  const Scene whole = read_scene("tube.swp").scene;
  EXPECT_EQ(std::vector(whole.objects.begin(), whole.objects.begin() + 2), read_scene(without_sweep).scene.objects);
}

TEST(Release, ItsSettingsOpenWhole) {
  const Desktop desktop;
  std::filesystem::copy(released("saved/settings.json"), config_folder(),
                        std::filesystem::copy_options::overwrite_existing);
  EXPECT_EQ(load_settings(), (Settings{{"/models/kinds.bv"},
                                       {900, 600},
                                       1.25,
                                       ShadingMode::zebra,
                                       SeamMode::g1,
                                       Snap::grid,
                                       false,
                                       false,
                                       false,
                                       false,
                                       false}));
}

void expect_recovered_whole(const std::string& folder, const std::string& document) {
  const Desktop desktop;
  std::filesystem::create_directories(state_folder() / "autosave");
  for (const char* name : {"/autosave.json", "/autosave.lock"})
    std::filesystem::copy(released(folder + name), state_folder() / "autosave");
  DrivenWindow window(desktop, "");
  window.click("Recover");
  ASSERT_TRUE(eventually([&] { return window.state()["document"] == document; }));
  window.send("key ctrl+s");
  window.enter(desktop.work / "recovered.json");
  EXPECT_EQ(read_bytes(desktop.work / "recovered.json"), read_bytes(released(folder + "/autosave.json")));
}

TEST(Release, ItsAutosaveIsRecoveredWhole) { expect_recovered_whole("saved", "kinds.bv"); }

TEST(Release11, CommandsGiveTheSameObjectsNumbersAndKeys) {
  std::filesystem::current_path(released("1.1/saved"));
  const Json commands = Json::parse(read_bytes(released("1.1/commands.json")));
  ASSERT_GT(commands.size(), 20);
  const bool lacks_helper = patchlab("info drilled.igs").err.find("OpenCASCADE") != std::string::npos;
  for (const auto& item : commands.items()) {
    if (lacks_helper && item.key().find(".igs") != std::string::npos) continue;
    expect_still_holds(item.value(), Json::parse(patchlab(item.key() + " --json").out), item.key());
  }
}

TEST(Release11, EveryFlagIsStillOffered) {
  const Json flags = Json::parse(read_bytes(released("1.1/flags.json")));
  ASSERT_EQ(flags.size(), 7);
  for (const auto& command : flags.items()) {
    const std::string help = patchlab(command.key() + " --help").out;
    for (const Json& flag : command.value())
      EXPECT_THAT(help, testing::ContainsRegex("[ ,]" + flag.get<std::string>() + "[ ,]")) << command.key();
  }
}

TEST(Release11, ItsScenesAreSavedAgainToTheByte) {
  for (const char* name : {"assembly", "faces", "hull", "modelled", "mug", "nurbs"}) {
    const std::string path = released("1.1/saved/") + name + ".json";
    const LoadedScene loaded = read_scene(path);
    EXPECT_THAT(loaded.warnings, testing::IsEmpty()) << name;
    EXPECT_EQ(scene_text(loaded.scene), read_bytes(path)) << name;
  }
}

TEST(Release11, ItsLessonStillGivesItsValues) {
  LoadedLesson found = read_lesson(released("1.1/saved/lesson.json")).value();
  EXPECT_THAT(found.loaded.warnings, testing::IsEmpty());
  const Model model = played(found.lesson, Model(found.loaded.scene), 0.75);
  std::string text;
  for (const FormulaRun& run : fill_in(found.lesson.formulas.at(4), subject_of(found.lesson, model))) text += run.text;
  EXPECT_EQ(text, "Angle 26.6°: C0, a crease");  // a rise of 0.75 over 1.5
}

TEST(Release11, ItsSettingsOpenWhole) {
  const Desktop desktop;
  std::filesystem::copy(released("1.1/saved/settings.json"), config_folder(),
                        std::filesystem::copy_options::overwrite_existing);
  const Settings expected{.recent_files = {"/models/assembly.step"},
                          .window_size = {900, 600},
                          .scale = 1.25,
                          .mode = ShadingMode::isophotes,
                          .seams = SeamMode::c1,
                          .snap = Snap::points,
                          .net = false,
                          .grid = false,
                          .probe = false,
                          .sidebar = false,
                          .anti_aliasing = false,
                          .outliner_share = 0.4,
                          .system_dialogs = false,
                          .light = true,
                          .shadows = false,
                          .labels = true,
                          .figure = {.size = {640, 480},
                                     .output = FigureOutput::gif,
                                     .motion = Motion::construction,
                                     .frames = 24,
                                     .background = "#102030",
                                     .transparent = true,
                                     .construction = false,
                                     .net = false,
                                     .labels = true,
                                     .grid = false,
                                     .legend = false,
                                     .axes = true,
                                     .shadows = false}};
  EXPECT_EQ(load_settings(), expected);
}

TEST(Release11, ItsAutosaveOfAnAssemblyIsRecoveredWhole) { expect_recovered_whole("1.1/saved", "assembly.step"); }

TEST(CommandLine, HasAVersionOfItsOwn) {
  EXPECT_THAT(patchlab("--version").out, testing::StartsWith("PatchLab 1.2.0"));
}

}  // namespace
}  // namespace patchlab
