// The real helper, on files that OpenCASCADE makes with no PatchLab in it.
#include <fmt/format.h>

#include <fstream>
#include <regex>

#include "patchlab/io/files.h"
#include "patchlab/io/read.h"
#include "patchlab/io/read_internal.h"
#include "patchlab/io/write.h"
#include "patchlab/io/write_internal.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/mesh/mesh.h"
#include "patchlab/model/topology/analytic_types.h"
#include "patchlab/model/topology/sewing.h"
#include "patchlab/scene/uses.h"
#include "support.h"
#include "support/cad_cases.h"
#include "support/step_text.h"
#include "support/stl.h"

namespace patchlab {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

// Edges that are not used once each way.
std::size_t leaks_in(const Mesh& mesh) {
  std::map<std::pair<Index, Index>, int> uses;
  for (const auto& [v, object] : mesh.triangles) {
    for (int k = 0; k < 3; ++k) ++uses[{mesh.vertices[v[k]].position, mesh.vertices[v[(k + 1) % 3]].position}];
  }
  return std::count_if(uses.begin(), uses.end(), [&](const auto& use) {
    return use.second != 1 || !uses.contains({use.first.second, use.first.first});
  });
}

struct Solid {
  const char* name;
  double area;  // 0 where it has no closed form
  double volume;
};

const std::array solids{Solid{"cone", 24 * pi, 12 * pi},
                        Solid{"sphere", 16 * pi, 32 * pi / 3},
                        Solid{"torus", 12 * pi* pi, 6 * pi* pi},
                        Solid{"drilled", 64 + 2 * pi, 32 - 2 * pi},
                        Solid{"bead", 128 * pi, 256 * pi / 3},
                        Solid{"spline-torus", 12 * pi* pi, 6 * pi* pi},
                        Solid{"spline-drilled", 64 + 2 * pi, 32 - 2 * pi},
                        Solid{"hollow", 96 + 4 * pi, 64 - 4 * pi / 3},
                        Solid{"extrusion", 0, 30 * pi},
                        Solid{"revolution", 0, 20 * pi},
                        Solid{"inches", 10 * 25.4 * 25.4, 2 * 25.4 * 25.4 * 25.4}};

TEST_F(Cad, EveryKindOfSurfaceOpensExactlyFromStepAndIges) {
  for (const auto& [extension, format] : {std::pair(".step", "step"), {".step", "step-occt"}, {".igs", "iges"}}) {
    for (const auto& [name, area, volume] : solids) {
      SCOPED_TRACE(fmt::format("{} as {}", name, format));
      const LoadedScene loaded = read_scene(made(name, extension), {format});
      EXPECT_THAT(loaded.warnings, ElementsAre());
      EXPECT_EQ(loaded.scene.unit, Unit::millimetre);
      const Model model(loaded.scene);
      const Measures measures = measure(model);
      EXPECT_NEAR(area > 0 ? measures.area : 0, area, 1e-5 * area);
      EXPECT_NEAR(measures.volume.value_or(0), volume, 1e-5 * volume);
      EXPECT_EQ(leaks_in(tessellate(model, 1e-3 * model.hull().diagonal())), 0);
    }
  }
}

TEST_F(Cad, AnOffsetSurfaceIsNamedWithItsError) {
  const LoadedScene loaded = read_scene(made("offset"));
  EXPECT_THAT(loaded.warnings,
              ElementsAre(ContainsRegex(
                  "offset.step:[0-9]+:1: the face #[0-9]+ .*approximated to [0-9.]+e-(0[789]|1[01]) mm")));
  // The parabola's length, plus the offset times the angle that it turns through.
  EXPECT_NEAR(measure(Model(loaded.scene)).area, 2 * (std::sqrt(5) + std::asinh(2) / 2 + 0.25 * 2 * std::atan(2)),
              1e-5);
}

TEST_F(Cad, AClosedSurfaceOfOneSpanIsExact) {
  for (const char* extension : {".step", ".igs"}) {
    const LoadedScene loaded = read_scene(made("teardrop", extension));
    EXPECT_THAT(loaded.warnings, ElementsAre());
    EXPECT_NEAR(measure(Model(loaded.scene)).area, 3 * 7.5 * std::sqrt(3), 1e-6);
  }
}

TEST_F(Cad, AWireframeOpensAsExactCurves) {
  const Model model(read_scene(made("wires")).scene);
  ASSERT_EQ(model.curves().size(), 3);
  for (const Model::Curve& curve : model.curves()) {
    for (const Bezier& segment : curve.segments) {
      const Vec3 p = evaluate(segment, 0.3);
      const std::array residuals{p.x * p.x + p.y * p.y - 4, p.x * p.x / 9 - p.y * p.y / 4 - 1, p.x - p.y * p.y};
      EXPECT_NEAR(residuals.at(std::lround(p.z)), 0, 1e-9);
    }
  }
}

void expect_the_yard(const Scene& scene, const std::string& brick) {
  const Model model(scene);
  ASSERT_EQ(model.object_count(), 24);
  EXPECT_TRUE(near(surface_bounds(model).max, {11, 2, 6}, 1e-7));
  EXPECT_NEAR(measure(model).volume.value_or(0), 24, 1e-7);
  EXPECT_EQ(model.content().groups.size(), 1 + 2 + 4);
  std::vector<std::string> path;
  for (Index g = model.object(23).group; g != no_index; g = model.content().groups[g].parent)
    path.push_back(model.content().groups[g].name);
  EXPECT_THAT(path, ElementsAre(brick, "Стопка", "yard"));
  const auto count_of = [&](Color color) {
    return std::count_if(model.content().objects.begin(), model.content().objects.end(),
                         [&](const Item& face) { return face.color == color; });
  };
  EXPECT_EQ(count_of({204, 102, 51}), 20);
  EXPECT_EQ(count_of({0, 0, 255}), 4);
}

TEST_F(Cad, AnAssemblyKeepsItsTreeNamesAndColoursAlsoThroughExport) {
  const Scene scene = read_scene(made("assembly")).scene;
  expect_the_yard(scene, "砖 Ziegel ü");
  EXPECT_THAT(exported(scene), testing::FieldsAre(4, true, testing::DoubleNear(24, 1e-6)));
  EXPECT_THAT(read_bytes(folder / "out.step"), HasSubstr(R"(\X2\7816\X0\)"));
  expect_the_yard(read_scene(folder / "out.step").scene, "砖 Ziegel ü");
}

TEST_F(Cad, ReferencesAreFollowedOnlyAtOrBelowTheFolder) {
  const std::string whole = made("references");
  for (const char* format : {"step", "step-occt"}) expect_the_yard(read_scene(whole, {format}).scene, "brick");

  std::filesystem::create_directory(folder / "inner");
  const auto opened_with = [&](const std::string& reference, const char* format) {
    const std::string text =
        std::regex_replace(read_bytes(whole), std::regex("'part-brick[^']*'"), "'" + reference + "'");
    EXPECT_NE(text, read_bytes(whole));
    return refusal([&] { read_scene(folder.write("inner/top.step", text), {format}); });
  };
  const std::string part = folder.names().at(1);
  std::filesystem::create_symlink(folder / part, folder / "inner/link.stp");
  for (const char* format : {"step", "step-occt"}) {
    for (const std::string& reference : {"../" + part, folder / part, std::string("link.stp")})
      EXPECT_THAT(opened_with(reference, format), HasSubstr("not at or below the folder")) << reference;
    EXPECT_THAT(opened_with("top.step", format), HasSubstr("holds no exact surface"));
  }
}

TEST_F(Cad, ALostFaceIsNamedAndTheRestOpens) {
  const std::string text =
      std::regex_replace(read_bytes(made("drilled")), std::regex("CYLINDRICAL_SURFACE"), "UNHEARD_OF_SURFACE");
  for (const char* format : {"step", "step-occt"}) {
    const LoadedScene loaded = parse_scene(text, "bad.step", {format});
    EXPECT_THAT(loaded.warnings, testing::Contains(ContainsRegex("bad.step:[0-9]+:1: lost the face #[0-9]+")));
    EXPECT_EQ(Model(loaded.scene).object_count(), 6);
  }
}

TEST_F(Cad, OpenCascadeTakesOverAFileWithGeometryThatOnlyItKnows) {
  StepText file;
  const std::string motion =
      file.add("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$," + file.point({0, 0, 5}) + ",1.,$)");
  const std::string replica =
      file.add("SURFACE_REPLICA(''," + file.add("PLANE(''," + file.axes() + ")") + "," + motion + ")");
  const std::string raised = file.face(replica, {file.polygon({{0, 0, 5}, {3, 0, 5}, {0, 2, 5}})});
  const LoadedScene loaded = parse_scene(file.text_of({file.square(2), file.sheet({raised})}), "f");
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("geometry that only OpenCASCADE reads")));
  EXPECT_NEAR(measure(Model(loaded.scene)).area, 4 + 3, 1e-9);
}

