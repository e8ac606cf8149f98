// Written against release 1.1, whose output is program.txt. It uses what that release added to the installed headers.
// Never edit either.
#include <patchlab/io/read.h>
#include <patchlab/io/write.h>
#include <patchlab/scene/lowering.h>
#include <patchlab/scene/scene.h>

#include <cstdio>

using namespace patchlab;

namespace {

// Exhaustive, with no fallback.
const char* symbol(Unit unit) {
  switch (unit) {
    case Unit::none: return "none";
    case Unit::millimetre: return "mm";
    case Unit::centimetre: return "cm";
    case Unit::metre: return "m";
    case Unit::inch: return "in";
  }
  return "";
}

void print(const char* label, const Vec3& p) {
  const Vec3 shown = glm::round(p * 1e5) / 1e5 + 0.0;
  std::printf("%s %.5f %.5f %.5f\n", label, shown.x, shown.y, shown.z);
}

void describe(const char* label, const Scene& scene) {
  const auto& [objects, up, camera, groups, unit] = scene;
  std::printf("%s: %zu objects, %zu groups, unit %s\n", label, objects.size(), groups.size(), symbol(unit));
  int sources = 0;
  int recipes = 0;
  int nested = 0;
  for (const auto& [name, parent, source, recipe] : groups) {
    sources += source ? 1 : 0;
    recipes += recipe ? 1 : 0;
    nested += parent != no_index ? 1 : 0;
  }
  std::printf("  %d sources, %d recipes, %d nested\n", sources, recipes, nested);
  Vec3 sum(0);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    for (const ControlPoint& p : control_points(objects[i].shape)) sum += p.position * (1.0 + 0.01 * i);
  }
  print("  sum", sum);
  std::printf("  last in");
  for (Index g = objects.back().group; g < groups.size(); g = groups[g].parent)
    std::printf(" '%s'", groups[g].name.c_str());
  std::printf("\n");
}

Scene reopened(const Scene& scene) { return parse_scene(scene_text(scene), "saved").scene; }

void edit_files(const std::filesystem::path& folder) {
  for (const char* name : {"assembly.json", "faces.json", "modelled.json", "nurbs.json", "mug.json"}) {
    const Scene scene = read_scene(folder / name).scene;
    describe(name, scene);
    describe("unchanged", reopened(scene));

    Scene edited = scene;
    control_points(edited.objects.back().shape)[0].position.y += 0.125;
    edited.unit = Unit::centimetre;
    describe("edited", reopened(edited));

    Scene ungrouped = scene;
    ungrouped.groups.clear();
    describe("ungrouped", reopened(ungrouped));
  }
}

void build_by_hand() {
  const Spline profile{Basis::catmull_rom,  0, false, false, true, {{{0, 0, 0}}, {{1, 0, 0}}, {{1, 2, 0}}}, {}, {},
                       {false, true, false}};
  const Revolution cup{profile, Axis{}, 360, 0.25, true, false};
  const Scene scene{{Object{cup, "cup", std::nullopt, false, 1}, Object{profile}},
                    UpAxis::y,
                    std::nullopt,
                    {Group{"table"}, Group{"tray", 0}},
                    Unit::inch};
  std::printf("%s", scene_text(scene).c_str());

  const auto& [basis, degree, closed, guide_ends, centripetal, points, tcb, joins, sharp] = profile;
  const auto& [turned, axis, degrees, thickness, round_lips, solid_stem] = cup;
  const auto& [shape, name, color, hidden, group] = scene.objects[0];
  std::printf("%zu sharp, %g thick, in %u\n", sharp.size(), thickness, group);
  std::printf("%zu segments around the wall\n", curves_along_u(cup, 0).size());
  print("corner", evaluate_curve(profile, 0.75).position);
  print("wall", evaluate_surface(cup, {0.9, 0.125}).position);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  build_by_hand();
  edit_files(argv[1]);
  return 0;
}
