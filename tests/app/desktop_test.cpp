// How the window meets the desktop: its input, its screens, its fonts and its dialogs.
#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <csignal>

#include "app/window/keys.h"
#include "app/window/opening_size.h"
#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/platform/program.h"
#include "patchlab/render/text/font.h"
#include "patchlab/render/text/system_fonts.h"
#include "support.h"

namespace patchlab {
namespace {

TEST(Keys, MeanWhatTheLayoutSays) {
  constexpr int control = GLFW_MOD_CONTROL;
  EXPECT_EQ(as_the_user_sees({'Q', control}, "a", false), (KeyPress{'A', control}));  // French
  EXPECT_EQ(as_the_user_sees({'M'}, ",", false), KeyPress{','});
  EXPECT_EQ(as_the_user_sees({'1', GLFW_MOD_SHIFT}, "&", false), KeyPress{'1'});
  EXPECT_EQ(as_the_user_sees({'1', GLFW_MOD_SHIFT}, "1", false), (KeyPress{'1', GLFW_MOD_SHIFT}));
  EXPECT_EQ(as_the_user_sees({'S', control}, "ы", false), (KeyPress{'S', control}));  // Russian
}

TEST(Keys, CmdStandsForCtrlOnlyOnAMac) {
  EXPECT_EQ(as_the_user_sees({'S', GLFW_MOD_SUPER}, "s", true), (KeyPress{'S', GLFW_MOD_CONTROL}));
  EXPECT_EQ(as_the_user_sees({GLFW_KEY_LEFT_SUPER}, "", true).key, GLFW_KEY_LEFT_CONTROL);
  EXPECT_EQ(as_the_user_sees({'S', GLFW_MOD_SUPER}, "s", false), (KeyPress{'S', GLFW_MOD_SUPER}));
}

TEST(OpeningSize, GrowsWithTheScaleAndFitsTheScreen) {
  using testing::ElementsAre;
  EXPECT_THAT(opening_size({{3840, 2160}, 2}, {}, 0), ElementsAre(2560, 1440));
  EXPECT_THAT(opening_size({{3840, 2160}, 2}, {}, 1), ElementsAre(1280, 720));
  EXPECT_THAT(opening_size({{1920, 1080}, 1}, {2560, 900}, 0), ElementsAre(1920, 900));
  EXPECT_THAT(opening_size({{1920, 1080}, 1, {3840, 2160}}, {2560, 900}, 0), ElementsAre(2560, 900));
}

TEST(SystemFonts, AreChosenByWhatTheyHoldAndDamagedOnesArePassedOver) {
  const ScratchFolder folder;
  folder.write("a-sans.ttf", font_file().substr(0, 100));
  folder.write("b-sans.ttc", "ttcf" + std::string(40, '\xFF'));
  folder.write("c-bold.otf", font_file());
  const std::string plain = folder.write("d.otf", font_file());
  SystemFonts fonts({folder.path(), folder / "missing"});
  EXPECT_EQ(fonts.font_with(U'Ж'), plain);
  EXPECT_EQ(fonts.font_with(U'茶'), std::nullopt);
}

TEST(Window, FitsTheScreen) {
  const Desktop desktop;
  EXPECT_EQ(DrivenWindow(desktop, "").state()["viewport"]["max"][1].get<int>() / 100, 6);  // 720, less the status bar
}

TEST(Window, AClickSelectsAndEditsNothingHoweverSlowTheFrame) {
  const Desktop desktop;
  DrivenWindow window(desktop, "");
  const Vec3 point(3.1, -0.66, 0.825);
  const Vec2 at = window.on_screen(point);
  for (const bool is_stalled : {false, true}) {
    window.send("key Escape");
    if (is_stalled) window.process.send(SIGSTOP);
    DrivenWindow::send_and_go_on(
        fmt::format("mousemove {:.0f} {:.0f} mousedown 1 mouseup 1 mousemove 200 600 sleep 0.6", at.x, at.y));
    window.process.send(SIGCONT);
    window.send("mousemove 210 600");
    EXPECT_EQ(vector_of(window.state()["selection_centre"]), point) << is_stalled;
    EXPECT_EQ(window.state()["modified"], false);
  }
}

TEST(Window, OpensAndSavesNamesInAnyScriptAndTakesEveryQuickKey) {
  const Desktop desktop;
  const std::string path = desktop.work.write("茶壶 é.json", read_bytes(fixture("scene-v1.json")));
  DrivenWindow window(desktop, "'" + path + "'");
  EXPECT_EQ(window.state()["document"], "茶壶 é.json");
  window.send("key ctrl+shift+s");
  window.process.send(SIGSTOP);
  DrivenWindow::send_and_go_on("key End BackSpace BackSpace BackSpace BackSpace BackSpace x Return");
  window.process.send(SIGCONT);
  window.send("mousemove 300 300");
  EXPECT_THAT(desktop.work.names(), testing::ElementsAre("茶壶 é.json", "茶壶 éx.json"));
}

TEST(Window, GoesOnWorkingWhileAnotherCoversIt) {
  const Desktop desktop;
  const std::string one = read_bytes(fixture("sheet-bare.txt"));
  DrivenWindow covered(desktop, desktop.work.write("a.txt", one));
  const ScratchFolder other;
  const Process cover(fmt::format("PATCHLAB_STATE_FILE={} exec {}", other / "state.json", PATCHLAB_PROGRAM));
  ASSERT_TRUE(eventually([&] { return !other.names().empty(); }));
  std::string copies = one;
  for (const int count : {2, 3}) {
    desktop.work.write("a.txt", copies += one);
    ASSERT_TRUE(eventually([&] { return covered.state()["objects"] == count; }));
  }
}

TEST(OwnDisplay, AFrenchLayoutSelectsAllAndTypesDigits) {
  const Desktop desktop;
  // The keyboard that xdotool types on gets a layout only once it has been used.
  ASSERT_EQ(run_shell("xdotool key Pause && setxkbmap fr").status, 0);
  DrivenWindow window(desktop, "");
  window.send("key shift+ampersand");
  EXPECT_EQ(window.view().forward, Vec3(0, 1, 0));
  window.send("key ctrl+s");
  window.send("key End ctrl+a");
  window.enter("pot");
  EXPECT_THAT(desktop.work.names(), testing::ElementsAre("pot.json"));
}

TEST(OwnDisplay, TheSystemsFileDialogIsUsedAndOursIfThatFails) {
  const Desktop desktop;
  desktop.home.write("config/patchlab/settings.json", "{}");
  const auto answer = [&](const std::string& script) {
    std::filesystem::permissions(desktop.home.write("zenity", "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
  };
  const std::string usual_path = platform::environment("PATH").value_or("");
  platform::set_environment("PATH", desktop.home.path().string() + ":" + usual_path);
  platform::set_environment("XDG_CURRENT_DESKTOP", "GNOME");
  DrivenWindow window(desktop, "");
  const auto save_until = [&](const char* key, const std::string& value) {
    window.send("key ctrl+shift+s");
    return eventually([&] { return window.state()[key] == value; });
  };
  answer("echo \"$@\" >" + desktop.home / "asked" + "; echo '" + desktop.work / "my pot" + "'");
  EXPECT_TRUE(save_until("document", "my pot.json"));
  EXPECT_EQ(read_scene(desktop.work / "my pot.json").scene.objects.size(), 32);
  EXPECT_THAT(read_bytes(desktop.home / "asked"), testing::HasSubstr("teapot.json --save --confirm-overwrite"));
  EXPECT_TRUE(save_until("dialog", "Replace the file"));
  window.send("key Escape");

  // As zenity 3.91 does.
  answer("case \"$*\" in *--confirm-overwrite*) exit 255;; esac; echo '" + desktop.work / "newer.json" + "'");
  EXPECT_TRUE(save_until("document", "newer.json"));

  answer("exit 1");
  EXPECT_TRUE(save_until("dialog", ""));
  answer("exec sleep 600");
  window.send("key ctrl+shift+s");
  window.click("Cancel");
  EXPECT_EQ(window.state()["dialog"], "");
  answer("exit 255");
  window.send("key ctrl+shift+s");
  ASSERT_TRUE(eventually([&] { return window.state()["widgets"].contains("@Name"); }));
  window.enter("second");
  EXPECT_THAT(desktop.work.names(), testing::ElementsAre("my pot.json", "newer.json", "second.json"));
  platform::set_environment("PATH", usual_path);
}

}  // namespace
}  // namespace patchlab
