// measures SCENE [COPY]: times the area and the volume. measures.py builds it against this tree and against 1.1.0.
//
// For each line of input it prints the milliseconds of CPU and of wall time, without the search for seams, and the
// area. With COPY it only saves the scene there, in a version that both read.
#include <chrono>
#include <ctime>
#include <iomanip>
#include <iostream>

#include "patchlab/io/read.h"
#include "patchlab/io/write.h"

#if __has_include("patchlab/model/measures.h")
#include "patchlab/model/measures.h"
#else
#include "patchlab/model/analysis/measures.h"
#endif

namespace {

using namespace patchlab;

Vec2 now() {
  const std::chrono::duration<double, std::milli> wall = std::chrono::steady_clock::now().time_since_epoch();
  return {1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC, wall.count()};
}

template <class AnyModel>
void time_measures(const AnyModel& model) {
  const Vec2 start = now();
  const auto seams = find_seams(model, model.weld_tolerance());
  const Vec2 found = now();
  constexpr bool takes_seams = requires { measure(model, seams); };
  double area = 0;
  if constexpr (takes_seams) {
    area = measure(model, seams).area;
  } else {
    area = measure(model).area;
  }
  const Vec2 taken = now() - found - (takes_seams ? Vec2(0) : found - start);
  std::cout << std::setprecision(12) << taken.x << ' ' << taken.y << ' ' << area << '\n' << std::flush;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const Scene scene = read_scene(words.at(0)).scene;
  if (words.size() > 1) write_scene(scene, words[1]);
  for (std::string line; words.size() == 1 && std::getline(std::cin, line);) time_measures(Model(scene));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