TEST_F(Cad, ADamagedFileIsRefusedWithItsPlace) {
  for (const char* extension : {".step", ".igs"}) {
    const std::string text = read_bytes(made("drilled", extension));
    EXPECT_THAT(refusal([&] { parse_scene(text.substr(0, text.size() / 2), "half"); }),
                ContainsRegex("half:[0-9]+:[0-9]+: .*cut short"));
  }
  EXPECT_THAT(
      refusal([] { parse_scene("ISO-10303-21;\nHEADER;\n\n)))(((;\nEND-ISO-10303-21;\n", "junk", {"step-occt"}); }),
      HasSubstr("junk:4: "));
}

// Each entity is its type, its form and its parameters. The first is number 1, the next 3, and so on.
std::string iges_text(const std::vector<std::tuple<int, int, std::string>>& entities) {
  const auto line = [](const std::string& text, char section, std::size_t number) {
    return fmt::format("{:<72}{}{:>7}\n", text, section, number);
  };
  std::string directory;
  std::string parameters;
  for (std::size_t k = 1; k <= entities.size(); ++k) {
    const auto& [type, form, values] = entities[k - 1];
    directory += line(fmt::format("{0:8}{1:8}{2:8}{2:8}{2:8}{2:8}{2:8}{2:8}00000000", type, k, 0), 'D', 2 * k - 1) +
                 line(fmt::format("{:8}{:8}{:8}{:8}{:8}", type, 0, 0, 1, form), 'D', 2 * k);
    parameters += line(fmt::format("{:<64}{:>8}", fmt::format("{},{};", type, values), 2 * k - 1), 'P', k);
  }
  return line("", 'S', 1) + line("1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,", 'G', 1) +
         line("13H260101.000000,1.E-6,9.,1Ha,1Ha,11,0;", 'G', 2) + directory + parameters +
         line(fmt::format("S      1G      2D{:7}P{:7}", 2 * entities.size(), entities.size()), 'T', 1);
}

