// How PatchLab treats its CAD helper, with a stand-in for it.
#include <future>

#include "patchlab/io/cad/process.h"
#include "patchlab/io/files.h"
#include "patchlab/platform/program.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::HasSubstr;

class Helper : public testing::Test {
 protected:
  void TearDown() override { platform::set_environment("PATCHLAB_CAD", ""); }

  static std::string stand_in(const std::string& script) {
    platform::set_environment("STAND_IN", script);
    platform::set_environment("PATCHLAB_CAD", STAND_IN);
    return STAND_IN;
  }

  std::string fault_with(const std::string& script) {
    stand_in(script);
    return refusal([&] { read_scene(file, {"step-occt"}); });
  }

  ScratchFolder folder;
  std::string file =
      folder.write("part.step", "ISO-10303-21;\nDATA;\n#1=A(#12);\n  #12 = B();\nENDSEC;\nEND-ISO-10303-21;\n");
};

TEST_F(Helper, IfMissingIsNamedWithWhatBuildsIt) {
  platform::set_environment("PATCHLAB_CAD", folder / "absent");
  EXPECT_THAT(refusal([&] { read_scene(file, {"step-occt"}); }),
              testing::ContainsRegex("part.step: .*absent.*OpenCASCADE"));
  EXPECT_THAT(refusal([&] { read_scene(fixture("cad-cases/comments.igs")); }),
              testing::ContainsRegex("comments.igs: .*absent.*OpenCASCADE"));
}

TEST_F(Helper, ItsCrashOrNonsenseIsAnErrorThatNamesTheFile) {
  EXPECT_THAT(fault_with("crash"), HasSubstr("part.step: patchlab-cad crashed"));
  EXPECT_THAT(fault_with("exit 3"), HasSubstr("part.step: patchlab-cad failed with status 3"));
  for (const char* script : {"", "say hello\n", "say result 99\nshort\n"})
    EXPECT_THAT(fault_with(script), HasSubstr("part.step: the reply of patchlab-cad is cut short or garbled"));
  EXPECT_THAT(fault_with("say result 2\n{}"), HasSubstr("part.step: the reply of patchlab-cad cannot be used"));
}

TEST_F(Helper, ItsMessagesGetTheLineOfTheirEntity) {
  EXPECT_THAT(fault_with("say error #12 bad\n"), testing::EndsWith("part.step:4:3: bad"));
  EXPECT_THAT(fault_with("say error L3 bad\n"), testing::EndsWith("part.step:3: bad"));
}

TEST_F(Helper, ThatHangsIsStopped) {
  for (const char* script : {"hang", "close|hang"})
    EXPECT_THAT(refusal([&] { run_process(stand_in(script), {}, std::chrono::milliseconds(200), nullptr); }),
                HasSubstr("no progress"));
}

TEST_F(Helper, ReportsProgressAndCanBeCancelled) {
  stand_in("say progress 0.25\n|hang");
  ReadProgress progress;
  std::future<LoadedScene> reading = std::async(std::launch::async, [&] {
    return read_scene(file, {"step-occt", &progress});
  });
  while (progress.share == 0 && reading.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
  }
  EXPECT_EQ(progress.share, 0.25);
  progress.cancel = true;
  EXPECT_THROW(reading.get(), Cancelled);
}

TEST_F(Helper, GetsFileNamesAsTheyAre) {
  file = folder.write("-a $(b) 'c' 茶; e.step", read_bytes(file));
  EXPECT_THAT(fault_with("say error - |arguments|say \n"), HasSubstr("<" + file + ">"));
  const std::array<std::string, 4> awkward{"a \"b\" c", "", "ends\\", "\\\\\"%PATH%"};
  EXPECT_EQ(run_process(stand_in("arguments"), awkward, std::chrono::minutes(1), nullptr),
            "<a \"b\" c><><ends\\><\\\\\"%PATH%>");
}

TEST_F(Helper, IsNotStartedForAFileThatIsCutShort) {
  file = folder.write("cut.step", "ISO-10303-21;\nDATA;\n#1=A(");
  EXPECT_THAT(fault_with("exit 3"), HasSubstr("cut.step:3:6: this STEP file is cut short"));
}

}  // namespace
}  // namespace patchlab
