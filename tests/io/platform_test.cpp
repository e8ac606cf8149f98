// What every system must do alike.
#include "patchlab/io/files.h"
#include "patchlab/platform/desktop.h"
#include "patchlab/platform/files.h"
#include "patchlab/platform/program.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

TEST(Platform, NamesInAnyScriptAndAllBytesSurviveAWrite) {
  const ScratchFolder folder;
  const std::string bytes("a\r\nb\n\x1A\0c", 8);
  for (int time = 0; time < 2; ++time) write_atomically(folder / "茶壶 é 🫖.bin", bytes);
  EXPECT_EQ(read_bytes(folder.path() / u8"茶壶 é 🫖.bin"), bytes);
  EXPECT_THAT(folder.names(), testing::ElementsAre("茶壶 é 🫖.bin"));
  EXPECT_THAT(refusal([&] { read_bytes(folder / "壶"); }), testing::HasSubstr("壶: cannot open it: No such file"));
  EXPECT_THAT(refusal([&] { read_bytes(folder.path()); }), testing::HasSubstr("Is a directory"));
}

TEST(Platform, ALockKeepsOutASecondButNotReadersOrWriters) {
  const ScratchFolder folder;
  {
    const platform::FileLock lock(folder / "a.lock");
    EXPECT_TRUE(lock.held());
    EXPECT_FALSE(platform::FileLock(folder / "a.lock").held());
    EXPECT_EQ(read_bytes(folder.write("a.lock", "mine")), "mine");
  }
  EXPECT_TRUE(platform::FileLock(folder / "a.lock").held());
}

TEST(Platform, SettingsAreAlsoLookedForWhereTheFirstReleaseKeptThem) {
  const ScratchFolder folder;
  platform::set_environment("XDG_CONFIG_HOME", folder / "设置");
  EXPECT_THAT(platform::own_folders(platform::Keeping::settings),
              testing::ElementsAre(folder.path() / "设置" / "patchlab"));
  platform::set_environment("XDG_CONFIG_HOME", "relative");
  platform::set_environment("HOME", folder.path().string());
  const std::vector<std::filesystem::path> folders = platform::own_folders(platform::Keeping::settings);
  EXPECT_EQ(folders.back(), platform::home_folder().value_or("") / ".config/patchlab");
  EXPECT_TRUE(folders.front().is_absolute());
}

}  // namespace
}  // namespace patchlab
