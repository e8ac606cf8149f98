#include "patchlab/io/read.h"

#include <fmt/format.h>

#include <regex>

#include "patchlab/io/files.h"
#include "patchlab/model/analysis/measures.h"
#include "support/shapes.h"
#include "support/system.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

// What every sheet* fixture holds.
Patch fixture_sheet() {
  Patch patch{3, 3, {}};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < 4; ++i) patch.points.emplace_back(0.5 * i, -0.25 * j, 0.125 * i * j + 0.5 * i * i, 1);
  }
  return patch;
}

std::vector<std::pair<std::string, std::string>> sheet_files() {
  return {{"sheet.bpt", "bpt"},
          {"sheet-sizes.bpt", "bpt"},
          {"sheet-newell", "newell"},
          {"sheet-vertices-first.txt", "newell"},
          {"sheet-course.bez", "indexed-course"},
          {"sheet.bzs", "indexed-course"},
          {"sheet-cs184.bez", "cs184"},
          {"sheet-bare.txt", "bare-points"},
          {"sheet.bv", "bv"},
          {"sheet-oogl.bez", "oogl"},
          {"sheet.obj", "obj"},
          {"sheet-mit.txt", "mit-spline"}};
}

std::string replaced(const std::string& text, const char* pattern, const char* by) {
  return std::regex_replace(text, std::regex(pattern), by);
}

std::string widened(const std::string& text, std::string mark, bool big_endian) {
  for (const char c : text) mark += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return mark;
}

double area_of(const Scene& scene) { return measure(Model(scene)).area; }

std::string fault_in(const std::string& text) {
  return refusal([&] { parse_scene(text, "f"); });
}

TEST(Reading, EveryFormatIsDetectedByContentAlone) {
  for (const auto& [name, format] : sheet_files()) {
    for (const std::string& forced : {std::string(), format}) {
      const LoadedScene loaded = parse_scene(read_bytes(fixture(name)), "no-extension", {forced});
      EXPECT_EQ(loaded.format, format) << name;
      ASSERT_EQ(loaded.scene.objects.size(), 1) << name;
      EXPECT_EQ(to_patch(std::get<Net>(loaded.scene.objects[0].shape)), fixture_sheet()) << name;
    }
  }
}

TEST(Reading, FilesAsPeopleSaveThemGiveTheCleanResult) {
  for (const auto& [name, format] : sheet_files()) {
    const std::string text = read_bytes(fixture(name));
    std::string upper = text;
    for (char& c : upper) c = static_cast<char>(std::toupper(c));
    const std::string with_semicolons = replaced(text, "(\\d)(, ?| +)(?=[-\\d])", "$1;");
    for (const std::string& variant : {"\xEF\xBB\xBF" + text,
                                       widened(text, "\xFF\xFE", false),
                                       widened(text, "\xFE\xFF", true),
                                       widened(text, "", false),
                                       "# caf\xE9\n" + text,
                                       replaced(text, "\n", "\r\n"),
                                       replaced(text, "\n", "\r"),
                                       replaced(text, " ", "\t"),
                                       replaced(text, "([^\\\\])\n", "$1\n\n"),
                                       replaced(text, " ", "\u00A0"),
                                       replaced(text, "-(?=\\d)", "\u2212"),
                                       text + "\x1A",
                                       "My teapot, second try\n" + text,
                                       "List of patches\n" + text,
                                       "1975 Newell teapot\n" + text,
                                       upper,
                                       text.substr(0, text.size() - 1),
                                       replaced(text, "\\b0\\.5", ".5"),
                                       replaced(text, "0\\.25", "2.5e-001"),
                                       with_semicolons,
                                       replaced(with_semicolons, "\\.", ",")}) {
      SCOPED_TRACE(name + ":\n" + variant.substr(0, 150));
      Scene scene;
      ASSERT_EQ(refusal([&] { scene = parse_scene(variant, "FILE.TXT").scene; }), "");
      ASSERT_EQ(scene.objects.size(), 1);
      EXPECT_EQ(to_patch(std::get<Net>(scene.objects[0].shape)), fixture_sheet());
    }
  }
}

