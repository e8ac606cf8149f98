// What the uses of one part cost, beside that part alone.
#include "patchlab/io/samples.h"
#include "patchlab/io/write_internal.h"
#include "programs.h"

namespace patchlab::bench {
namespace {

constexpr int most_levels = 6;
// Beyond this, a software rasteriser takes minutes for a picture.
constexpr int most_levels_drawn = 4;

// The median milliseconds, and the peak megabytes.
Vec2 cost_of(const Programs& programs, const std::string& arguments) {
  Vec2 cost(0);
  const std::string command = programs.patchlab() + ' ' + arguments;
  cost.x = median_times(3, {[&](int) { cost.y = programs.must_run(command).megabytes; }})[0];
  return cost;
}

}  // namespace

void measure_uses(const std::string& program, const std::vector<std::string>& names) {
  const Programs programs(std::filesystem::absolute(program).parent_path());
  const std::filesystem::path part = names.empty() ? programs.folder.path("flange.step") : names[0].c_str();
  if (names.empty()) write_internal(load_sample("flange").scene, part, {});
  fmt::print("\nNested uses of {}, with the default flags\n\n", part.filename().string());
  fmt::print("| Uses | info, ms | Of one use's | MB | render, ms | MB |\n|--:|--:|--:|--:|--:|--:|\n");
  const std::string file = programs.scratch("nested.step");
  double one_use = 0;
  for (int levels = 0; levels <= most_levels; levels += 2) {
    programs.must_run(fmt::format("{} nest {} {} {}", programs.occt(), quoted_path(part), levels, file));
    const Vec2 info = cost_of(programs, "info " + file);
    if (levels == 0) one_use = info.x;
    std::string drawn = "| ";
    if (levels <= most_levels_drawn) {
      const Vec2 render = cost_of(programs, fmt::format("render {} -o {}", file, programs.scratch("a.png")));
      drawn = fmt::format("{:.0f} | {:.0f}", render.x, render.y);
    }
    fmt::print("| {:.0f} | {:.0f} | {:.1f}x | {:.0f} | {} |\n", std::pow(10, levels), info.x, info.x / one_use, info.y,
               drawn);
  }
}

}  // namespace patchlab::bench