TEST_F(Cad, EveryIgesCaseHasItsClosedFormsAndNoWarning) {
  for (const std::string& name : tabled_cases(true)) {
    const LoadedInternal loaded = read_internal(cad_case(name));
    EXPECT_THAT(loaded.warnings, ElementsAre()) << name;
    expect_as_tabled(name, loaded.scene);
  }
  EXPECT_NEAR(measure(Model(read_internal(cad_case("blanked.igs")).scene)).area, 600 + 50 * 50, 1e-6);
}

TEST_F(Cad, WhatIsDroppedFromIgesIsNamed) {
  EXPECT_THAT(read_scene(cad_case("array.igs")).warnings, ElementsAre(HasSubstr("1 array of copies is not shown")));
  EXPECT_THAT(read_scene(cad_case("csg.igs")).warnings,
              ElementsAre(HasSubstr("1 solid that is built from primitives is not shown")));
}

TEST_F(Cad, AnIgesModelAtHalfScaleOpensAtItsRealSize) {
  const std::string text = replaced_once(iges_text({{110, 0, "0.,0.,0.,3.,0.,0."}}), "1Ha,1.,2,2HMM", "1Ha,.5,2,2HMM");
  EXPECT_TRUE(near(surface_bounds(Model(parse_scene(text, "f").scene)).size(), {6, 0, 0}));
}