TEST(Reading, BezierViewKindsLowerExactlyAndKeepTheirGroups) {
  const LoadedScene loaded = read_scene(fixture("kinds.bv"));
  EXPECT_NEAR(area_of(loaded.scene), 4 + 3 + 1 + pi + 1, 1e-7);  // square, two triangles, half a cylinder, square
  EXPECT_EQ(loaded.scene.objects[0].name, "square");
  EXPECT_EQ(loaded.scene.objects[1].name, "triangle");
  EXPECT_NE(loaded.scene.objects[0].color, loaded.scene.objects[1].color);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("normals")));
}

TEST(Reading, SplinesAndRevolutionsHaveTheirClosedFormAreas) {
  const LoadedScene nurbs = read_scene(fixture("cylinder.obj"));
  EXPECT_NEAR(area_of(nurbs.scene), 3 * pi, 1e-7);
  EXPECT_THAT(nurbs.warnings, ElementsAre(HasSubstr(":17:1: skipped trim")));
  const LoadedScene swept = read_scene(fixture("tube.swp"));
  EXPECT_NEAR(area_of(swept.scene), 6 * pi + 3 * pi, 1e-7);  // the tube, and the hose
  EXPECT_THAT(swept.warnings, ElementsAre());
  EXPECT_NEAR(area_of(read_scene(fixture("tube-mit.txt")).scene), 6 * pi, 1e-7);
}

// Files of version 1 must open like this in every later release.
TEST(Reading, AVersionOneSceneWithEveryField) {
  const LoadedScene loaded = read_scene(fixture("scene-v1.json"));
  const auto flat = [](std::initializer_list<Vec2> points) {
    std::vector<ControlPoint> result;
    for (const Vec2& p : points) result.push_back({{p, 0}});
    return result;
  };
  const Net net{2, 1, {{{0, 0, 0}}, {{1, 0, 0.1}}, {{2, 0, 0}, 2}, {{0, 1, 0}}, {{0, 0, 1}, 0}, {{2, 1, 0}}}};
  const Spline chain{.degree = 2,
                     .closed = true,
                     .points = flat({{0, 0}, {1, 0}, {1, 1}, {1, 2}, {0, 2}, {-1, 0}}),
                     .joins = {Join::g1, Join::c1, Join::corner}};
  const Spline centripetal{.basis = Basis::catmull_rom, .centripetal = true, .points = flat({{0, 0}, {1, 2}, {3, 2}})};
  const Spline tcb{.basis = Basis::tcb,
                   .guide_ends = true,
                   .points = flat({{0, 0}, {1, 2}, {3, 2}, {4, 0}}),
                   .tcb = {{}, {0.5, 0, 0}, {0, -1, 0}, {0, 0, 0.25}}};
  const Revolution turn{{.basis = Basis::bspline, .points = {{{0, 0, 0}}, {{1, 0, 1}}, {{2, 0, 2}}, {{1, 0, 3}}}},
                        {{1, 2, 3}, {0, 0, 2}},
                        -90};
  const Scene expected{{{net, "sheet \"é\"", Color{10, 128, 255}, true}, {chain}, {centripetal}, {tcb}, {turn}},
                       UpAxis::z,
                       Camera{{4, -8, 5}, {0.25, 0, 1}, {0, 0, 1}, 40, true}};
  EXPECT_EQ(loaded.scene, expected);
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
}

TEST(Reading, AWrongCountLoadsWhatIsThereAndWarns) {
  for (const char* count : {"3", "999999999999"}) {
    const LoadedScene loaded = parse_scene(count + read_bytes(fixture("sheet-cs184.bez")).substr(1), "f");
    EXPECT_EQ(loaded.scene.objects.size(), 1);
    EXPECT_THAT(loaded.warnings, ElementsAre(StartsWith(std::string("f:1:1: the count says ") + count)));
  }
}

