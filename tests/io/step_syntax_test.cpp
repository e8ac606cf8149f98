// The text of a STEP file, however it is written, packed or damaged.
#include <fmt/format.h>

#include <regex>

#include "patchlab/io/files.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/topology/sewing.h"
#include "patchlab/platform/program.h"
#include "patchlab/scene/uses.h"
#include "support/cad_cases.h"
#include "support/shapes.h"
#include "support/step_text.h"

namespace patchlab {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// With no helper to fall back on.
class StepSyntax : public testing::Test {
 protected:
  void SetUp() override { platform::set_environment("PATCHLAB_CAD", folder / "absent"); }
  void TearDown() override { platform::set_environment("PATCHLAB_CAD", ""); }

  static LoadedInternal parsed(const std::string& bytes) { return parse_internal(bytes, "f"); }
  static double area_in(const LoadedInternal& loaded) { return measure(Model(loaded.scene)).area; }
  static std::string fault_in(const std::string& bytes) {
    return refusal([&] { parsed(bytes); });
  }

  ScratchFolder folder;
  std::string cube = read_bytes(cad_case("cube.step"));
};

TEST_F(StepSyntax, LineEndsBlanksCommentsAndEncodingsMeanNothing) {
  const auto with = [&](const char* from, const char* to) { return std::regex_replace(cube, std::regex(from), to); };
  std::string wide = "\xFF\xFE";
  for (const char c : cube) (wide += c) += '\0';
  const std::vector<std::string> ways{"\xEF\xBB\xBF" + cube,
                                      wide,
                                      with("\n", "\r\n"),
                                      with("\n", "\r"),
                                      with("\n", ""),
                                      with("(.{7})", "$1\n"),
                                      with("([=,])", " $1\t/* #1=A('); */ "),
                                      with("#([0-9]+)", "$&00000000000"),
                                      with("10\\.,", "+1.0e+001,"),
                                      with("10\\.,", "10,"),
                                      "/* made by\nsome program */\n" + cube + "\x1A" + std::string(99, '\0'),
                                      replaced_once(cube, "#100=", "ENDSEC;\nDATA;\n#100="),
                                      replaced_once(cube, "'part','part'", "'6' pipe','a;b)#1'")};
  for (std::size_t k = 0; k < ways.size(); ++k) {
    const LoadedInternal loaded = parsed(ways[k]);
    EXPECT_EQ(loaded.format, "step") << k;
    EXPECT_THAT(loaded.warnings, IsEmpty()) << k;
    EXPECT_NEAR(area_in(loaded), 600, 1e-9) << k;
  }
}

TEST_F(StepSyntax, NamesComeInAnyScript) {
  const auto names_in = [](const InternalScene& scene) {
    std::vector<std::string> names;
    for (const ListedPart& part : list_parts(scene)) names.push_back(part.name);
    return names;
  };
  EXPECT_THAT(names_in(read_internal(cad_case("names.step")).scene),
              ElementsAre("Tür", "Вал", "齿轮", "Café", "轴承", "it's", "🔧", "Köln"));
  EXPECT_THAT(read_internal(cad_case("names-latin1.step")).warnings, IsEmpty());
  EXPECT_THAT(read_internal(cad_case("names-gbk.step")).warnings, ElementsAre(HasSubstr("some names are garbled")));
}

TEST_F(StepSyntax, TwoFilesJoinedInOneBothOpen) {
  const std::string ball = read_bytes(cad_case("sphere-vertex-loop.step"));
  const LoadedInternal both = parsed(cube + ball);
  EXPECT_THAT(both.warnings, IsEmpty());
  EXPECT_NEAR(area_in(both), 600 + 100 * pi, 1e-6);
  const std::string packed = read_bytes(cad_case("cube-gzip.stpZ"));
  EXPECT_NEAR(area_in(parsed(packed + packed)), 1200, 1e-6);
  EXPECT_THAT(parsed(cube + ball.substr(0, 900)).warnings, testing::Contains(HasSubstr("joined here is cut short")));
}

TEST_F(StepSyntax, ADamagedEntityCostsOnlyTheFaceThatNeedsIt) {
  // The plane of the last face is #155, in line 162.
  for (const auto& [plane, cause] : {std::pair("#155=PLANE('',#154 #1);", "#155 is damaged"),
                                     {"#155=PLANE('',#999);", "#155 refers to #999, which is not in the file"},
                                     {"#155=PLANE('',#151);", "#151 is not a placement"},
                                     {"#155=OFFSET_SURFACE('',#155,1.,.F.);", "#155 is defined by itself"},
                                     {"#155=ODD_SURFACE('',#154);", "does not know, 'ODD_SURFACE'"}}) {
    const LoadedInternal loaded = parsed(replaced_once(cube, "#155=PLANE('',#154);", plane));
    EXPECT_THAT(loaded.warnings, testing::Contains(AllOf(HasSubstr("f:163:1: lost the face #156"), HasSubstr(cause))));
    EXPECT_NEAR(area_in(loaded), 500, 1e-9) << plane;
  }
}

TEST_F(StepSyntax, AFaceWithABrokenLoopIsNamed) {
  const LoadedInternal empty =
      parsed(replaced_once(cube, "(#45,#46,#47,#48)",
                           "(#45,#46,#900,#901));"
                           "#900=ORIENTED_EDGE('',*,*,#34,.F.);#901=ORIENTED_EDGE('',*,*,#29,.F."));
  EXPECT_THAT(empty.warnings, ElementsAre(HasSubstr("its loops enclose nothing")));
  EXPECT_NEAR(area_in(empty), 500, 1e-9);
  const LoadedInternal open = parsed(replaced_once(cube, "(#45,#46,#47,#48)", "(#45,#46,#47)"));
  EXPECT_THAT(open.warnings, ElementsAre(HasSubstr("lacks an edge")));
  EXPECT_NEAR(area_in(open), 600, 1e-9);
  // This loop has a coedge on a patch that it leaves out.
  const LoadedInternal crossed =
      parsed(replaced_once(cube, "#48=ORIENTED_EDGE('',*,*,#44", "#48=ORIENTED_EDGE('',*,*,#34"));
  EXPECT_THAT(crossed.warnings, ElementsAre(HasSubstr("lacks an edge")));
  EXPECT_EQ(measure(Model(crossed.scene)).solids, 0);
}

TEST_F(StepSyntax, ACornerThatLiesFarAwayDoesNotMultiplyTheEdgesParts) {
  std::string text = read_bytes(cad_case("small-hole.step"));
  text = replaced_once(text, "#55=CARTESIAN_POINT('',(0.,", "#55=CARTESIAN_POINT('',(4294967296.,");
  const Model model(parsed(replaced_once(text, "#46=VERTEX_POINT", "#46=VECTOR")).scene);
  for (const Coedge& coedge : model.sewing().coedges()) EXPECT_LT(coedge.part_count(), 5000);
}

TEST_F(StepSyntax, FaultsThatCostNothingGetNoWarning) {
  std::string text = replaced_once(cube, "FILE_NAME('case','',(''),(''),'','','');", "FILE_NAME('case',,);");
  text = replaced_once(text, "PRODUCT_CONTEXT('',#1,'mechanical')", "PRODUCT_CONTEXT(.ODD.,#9999)");
  text = replaced_once(text, "#143,.T.)", "#143,.T.,'one too many')");
  EXPECT_THAT(parsed(text).warnings, IsEmpty());
}

TEST_F(StepSyntax, WhatIsNotShownIsCounted) {
  const std::string extra =
      "#900=DIMENSIONAL_SIZE($,'');#901=DIMENSIONAL_LOCATION('','',$,$);#902=FLATNESS_TOLERANCE('','',$,$);\n#1=";
  EXPECT_THAT(parsed(replaced_once(cube, "#1=", extra)).warnings,
              ElementsAre("f: 2 dimensions are not shown", "f: 1 tolerance is not shown"));
}

TEST_F(StepSyntax, AFileThatIsCutShortOrEmptyIsRefused) {
  EXPECT_THAT(fault_in("ISO-10303-21;\nDATA;\n#1=A("), HasSubstr("f:3:6: this STEP file is cut short"));
  for (std::size_t size = 20; size + 40 < cube.size(); size += 97)
    EXPECT_THAT(fault_in(cube.substr(0, size)), HasSubstr("cut short")) << size;
  EXPECT_THAT(fault_in(StepText().text()), HasSubstr("f: the file holds no exact surface or curve"));
  EXPECT_THAT(fault_in("ISO-10303-21;\nHEADER;\n\n)))(((;\nEND-ISO-10303-21;\n"),
              HasSubstr("f:4:1: this STEP file is damaged"));
}

TEST_F(StepSyntax, ListsMayNotNestWithoutEnd) {
  EXPECT_THAT(parsed(replaced_once(cube, "#1=", "#900=A" + std::string(1'000'000, '(') + ";\n#1=")).warnings,
              ElementsAre(HasSubstr("limit of 32 levels")));
}

TEST_F(StepSyntax, AnyValueOfAnyEntityMayBeWrong) {
  const std::array wrong{"$", "#1", "0.", "-1.", "1.E300", "1.E-300", "()", "''", ".F."};
  const std::regex value("#[0-9]+(?=[,)])|-?[0-9]+\\.[0-9]*");
  for (const char* name : {"cone-apex-one-loop.step", "torus-apple-half-seam.step", "mapped-mirror.step"}) {
    const std::string text = read_bytes(cad_case(name));
    std::size_t opened = 0;
    std::size_t tried = 0;
    for (std::sregex_iterator at(text.begin(), text.end(), value); at != std::sregex_iterator(); ++at) {
      const std::string bad = at->prefix().length() % 3 == 0 ? "#" + std::to_string(tried % 60) : wrong.at(tried % 9);
      const std::string fault = refusal([&] {
        opened += Model(parsed(std::string(text).replace(at->position(), at->length(), bad)).scene).whole_hull().empty()
                      ? 0
                      : 1;
      });
      EXPECT_TRUE(fault.empty() || fault.starts_with("f:")) << fault;
      ++tried;
    }
    EXPECT_GT(2 * opened, tried) << name;
  }
}

// Without compression, after PKWARE's APPNOTE.
std::string zip_of(const std::vector<std::pair<std::string, std::string>>& files, int flags = 0) {
  const auto field = [](std::size_t value, int size) {
    std::string bytes;
    for (int k = 0; k < size; ++k) bytes += static_cast<char>(value >> (8 * k));
    return bytes;
  };
  std::string members;
  std::string directory;
  for (const auto& [name, bytes] : files) {
    std::uint32_t crc = ~0U;
    for (const char c : bytes) {
      crc ^= static_cast<unsigned char>(c);
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ (crc % 2 * 0xEDB88320);
    }
    const std::string facts = field(20, 2) + field(flags, 2) + field(0, 6) + field(~crc, 4) + field(bytes.size(), 4) +
                              field(bytes.size(), 4) + field(name.size(), 2) + field(0, 2);
    directory +=
        fmt::format("PK\1\2{}{}{}{}{}", field(20, 2), facts, std::string(10, '\0'), field(members.size(), 4), name);
    members += fmt::format("PK\3\4{}{}{}", facts, name, bytes);
  }
  return members + directory + "PK\5\6" + field(0, 4) + field(files.size(), 2) + field(files.size(), 2) +
         field(directory.size(), 4) + field(members.size(), 4) + field(0, 2);
}

TEST_F(StepSyntax, AZipFileOpensWithTheFilesThatItsAssemblyRefersTo) {
  EXPECT_NEAR(area_in(read_internal(fixture("cube.zip"))), 600, 1e-9);
  StepText top;
  const StepText::Product rig = top.product("rig", {});
  const StepText::Product part = top.external("Parts\\\\Cube.stp");
  for (const double x : {0, 20}) top.use(rig, part, {x, 0, 0});
  const LoadedInternal loaded = parsed(zip_of(
      {{"a/parts/cube.stp", cube}, {"a/", ""}, {"a/rig.stp", top.text()}, {"__MACOSX/._rig", "x"}, {"notes", "y"}}));
  EXPECT_NEAR(area_in(loaded), 1200, 1e-9);
  EXPECT_THAT(loaded.warnings, ElementsAre("f: opened 'a/rig.stp', and left out 'notes'"));
  EXPECT_EQ(parsed(zip_of({{"sheet.bpt", read_bytes(fixture("sheet.bpt"))}})).format, "bpt");
}

TEST_F(StepSyntax, ADamagedOrLockedPackIsRefused) {
  const std::string gzip = read_bytes(cad_case("cube-gzip.stpZ"));
  const std::string zip = zip_of({{"cube.step", cube}});
  EXPECT_EQ(fault_in(gzip.substr(0, 1000)), "f: this gzip file is cut short");
  EXPECT_EQ(fault_in(gzip.substr(0, gzip.size() - 8) + "12345678"), "f: this gzip file is damaged");
  EXPECT_EQ(fault_in(zip.substr(0, 1000)), "f: this zip file is cut short or damaged");
  EXPECT_EQ(fault_in(replaced_once(zip, "(10.,", "(11.,")), "f: this zip file is damaged");
  EXPECT_THAT(fault_in(zip_of({{"cube.step", cube}}, 1)), HasSubstr("'cube.step' in this zip file needs a password"));
}

TEST_F(StepSyntax, TheLimitOnSizeHoldsForWhatIsUnpacked) {
  const std::string mebibyte = read_bytes(fixture("mebibyte.gz"));
  std::string packed;
  for (int k = 0; k <= 1024; ++k) packed += mebibyte;
  EXPECT_EQ(fault_in(packed), "f: unpacked, the file is past the limit of 1 GiB");
}

TEST_F(StepSyntax, ReadingReportsProgressAndCanBeCancelled) {
  ReadProgress progress;
  read_internal(cad_case("names.step"), {"", &progress});
  EXPECT_GT(progress.share, 0.3);
  EXPECT_LE(progress.share, 1);
  progress.cancel = true;
  EXPECT_THROW(read_internal(cad_case("names.step"), {"", &progress}), Cancelled);
}

}  // namespace
}  // namespace patchlab
