// OpenCASCADE, as PatchLab's helper and as a program of its own that makes and checks files.
#pragma once

#include <fmt/format.h>

#include "patchlab/io/write_internal.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {

class Cad : public testing::Test {
 protected:
  static void SetUpTestSuite() { ::setenv("PATCHLAB_CAD", PATCHLAB_CAD_PROGRAM, 1); }

  std::string made(const std::string& name, const std::string& extension = ".step") {
    std::string path = folder / (name + extension);
    EXPECT_EQ(run_shell(fmt::format("cd {} && {} sample {} {}", folder.path().string(), OCCT_TOOL, name, path)).status,
              0);
    return path;
  }

  // OpenCASCADE's own count of solids, whether it finds them valid, and their volume.
  std::tuple<int, bool, double> exported(const Scene& scene) { return exported(from_public(scene)); }

  std::tuple<int, bool, double> exported(const InternalScene& scene) {
    write_internal(scene, folder / "out.step", {});
    std::tuple<int, bool, double> found;
    std::istringstream(run_shell(fmt::format("{} check {}", OCCT_TOOL, folder / "out.step")).out) >>
        std::get<0>(found) >> std::get<1>(found) >> std::get<2>(found);
    return found;
  }

  ScratchFolder folder;
};

}  // namespace patchlab