TEST(Reading, FaultsNameTheirLineColumnAndCause) {
  const std::string start = "1\n1 1\n0 0 0\n1 0 0\n";
  EXPECT_THAT(fault_in(start + "0 1 nan\n1 1 0\n"), StartsWith("f:5:5: "));
  EXPECT_THAT(fault_in(start + "0 1 0\n1 1e999 0\n"), StartsWith("f:6:3: "));
  EXPECT_THAT(fault_in(start + "0 1.2.3 0\n1 1 0\n"), testing::AllOf(StartsWith("f:5:3: "), HasSubstr("1.2.3")));
  EXPECT_THAT(fault_in(start + "0 1 0\n"), HasSubstr("3 of this patch's 4 points"));
  EXPECT_THAT(fault_in("1\n41 1\n0 0 0\n"), HasSubstr("limit of 40"));
  EXPECT_THAT(fault_in(replaced(read_bytes(fixture("sheet-newell")), "16,15", "17,15")),
              StartsWith("f:2:1: vertex index 17 is out of range"));
  EXPECT_THAT(fault_in("BEZ114\n0 0 0 1\n1 0 0 -1\n0 1 0 1\n1 1 0 1\n"), HasSubstr("denominator"));
  EXPECT_THAT(fault_in(R"({"objects": [{"type": "blob"}], "patchlab": 4})"), HasSubstr("version 4 is newer"));
  EXPECT_THAT(
      fault_in("{\"patchlab\": 1,\n \"objects\": [{\"type\": \"patch\", \"degree\": [1, 1], \"points\": [[0, 0]]}]}"),
      StartsWith("f:2:14: "));
  EXPECT_THAT(fault_in("{\"a\": " + std::string(100, '[')), HasSubstr("64"));
  EXPECT_THAT(fault_in(""), HasSubstr("empty"));
  EXPECT_THAT(fault_in(replaced(read_bytes(fixture("sheet-newell")), "\\.", ",")), HasSubstr("decimal commas"));
}

