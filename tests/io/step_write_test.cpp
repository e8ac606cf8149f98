// What the writer of STEP keeps. tests/cad has OpenCASCADE check its files.
#include "patchlab/geometry/transform.h"
#include "patchlab/io/files.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/scene/uses.h"
#include "support/cad_cases.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class StepWriter : public testing::Test {
 protected:
  InternalScene written_and_read(const InternalScene& scene) {
    warnings = write_internal(scene, folder / "out.step", {}).warnings;
    text = read_bytes(folder / "out.step");
    const LoadedInternal loaded = read_internal(folder / "out.step");
    EXPECT_THAT(loaded.warnings, ElementsAre());
    return loaded.scene;
  }

  int count_of(std::string_view word) const {
    int count = 0;
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
    return count;
  }

  ScratchFolder folder;
  std::vector<std::string> warnings;
  std::string text;
};

TEST_F(StepWriter, EveryCaseKeepsItsClosedForms) {
  for (const std::string& name : tabled_cases(false))
    expect_as_tabled(name, written_and_read(read_internal(cad_case(name)).scene));
}

TEST_F(StepWriter, AnalyticFacesAndEdgesStayAnalytic) {
  for (const auto& [name, type] : {std::pair("small-hole.step", "CYLINDRICAL_SURFACE"),
                                   {"cone-apex-one-loop.step", "CONICAL_SURFACE"},
                                   {"sphere-flat-on-axis.step", "SPHERICAL_SURFACE"},
                                   {"torus-vertex-loop.step", "TOROIDAL_SURFACE"}}) {
    written_and_read(read_internal(cad_case(name)).scene);
    EXPECT_EQ(count_of(type), 1) << name;
    EXPECT_EQ(count_of("B_SPLINE"), 0) << name;
  }
  const std::string plate = cad_case("small-hole.step");
  written_and_read(read_internal(plate).scene);
  EXPECT_EQ(count_of("=PLANE("), 6);
  EXPECT_LT(text.size(), 1.5 * static_cast<double>(std::filesystem::file_size(plate)));
}

TEST_F(StepWriter, LathesAndPrimitivesGoOutAnalytic) {
  const Revolution pencil{Spline{.degree = 1, .points = {{Vec3(0)}, {{1, 0, 0}}, {{1, 3, 0}}, {{0, 5, 0}}}}};
  EXPECT_NEAR(measure(Model(written_and_read(model_of({pencil}).content()))).volume.value(), 3 * pi + 2 * pi / 3, 1e-7);
  for (const char* type : {"=PLANE(", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE"}) EXPECT_GE(count_of(type), 1) << type;
  EXPECT_EQ(count_of("B_SPLINE"), 0);
  for (const char* name : {"sphere", "torus", "flange"}) {
    written_and_read(sample(name).content());
    EXPECT_EQ(count_of("B_SPLINE"), count_of("=PCURVE(")) << name;  // the flange's slanted end has two
  }
}

TEST_F(StepWriter, APartIsWrittenOnceWithTheNamesColoursAndHidingOfItsUses) {
  InternalScene cube = model_of(box_patches({Vec3(0), Vec3(1)})).content();
  for (Item& face : cube.objects) face.color = Color{10, 200, 30};
  InternalScene scene = uses_of(cube, "cube", {Mat4(1), translation({3, 0, 0}), rotation({5, 0, 0}, {1, 2, 3}, 2)});
  scene.groups = {{"Стопка \\ 🔧"}};
  scene.uses[0].hidden = true;
  scene.uses[1] = {0, scene.uses[1].placement, "Pipe 6', left", Color{1, 2, 3}, false, 0};
  scene.uses[2].opacity = 0.25;
  const InternalScene again = written_and_read(scene);
  EXPECT_THAT(warnings, ElementsAre());
  EXPECT_EQ(count_of("MANIFOLD_SOLID_BREP"), 1);
  ASSERT_THAT(use_counts(again), ElementsAre(3));
  for (const Use& use : scene.uses) {
    const auto twin = std::ranges::min_element(
        again.uses, {}, [&](const Use& other) { return glm::distance(other.placement[3], use.placement[3]); });
    EXPECT_TRUE(near(moved(Vec3(1, 2, 3), twin->placement), moved(Vec3(1, 2, 3), use.placement)));
    const Item face = copy_for(*again.parts[0], *twin).objects[0];
    EXPECT_EQ(face.hidden, use.hidden);
    EXPECT_EQ(face.color, use.color.value_or(Color{10, 200, 30}));
    EXPECT_EQ(face.opacity, use.opacity.value_or(1));
    if (use.group != 0) continue;
    EXPECT_EQ(twin->name, use.name);
    EXPECT_EQ(again.groups.at(twin->group).name, scene.groups[0].name);
  }
}

TEST_F(StepWriter, AMirroredOrScaledUseIsAPartOfItsOwn) {
  const Model again(written_and_read(uses_of(sample("flange").content(), "flange", four_placements(100))));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("is written once for each")));
  EXPECT_THAT(use_counts(again.content()), testing::UnorderedElementsAre(2, 1, 1));
  EXPECT_NEAR(measure(again).volume.value(), 11 * flange_volume(), 1e-6 * flange_volume());
}

TEST_F(StepWriter, ANameWithAQuoteComesBack) {
  EXPECT_EQ(own_part_name(written_and_read(read_internal(hard_input("name-with-quote.json")).scene)), "Pipe 6', left");
  EXPECT_THAT(text, HasSubstr("'Pipe 6'', left'"));
}

}  // namespace
}  // namespace patchlab
