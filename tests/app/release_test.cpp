// Holds what release 1.0.0 printed and saved. tests/package compiles a program that was written against it.
#include "app/state/settings.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "support.h"

namespace patchlab {
namespace {

// New keys may appear. What depends on the driver or the tessellation keeps only its type.
void expect_still_holds(const Json& then, const Json& now, const std::string& path) {
  const bool may_vary =
      path.find("/max_") != std::string::npos || path.ends_with("/triangles") || path.ends_with("/renderer");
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

TEST(Release, ItsAutosaveIsRecoveredWhole) {
  const Desktop desktop;
  std::filesystem::create_directories(state_folder() / "autosave");
  for (const char* name : {"saved/autosave.json", "saved/autosave.lock"})
    std::filesystem::copy(released(name), state_folder() / "autosave");
  DrivenWindow window(desktop, "");
  window.click("Recover");
  ASSERT_TRUE(eventually([&] { return window.state()["document"] == "kinds.bv"; }));
  window.send("key ctrl+s");
  window.enter(desktop.work / "recovered.json");
  EXPECT_EQ(read_bytes(desktop.work / "recovered.json"), read_bytes(released("saved/autosave.json")));
}

}  // namespace
}  // namespace patchlab