TEST(Reading, OtherFormatsAreRefusedByName) {
  EXPECT_THAT(fault_in("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), HasSubstr("polygon-only OBJ"));
  EXPECT_THAT(fault_in("ISO-10303-21;\nHEADER;\n"), HasSubstr("STEP"));
  EXPECT_THAT(fault_in(std::string(72, ' ') + "S0000001\n1H,,1H;\n"), HasSubstr("IGES"));
  EXPECT_THAT(fault_in("##RenderMan RIB\nWorldBegin\nWorldEnd\n"), HasSubstr("RIB"));
  EXPECT_THAT(fault_in("#version 3.7;\nbicubic_patch { type 1 }\n"), HasSubstr("POV-Ray"));
}

TEST(Reading, AFileThatOnlyLooksTooLargeIsReadWhole) {
  std::string text;
  for (int i = 0; i < 1500; ++i) text += "1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";
  const std::size_t patch_bytes = text.size() / 1500;
  EXPECT_EQ(parse_scene(text + std::string(2'000'000 * patch_bytes, '\n'), "f").scene.objects.size(), 1500);
  EXPECT_THAT(fault_in("2000001\n" + text + std::string(2'000'000 * patch_bytes, '\n')),
              HasSubstr("limit of 2,000,000"));
}

TEST(Reading, CanBeCancelled) {
  ReadProgress progress;
  progress.cancel = true;
  EXPECT_THROW(read_scene(fixture("sheet.bpt"), {"", &progress}), Cancelled);
}

TEST(Corpus, GivesItsCountsAreasAndBounds) {
  if (corpus_files().empty()) GTEST_SKIP() << no_corpus;
  for (const CorpusFile& file : corpus_files()) {
    SCOPED_TRACE(file.path);
    const Model model(read_scene(file.path).scene);
    EXPECT_TRUE(file.patches == 0 || static_cast<int>(model.patch_count()) == file.patches);
    EXPECT_NEAR(area_of(model.scene()), file.area, 1e-3 * file.area);
    EXPECT_TRUE(near(surface_bounds(model).min, file.bounds.min, 1e-3 * file.bounds.diagonal()));
    EXPECT_TRUE(near(surface_bounds(model).max, file.bounds.max, 1e-3 * file.bounds.diagonal()));
  }
}

TEST(Reading, RowsOfFourColumnsAreNeverTakenForBicubicPatches) {
  const std::string rows = read_bytes(hard_input("four-columns.txt"));
  for (const std::string& text : {rows, "4\n" + rows, "3 3\n" + rows, "1\n2 2\n" + rows,
                                  replaced(rows, " 1\n", " 0.5\n"), replaced(rows, "1\n(\\d.*)\n(\\d)", "1 $1 $2")})
    EXPECT_THAT(fault_in(text), HasSubstr("four columns")) << text;
  EXPECT_EQ(parse_scene("BEZ224\n" + rows, "f").scene.objects.size(), 4);
  EXPECT_THAT(parse_scene("BEZ333\n" + rows, "f").warnings, ElementsAre(HasSubstr("four columns")));
  EXPECT_EQ(parse_scene("3\n" + rows, "f").format, "cs184");  // the count says that they are
}

TEST(Reading, OneBadObjectIsSkippedExceptInASceneFile) {
  const std::string good = "1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";
  std::string indexed = read_bytes(fixture("sheet-newell"));
  indexed = "2\n99,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1" + indexed.substr(indexed.find('\n'));
  for (const std::string& text :
       {"2\n" + replaced(good, "0 1 0", "0 nan 0") + good, indexed, replaced(indexed, "\n99,", "\n0,"),
        "2\n" + replaced(good, "0 1 0", "0 1 -1.#IND00") + good, "2\n" + good + replaced(good, "0 1 0", "1.#QNAN0 1 0"),
        std::string("INST transforms { TLIST nan 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 2 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 }"
                    "geom { BEZ113 0 0 0 1 0 0 0 1 0 1 1 0 }"),
        std::string("8 1 1 0 0 0 1 1 0 0 -1 0 1 0 1 1 1 0 1\n5\n") + good,
        std::string("BEZ114\n0 0 0 1 1 0 0 -1 0 1 0 1 1 1 0 1\n0 0 0 1 1 0 0 1 0 1 0 1 1 1 0 1"),
        std::string("bez2 a 1 2 [0 0] [1 1]\nbez2 b 1 4 [0 0] [1 1] [2 1] [3 0]")}) {
    const LoadedScene loaded = parse_scene(text, "f", {text[0] == '8' ? "bv" : ""});
    EXPECT_EQ(loaded.scene.objects.size(), 1) << text;
    EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("skipped the "))) << text;
  }
  EXPECT_THAT(fault_in(R"({"patchlab": 1, "objects": [{"type": "curve", "points": [[0, 0], [1, 1]]},
                           {"type": "curve", "points": [[0, 0]]}]})"),
              HasSubstr("object 1: "));
}

TEST(Reading, ABezierViewGroupsNameIsTheRestOfItsLine) {
  const std::string record = "5 1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";
  for (const std::string name : {"wing", "left wing 2", "part 5", "Bi 3 patches, level 4", "cap 0.5 1"}) {
    for (const char* between : {"\n", " "}) {
      const Scene scene = parse_scene(fmt::format("Group 3 {0}{1}{2}{2}", name, between, record), "f").scene;
      ASSERT_EQ(scene.objects.size(), 2) << name;
      EXPECT_EQ(scene.objects[1].name, replaced(name, ",", ""));
    }
  }
}

}  // namespace
}  // namespace patchlab
