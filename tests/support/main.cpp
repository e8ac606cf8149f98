#include <gmock/gmock.h>

#include <cstdlib>

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  ::setenv("RC_PARAMS", "seed=20260 max_success=200", 0);  // so that a failure repeats
  if (argc > 1 && std::string_view(argv[1]) == "--hold-mesa-to-4.1") {
    ::setenv("MESA_GL_VERSION_OVERRIDE", "4.1", 1);
    ::setenv("MESA_GLSL_VERSION_OVERRIDE", "410", 1);
  }
  return RUN_ALL_TESTS();
}
