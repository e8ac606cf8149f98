// The structure of STEP files: parts, uses, other files, colours and hiding.
#include <fmt/format.h>

#include "patchlab/geometry/transform.h"
#include "patchlab/io/files.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/scene/uses.h"
#include "support/cad_cases.h"
#include "support/shapes.h"
#include "support/step_text.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr Color pure_red{255, 0, 0};
constexpr Color case_green{0, 153, 0};

// Each face as its use shows it.
std::vector<Item> faces_in(const std::string& name) { return flattened(read_internal(cad_case(name)).scene).objects; }

TEST(StepAssembly, APartIsStoredOnceHoweverOftenItIsUsed) {
  const InternalScene scene = read_internal(cad_case("pins-20000.step")).scene;
  EXPECT_THAT(use_counts(scene), ElementsAre(20'000));
  EXPECT_THAT(refusal([] { read_internal(cad_case("billion-uses.step")); }), HasSubstr("limit of 2,000,000 uses"));
}

TEST(StepAssembly, AMappedItemMayMirrorAndScaleAndItsFacesStillPointOutward) {
  const InternalScene scene = read_internal(cad_case("mapped-mirror.step")).scene;
  ASSERT_EQ(scene.uses.size(), 2);
  EXPECT_NE(is_mirroring(scene.uses[0].placement), is_mirroring(scene.uses[1].placement));
  EXPECT_THAT(topology_of(Model(flattened(scene))).flipped, testing::Each(false));

  StepText file;
  const std::string source = file.add("SHAPE_REPRESENTATION('',(" + file.square(2) + "),#3)");
  const std::string map = file.add("REPRESENTATION_MAP(" + file.axes({1, 0, 0}) + "," + source + ")");
  const std::string motion =
      file.add("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$," + file.point({0, 0, 5}) + ",3.,$)");
  const Box bounds = surface_bounds(
      Model(parse_internal(file.text_of({file.add("MAPPED_ITEM(''," + map + "," + motion + ")")}), "f").scene));
  EXPECT_TRUE(near(bounds.min, {-3, 0, 5}, 1e-7));
  EXPECT_TRUE(near(bounds.max, {3, 6, 5}, 1e-7));
}

TEST(StepAssembly, OneUseMayHaveAColourOfItsOwn) {
  for (const char* name : {"colour-of-one-use.step", "colour-by-context.step"}) {
    const std::vector<Item> faces = faces_in(name);
    ASSERT_EQ(faces.size(), 18);
    for (std::size_t k = 0; k < 18; ++k) EXPECT_EQ(faces[k].color, k / 6 == 1 ? pure_red : case_green) << name << k;
    EXPECT_EQ(read_internal(cad_case(name)).scene.parts.size(), 1);
  }
}

TEST(StepAssembly, AFaceTakesTheColourOfWhatHoldsIt) {
  const std::vector<Item> faces = faces_in("colours-on-parents.step");
  ASSERT_EQ(faces.size(), 18);
  for (std::size_t k = 0; k < 18; ++k) {
    const bool is_top = std::ranges::all_of(faces[k].shape.points(), [](const auto& p) { return p.position.z == 10; });
    EXPECT_EQ(faces[k].color,
              (std::array{is_top ? pure_red : case_green, Color{0, 0, 255}, Color{255, 255, 0}}[k / 6]));
  }
}

TEST(StepAssembly, TransparencyAndHidingAreKept) {
  std::multiset<long> percents;
  for (const Item& face : faces_in("transparent-cover.step")) percents.insert(std::lround(100 * face.opacity));
  EXPECT_EQ(percents.count(20), 6);
  EXPECT_EQ(percents.count(100), 6);
  EXPECT_EQ(std::ranges::count_if(faces_in("hidden-part.step"), &Item::hidden), 6);

  StepText file;
  const StepText::Names sheets{file.square(1), file.square(2)};
  file.add("INVISIBILITY((" + file.add("PRESENTATION_LAYER_ASSIGNMENT('draft','',(" + sheets[1] + "))") + "))");
  const Model model(parse_internal(file.text_of(sheets), "f").scene);
  EXPECT_NEAR(measure(model).area, 5, 1e-12);
  EXPECT_NEAR(measure(model.only_visible()).area, 1, 1e-12);
}

TEST(StepAssembly, ACircleOfAssembliesCostsOnlyTheUseThatClosesIt) {
  StepText file;
  const std::array products{file.product("outer", {}), file.product("inner", {}), file.product("a", {file.square(2)})};
  file.use(products[0], products[1], Vec3(0));
  file.use(products[1], products[2], Vec3(0));
  const std::string closing = file.use(products[1], products[0], Vec3(9));
  const LoadedInternal loaded = parse_internal(file.text(), "f");
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("lost the use " + closing)));
  EXPECT_NEAR(measure(Model(loaded.scene)).area, 4, 1e-12);
}

