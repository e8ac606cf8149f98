// Prints the middle of the first surface in a file.
#include <patchlab/io/read.h>
#include <patchlab/io/write.h>
#include <patchlab/scene/lowering.h>

#include <cstdio>

int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  const patchlab::Scene scene = patchlab::read_scene(argv[1]).scene;
  const patchlab::Vec3 p = patchlab::evaluate_surface(scene.objects.at(0).shape, {0.5, 0.5}).position;
  std::printf("%.4f %.4f %.4f\n", p.x + 0.0, p.y, p.z);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