TEST_F(Cad, AnIgesFileWithOnlyAPolylineAndAShortHeaderOpens) {
  const std::string text = iges_text({{106, 12, "2,3,0.,0.,0.,1.,0.,0.,1.,2.,0."}});
  EXPECT_TRUE(near(surface_bounds(Model(parse_scene(text, "path.igs").scene)).size(), {1, 2, 0}));
}

// A line, in subfigures that each use the one before twice.
std::string doubling_subfigures(int levels) {
  std::vector<std::tuple<int, int, std::string>> entities{{110, 0, "0.,0.,0.,1.,0.,0."}, {308, 0, "0,1Ha,1,1"}};
  for (int level = 1; level <= levels; ++level) {
    const std::size_t below = 2 * entities.size() - 1;
    for (const int y : {0, 1 << level}) entities.emplace_back(408, 0, fmt::format("{},0.,{}.,0.,1.", below, y));
    entities.emplace_back(308, 0, fmt::format("{},1Ha,2,{},{}", level, below + 2, below + 4));
  }
  entities.emplace_back(408, 0, fmt::format("{},0.,0.,0.,1.", 2 * entities.size() - 1));
  return iges_text(entities);
}

// The same in STEP, with no geometry, by products or by mapped items.
std::string doubling_assemblies(int levels, bool is_mapped) {
  std::string text =
      "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n#1=CARTESIAN_POINT('',(0.,0.,0.));\n"
      "#2=AXIS2_PLACEMENT_3D('',#1,$,$);\n#3=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);\n";
  text += is_mapped ? "#10=SHAPE_REPRESENTATION('',(#2),#3);\n" : "#10=PRODUCT_DEFINITION('','',$,$);\n";
  for (int below = 10; below <= 10 * levels; below += 10) {
    const int above = below + 10;
    text += is_mapped
                ? fmt::format("#{0}=SHAPE_REPRESENTATION('',(#{1},#{2}),#3);\n#{3}=REPRESENTATION_MAP(#2,#{4});\n",
                              above, above + 1, above + 2, above + 3, below)
                : fmt::format("#{}=PRODUCT_DEFINITION('','',$,$);\n", above);
    for (const int use : {above + 1, above + 2}) {
      text += is_mapped ? fmt::format("#{}=MAPPED_ITEM('',#{},#2);\n", use, above + 3)
                        : fmt::format("#{}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{},#{},$);\n", use, above, below);
    }
  }
  return text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

TEST_F(Cad, NestedUsesThatMultiplyPastTheLimitAreRefusedByThatLimit) {
  const auto is_past_the_limit = HasSubstr("limit of 2,000,000 uses");
  const auto refusal_of = [](const std::string& text, const char* format = "") {
    return refusal([&] { parse_scene(text, "nested", {format}); });
  };
  // 2^20 is under the limit, 2^21 is over it, and 2^80 is past any integer.
  for (const bool is_mapped : {false, true}) {
    for (const char* format : {"step", "step-occt"}) {
      EXPECT_THAT(refusal_of(doubling_assemblies(21, is_mapped), format), is_past_the_limit);
      EXPECT_THAT(refusal_of(doubling_assemblies(80, is_mapped), format), is_past_the_limit);
      EXPECT_THAT(refusal_of(doubling_assemblies(20, is_mapped), format), testing::Not(is_past_the_limit));
    }
  }
  EXPECT_THAT(refusal_of(doubling_subfigures(21)), is_past_the_limit);
  EXPECT_EQ(Model(parse_scene(doubling_subfigures(3), "nested").scene).object_count(), 8);
}

TEST_F(Cad, OpensHoweverItsTextWasSaved) {
  for (const char* extension : {".step", ".igs"}) {
    const std::string text = read_bytes(made("cone", extension));
    std::string wide = "\xFF\xFE";
    for (const char c : text) (wide += c) += '\0';
    for (const std::string& saved : {"\xEF\xBB\xBF" + text, wide, std::regex_replace(text, std::regex("\n"), "\r\n"),
                                     std::regex_replace(text, std::regex("\n"), "\r")})
      EXPECT_NEAR(measure(Model(read_scene(folder.write("no extension", saved)).scene)).area, 24 * pi, 1e-4);
  }
}

TEST_F(Cad, ClosedModelsExportAsValidSolids) {
  const auto is_solid_of = [](double volume) {
    return testing::FieldsAre(1, true, testing::DoubleNear(volume, 1e-5 * volume));
  };
  EXPECT_THAT(exported(sample("sphere").scene()), is_solid_of(4 * pi / 3));
  EXPECT_THAT(exported(sample("flange").scene()), is_solid_of(flange_volume()));
  EXPECT_THAT(exported(read_scene(hard_input("trimmed-can.obj")).scene), is_solid_of(2 * pi));
  Revolution ball = *sample("sphere").object(0).shape.as<Revolution>();
  ball.thickness = 0.5;
  EXPECT_THAT(exported(scene_of({ball})), is_solid_of(4 * pi / 3 * (1 - 0.125)));
  EXPECT_THAT(exported(sample("hull").scene()), is_solid_of(measure(sample("hull")).volume.value()));
  Random random(1);
  EXPECT_THAT(exported(scrambled(cushion(0), random)), is_solid_of(8));
  for (const auto& [name, area, volume] : solids)
    EXPECT_THAT(exported(read_scene(made(name)).scene), is_solid_of(volume)) << name;
}

TEST_F(Cad, EveryCaseExportsAsValidSolidsOfItsVolume) {
  for (const std::string& name : tabled_cases(false)) {
    if (name == "pins-20000.step" || name == "unit-nm.step") continue;  // too many for OpenCASCADE, and too small
    const InternalScene scene = read_internal(cad_case(name)).scene;
    const double volume = measure(Model(scene)).solid_volume;
    EXPECT_THAT(exported(scene), testing::FieldsAre(testing::Gt(0), true, testing::DoubleNear(volume, 1e-5 * volume)))
        << name;
  }
}

TEST_F(Cad, HolesThatTouchAlongALineStayApartInAnExport) {
  EXPECT_THAT(exported(read_scene(made("touching")).scene),
              testing::FieldsAre(1, true, testing::DoubleNear(48 - 4 * pi, 1e-4)));
}

TEST_F(Cad, OpenModelsAndCurvesExportAsTheyAre) {
  const std::vector<TrimLoop> target{circle_loop(Vec2(0), 0.2), circle_loop(Vec2(0), 0.9), circle_loop(Vec2(0), 0.5)};
  for (const Model& model : {sample("teapot"), sample("half-revolution"), sample("conics"),
                             model_of({flat_face({Vec2(-1), Vec2(1)}, 2, target)})}) {
    EXPECT_THAT(exported(model.scene()), testing::FieldsAre(0, true, testing::_));
    const Model read(read_scene(folder / "out.step").scene);
    EXPECT_NEAR(measure(read).area, measure(model).area, 1e-6);
    EXPECT_TRUE(near(surface_bounds(read).size(), surface_bounds(model).size(), 1e-6));
  }
}

TEST_F(Cad, ADoubledSheetIsNotExportedWithoutAWord) {
  const Net sheet = Random(1).sheet(2, 2, false);
  EXPECT_THAT(write_scene(scene_of({sheet, sheet}), folder / "out.step"),
              testing::Contains(testing::HasSubstr("a copy of itself")));
}

TEST_F(Cad, CorpusFilesHaveTheirFacesAreasAndVolumesAndMeshClosed) {
  std::ifstream table(corpus_folder() / "cad" / "expected.tsv");
  if (!table) GTEST_SKIP() << no_corpus;
  std::string line;
  for (std::getline(table, line); std::getline(table, line);) {
    std::istringstream fields(line);
    std::string name;
    std::size_t faces = 0;
    int solid_count = 0;
    double area = 0;
    double volume = 0;
    SCOPED_TRACE(line);
    if (!(fields >> name >> faces >> solid_count >> area)) {
      EXPECT_THAT(refusal([&] { read_scene(corpus_folder() / "cad" / name); }), HasSubstr("malformed"));
      continue;
    }
    const LoadedScene loaded = read_scene(corpus_folder() / "cad" / name);
    const Model model(loaded.scene);
    const Measures measures = measure(model);
    EXPECT_THAT(loaded.warnings, testing::Each(HasSubstr("not shown")));
    EXPECT_EQ(model.object_count() - model.curves().size(), faces);
    // The table is OpenCASCADE's, whose trim curves leave gaps of 0.059 mm in this file. Ours must leave none.
    if (name == "boxed_sphere.step") {
      for (const Edge& edge : model.sewing().edges()) EXPECT_LT(edge.gap, 1e-4);
    }
    const double share = name == "boxed_sphere.step" ? 3e-3 : 1e-4;
    EXPECT_NEAR(measures.area, area, share * area);
    if (!(fields >> volume)) continue;
    EXPECT_NEAR(measures.volume.value_or(0), volume, share * volume);
    EXPECT_EQ(leaks_in(tessellate(model, 5e-4 * model.hull().diagonal())), 0);
  }
}

TEST_F(Cad, AnAssemblyKeepsItsPartsWhoseCylindersAreRecognised) {
  const std::filesystem::path file = corpus_folder() / "cad" / "as1-oc-214.stp";
  if (!std::filesystem::exists(file)) GTEST_SKIP() << no_corpus;
  const InternalScene scene = read_internal(file).scene;
  EXPECT_THAT(use_counts(scene), testing::UnorderedElementsAre(8, 1, 6, 2, 1));
  const Model bracket(part_alone(scene, "l-bracket"));
  // An angle of 50 by 60 by 10, and 100 long, less four holes of radius 5 through it.
  EXPECT_NEAR(measure(bracket).volume.value(), 100 * (50 * 10 + 50 * 10) - 4 * pi * 25 * 10, 0.01);
  std::map<std::string, int> kinds;
  for (Index face = 0; face < bracket.object_count(); ++face) {
    const AnalyticSurface surface = analytic_surface(bracket, bracket.first_patch(face)).value();
    ++kinds[name_of(surface.kind)];
    EXPECT_NEAR(surface.radius, surface.kind == AnalyticSurface::Kind::cylinder ? 5 : 0, 1e-6);
  }
  for (const Seam& edge : topology_of(bracket).edges) ++kinds[name_of(analytic_curve(bracket, edge).value().kind)];
  using testing::Pair;
  EXPECT_THAT(kinds, ElementsAre(Pair("circle", 16), Pair("cylinder", 8), Pair("line", 18 + 8), Pair("plane", 8)));
}

TEST_F(Cad, CopiesOfOneShapeOpenAsUsesOfOnePart) {
  const std::string path = folder / "copies.step";
  ASSERT_EQ(run_shell(fmt::format("{} nest {} 2 {}", OCCT_TOOL, made("drilled"), path)).status, 0);
  const Model model(read_internal(path).scene);
  EXPECT_EQ(model.part_count(), 1);
  EXPECT_EQ(model.uses().size(), 100);
  EXPECT_NEAR(measure(model).volume.value(), 100 * (32 - 2 * pi), 1e-4);
  EXPECT_NEAR(measure(Model(read_scene(path).scene)).volume.value(), 100 * (32 - 2 * pi), 1e-4);
}

TEST_F(Cad, EachCorpusPartsStlIsManifold) {
  if (!std::filesystem::exists(corpus_folder())) GTEST_SKIP() << no_corpus;
  for (const char* name :
       {"cad/m6_screw.step", "cad/screw.step", "cad/featuretype.STEP", "cad-cases/small-hole.step",
        "cad-cases/cone-apex-one-loop.step", "cad-cases/sphere-two-loops.step", "step/crkbd-left.step.gz",
        "step/original-pru-mini-z-carriage-rear.step.gz", "step/so-arm100-base-motor-holder-so101.step.gz"}) {
    const InternalScene scene = read_internal(corpus_folder() / name).scene;
    for (const double share : {1e-2, 5e-4}) {
      write_internal(scene, folder / "a.stl", {.tolerance = share * Model(scene).whole_hull().diagonal()});
      const Stl stl = read_stl(folder / "a.stl");
      EXPECT_EQ(stl.unsound_edges + stl.degenerate, 0) << name << " " << share;
    }
  }
}

}  // namespace
}  // namespace patchlab