TEST(StepAssembly, APartWithADamagedUnitCostsOnlyThatPart) {
  for (const int uses : {0, 2}) {
    StepText file;
    file.product("before", {file.square(1)});
    const StepText::Product rig = file.product("rig", {file.square(2)});
    const StepText::Product part = file.product("part", {file.square(3)});
    for (int k = 0; k < uses; ++k) file.use(rig, part, Vec3(k));
    const std::string unit =
        file.add("(CONVERSION_BASED_UNIT('odd'," + file.add("LENGTH_MEASURE_WITH_UNIT(1.E99,#1)") + ")LENGTH_UNIT())");
    const std::string context = file.add("(GLOBAL_UNIT_ASSIGNED_CONTEXT((" + unit + ")))");
    std::string text = file.text();
    text.replace(text.find(",#3)", text.find(part.shape + "=")), 3, "," + context);
    const LoadedInternal loaded = parse_internal(text, "f");
    EXPECT_THAT(loaded.warnings, testing::Contains(HasSubstr("past the limit of 1e+30")));
    EXPECT_NEAR(measure(Model(loaded.scene)).area, 1 + 4, 1e-12);
  }
}

TEST(StepAssembly, AssembliesMayNestOnlySoDeep) {
  const auto nested = [](int levels, bool from_the_top) {
    StepText file;
    std::vector<StepText::Product> products;
    for (int k = 0; k <= levels; ++k)
      products.push_back(
          file.product("a", k == (from_the_top ? levels : 0) ? std::vector{file.square(2)} : StepText::Names()));
    if (!from_the_top) std::ranges::reverse(products);
    for (int k = 0; k < levels; ++k) file.use(products[k], products[k + 1], {1, 0, 0});
    return Model(parse_internal(file.text(), "f").scene);
  };
  for (const bool from_the_top : {true, false}) {
    EXPECT_NEAR(surface_bounds(nested(1000, from_the_top)).max.x, 1002, 1e-6);
    EXPECT_THAT(refusal([&] { nested(1100, from_the_top); }), HasSubstr("limit of 1,024 levels"));
  }
}

class StepReferences : public testing::Test {
 protected:
  // A square of side 1, and two uses of the part in that file.
  static std::string referring_to(const std::string& name) {
    StepText file;
    const StepText::Product rig = file.product("rig", {file.square(1)});
    const StepText::Product part = file.external(name);
    for (const double x : {20, 40}) file.use(rig, part, {x, 0, 0});
    return file.text();
  }

  LoadedInternal opened(const std::string& name) {
    std::filesystem::create_directories(folder / "top/below");
    for (const char* place : {"cube.stp", "top/below/cube.stp"}) folder.write(place, read_bytes(cad_case("cube.step")));
    return read_internal(folder.write("top/rig.stp", referring_to(name)));
  }

  ScratchFolder folder;
};

TEST_F(StepReferences, AreFollowedThroughFilesAtOrBelowTheFolder) {
  const LoadedInternal direct = opened("below/cube.stp");
  EXPECT_THAT(direct.warnings, ElementsAre());
  EXPECT_NEAR(measure(Model(direct.scene)).area, 1 + 2 * 600, 1e-9);
  folder.write("top/below/pair.stp", referring_to("cube.stp"));
  const Model twice(opened("below/pair.stp").scene);
  EXPECT_NEAR(measure(twice).area, 1 + 2 * (1 + 2 * 600), 1e-9);
  EXPECT_NEAR(surface_bounds(twice).max.x, 90, 1e-6);
}

TEST_F(StepReferences, MayGoThroughADocumentThatIsItselfAProduct) {
  folder.write("cube.stp", read_bytes(cad_case("cube.step")));
  StepText file;
  const StepText::Product rig = file.product("rig", {});
  const StepText::Product part = file.product("part", {});
  for (const double x : {0, 20}) file.use(rig, part, {x, 0, 0});
  const std::string document = file.add("DOCUMENT('','',$,$)");
  const std::string version = file.add("PRODUCT_DEFINITION_FORMATION('','',$)");
  file.add("APPLIED_DOCUMENT_REFERENCE(" + document + ",'',(" + part.definition + "))");
  file.add("DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$," + document + "," + version + ")");
  file.add("PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('',''," + version + ",$,(" +
           file.add("DOCUMENT_FILE('cube.stp','',$,$,'',$)") + "))");
  EXPECT_THAT(use_counts(read_internal(folder.write("rig.stp", file.text())).scene), ElementsAre(2));
}

TEST_F(StepReferences, AnyOtherCostsItsPartAndAWarning) {
  for (const auto& [name, cause] : {std::pair<std::string, const char*>("../cube.stp", "not at or below the folder"),
                                    {"absent.stp", "lost the part in 'absent.stp'"},
                                    {"rig.stp", "it refers to itself"}}) {
    const LoadedInternal loaded = opened(name);
    EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr(cause)));
    EXPECT_NEAR(measure(Model(loaded.scene)).area, 1, 1e-9) << name;
  }
}

}  // namespace
}  // namespace patchlab
