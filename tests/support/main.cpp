#include <gmock/gmock.h>

#include "patchlab/platform/program.h"

int main(int argc, char** argv) {
  using patchlab::platform::set_environment;
  patchlab::platform::start_program(argc, argv);
  testing::InitGoogleMock(&argc, argv);
  if (!patchlab::platform::environment("RC_PARAMS"))
    set_environment("RC_PARAMS", "seed=20260 max_success=200");  // so that a failure repeats
  if (argc > 1 && std::string_view(argv[1]) == "--hold-mesa-to-4.1") {
    set_environment("MESA_GL_VERSION_OVERRIDE", "4.1");
    set_environment("MESA_GLSL_VERSION_OVERRIDE", "410");
  }
  return RUN_ALL_TESTS();
}
