// The surfaces, curves and loops of STEP files, against closed forms.
#include <fmt/ranges.h>

#include <set>

#include "patchlab/io/files.h"
#include "patchlab/model/analysis/measures.h"
#include "patchlab/model/topology/analytic_types.h"
#include "patchlab/model/topology/sewing.h"
#include "patchlab/platform/program.h"
#include "support/cad_cases.h"
#include "support/shapes.h"
#include "support/step_text.h"

namespace patchlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class StepGeometry : public testing::Test {
 protected:
  void SetUp() override { platform::set_environment("PATCHLAB_CAD", "absent"); }
  void TearDown() override { platform::set_environment("PATCHLAB_CAD", ""); }

  static Model opened(const std::string& text) {
    const LoadedInternal loaded = parse_internal(text, "f");
    EXPECT_THAT(loaded.warnings, ElementsAre());
    return Model(loaded.scene);
  }

  // Of a file with only this face. The next file then starts.
  double area_of(const std::string& surface, const StepText::Names& loops, bool same_sense = true) {
    const std::string sheet = file.sheet({file.face(surface, loops, same_sense)});
    return measure(opened(StepText(file).text_of({sheet}))).area;
  }

  std::string surface(const std::string& type, const std::string& values = "") {
    return file.add(type + "(''," + file.axes() + values + ")");
  }

  std::string points(const std::vector<Vec3>& list) {
    StepText::Names names;
    for (const Vec3& p : list) names.push_back(file.point(p));
    return fmt::format("({})", fmt::join(names, ","));
  }

  // A whole circle about the z axis, as one edge.
  std::string ring(double radius, double z) {
    return file.edge({radius, 0, z}, {radius, 0, z}, file.circle({0, 0, z}, radius));
  }

  StepText file;
};

TEST_F(StepGeometry, EveryCaseHasItsClosedFormsAndNoWarning) {
  for (const std::string& name : tabled_cases(false)) {
    const LoadedInternal loaded = read_internal(cad_case(name));
    EXPECT_THAT(loaded.warnings, ElementsAre()) << name;
    expect_as_tabled(name, loaded.scene);
  }
}

TEST_F(StepGeometry, FacesKeepTheirAnalyticTypesAndTheirEdgesHaveNoGap) {
  for (const auto& [name, kind] : {std::pair("sphere-two-loops.step", "sphere"),
                                   {"cone-apex-one-loop.step", "cone"},
                                   {"torus-apple-band.step", "torus"},
                                   {"unit-m.step", "cylinder"}}) {
    const Model model(read_internal(cad_case(name)).scene);
    std::set<std::string> kinds;
    for (Index face = 0; face < model.object_count(); ++face)
      kinds.insert(name_of(analytic_surface(model, model.first_patch(face)).value().kind));
    EXPECT_THAT(kinds, testing::UnorderedElementsAre(kind, "plane")) << name;
    for (const Edge& edge : model.sewing().edges()) EXPECT_LT(edge.gap, 1e-7 * model.hull().diagonal()) << name;
  }
}

TEST_F(StepGeometry, EveryKindOfCurveBoundsAPlaneExactly) {
  const std::string plane = surface("PLANE");
  // Each runs from (1, 0) to (-1, 0) above the x axis, which closes it.
  const Vec3 from(1, 0, 0);
  const Vec3 to(-1, 0, 0);
  const std::string arch = points({from, {0, 2, 0}, to});
  const std::string circle = file.circle(Vec3(0), 1);
  const auto trimmed = [&](double start, double stop) {
    return file.add(fmt::format("TRIMMED_CURVE('',{},(PARAMETER_VALUE({})),(PARAMETER_VALUE({})),.T.,.PARAMETER.)",
                                circle, start, stop));
  };
  const auto segment = [&](const std::string& curve) {
    return file.add("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.," + curve + ")");
  };
  const std::string quarters = segment(trimmed(0, pi / 2)) + "," + segment(trimmed(pi / 2, pi));
  const Vec3 down(0, -1, 0);
  const std::vector<std::pair<std::string, double>> curves{
      {"CIRCLE(''," + file.axes() + ",1.)", pi / 2},
      {"ELLIPSE(''," + file.axes() + ",1.,0.5)", pi / 4},
      {"PARABOLA(''," + file.axes({0, 1, 0}, {0, 0, -1}, down) + ",0.25)", 4.0 / 3},
      {"HYPERBOLA(''," + file.axes({0, std::sqrt(2), 0}, {0, 0, -1}, down) + ",1.,1.)", std::sqrt(2) - std::asinh(1)},
      {"POLYLINE(''," + arch + ")", 2},
      {"BEZIER_CURVE('',2," + arch + ",.UNSPECIFIED.,.F.,.F.)", 4.0 / 3},
      {"QUASI_UNIFORM_CURVE('',1," + arch + ",.UNSPECIFIED.,.F.,.F.)", 2},
      {"UNIFORM_CURVE('',2," + points({{2, -2, 0}, {0, 2, 0}, {-2, -2, 0}}) + ",.UNSPECIFIED.,.F.,.F.)", 4.0 / 3},
      {"B_SPLINE_CURVE_WITH_KNOTS('',2," + arch + ",.UNSPECIFIED.,.F.,.F.,(3,3),(5.,7.),.UNSPECIFIED.)", 4.0 / 3},
      {"(BOUNDED_CURVE()B_SPLINE_CURVE(3," + points({from, {1, 2, 0}, {-1, 2, 0}, to}) +
           ",.UNSPECIFIED.,.F.,.F.)B_SPLINE_CURVE_WITH_KNOTS((4,4),(0.,1.),.UNSPECIFIED.)CURVE()"
           "RATIONAL_B_SPLINE_CURVE((3.,1.,1.,3.))REPRESENTATION_ITEM(''))",
       pi / 2},
      {"SURFACE_CURVE(''," + trimmed(0, pi) + ",(" + plane + "),.CURVE_3D.)", pi / 2},
      {"COMPOSITE_CURVE('',(" + quarters + "),.F.)", pi / 2}};
  for (const auto& [curve, area] : curves) {
    const std::string edge = file.edge(from, to, file.add(curve));
    EXPECT_NEAR(area_of(plane, {file.loop({edge, file.edge(to, from)})}), area, 1e-9) << curve;
  }
}

TEST_F(StepGeometry, ABandNeedsNoSeamOnAnyKindOfSurface) {
  const std::string axis = file.add("AXIS1_PLACEMENT(''," + file.point(Vec3(0)) + ",$)");
  const std::string up = file.add("VECTOR(''," + file.direction({0, 0, 1}) + ",5.)");
  const std::string upright = file.add("POLYLINE(''," + points({{2, 0, -1}, {2, 0, 4}}) + ")");
  const std::string low = ring(2, 0);
  const std::string high = ring(2, 3);
  const std::string seam = file.edge({2, 0, 0}, {2, 0, 3});
  for (const std::string& cylinder :
       {surface("CYLINDRICAL_SURFACE", ",2."),
        file.add("SURFACE_OF_REVOLUTION(''," + file.line({0, 2, 0}, {0, 2, 1}) + "," + axis + ")"),
        file.add(fmt::format("SURFACE_OF_REVOLUTION('',{},{})", upright, axis)),
        file.add("SURFACE_OF_LINEAR_EXTRUSION(''," + file.circle({0, 0, 9}, 2) + "," + up + ")"),
        file.add("OFFSET_SURFACE(''," + surface("CYLINDRICAL_SURFACE", ",1.5") + ",0.5,.F.)"),
        file.add("RECTANGULAR_TRIMMED_SURFACE(''," + surface("CYLINDRICAL_SURFACE", ",2.") +
                 ",0.,7.,0.,9.,.T.,.T.)")}) {
    EXPECT_NEAR(area_of(cylinder, {file.loop({low}), file.loop({"-" + high})}), 12 * pi, 1e-8) << cylinder;
    EXPECT_NEAR(area_of(cylinder, {file.loop({high}), file.loop({"-" + low})}, false), 12 * pi, 1e-8) << cylinder;
    EXPECT_NEAR(area_of(cylinder, {file.loop({low, seam, "-" + high, "-" + seam})}), 12 * pi, 1e-8) << cylinder;
  }
}

TEST_F(StepGeometry, OnlyTheDirectionOfALoopSaysWhichSideOfAClosedSurfaceIsMeant) {
  const std::string ball = surface("SPHERICAL_SURFACE", ",5.");
  // Caps of height 1 and 9 about any axis, so also over a pole, through one, and across the seam.
  Random random(4);
  std::vector<Vec3> normals{{0, 0, 1}, {0, 0, -1}, {1, 0, 0}, {-1, 0, 0}, {0.6, 0, 0.8}, {0, 0.6, -0.8}};
  for (int k = 0; k < 6; ++k) normals.push_back(glm::normalize(random.point()));
  for (const Vec3& normal : normals) {
    const Vec3 x = glm::normalize(glm::cross(normal, random.point()));
    const Vec3 start = 4.0 * normal + 3.0 * x;
    const std::string rim =
        file.edge(start, start, file.add("CIRCLE(''," + file.axes(4.0 * normal, normal, x) + ",3.)"));
    EXPECT_NEAR(area_of(ball, {file.loop({rim})}), 10 * pi, 1e-5) << testing::PrintToString(normal);
    EXPECT_NEAR(area_of(ball, {file.loop({"-" + rim})}), 90 * pi, 1e-5) << testing::PrintToString(normal);
    EXPECT_NEAR(area_of(ball, {file.loop({rim})}, false), 90 * pi, 1e-5) << testing::PrintToString(normal);
  }
  // By Pappus, the outer and the inner half of a torus of radii 3 and 1.
  const std::string torus = surface("TOROIDAL_SURFACE", ",3.,1.");
  const std::string low = ring(3, -1);
  const std::string high = ring(3, 1);
  EXPECT_NEAR(area_of(torus, {file.loop({low}), file.loop({"-" + high})}), 6 * pi * pi + 4 * pi, 1e-7);
  EXPECT_NEAR(area_of(torus, {file.loop({high}), file.loop({"-" + low})}), 6 * pi * pi - 4 * pi, 1e-7);
}

TEST_F(StepGeometry, AFittedTrimCurveStaysOnItsEdge) {
  // A cylinder of radius 2, cut by the plane z = 3 + x.
  const Vec3 top(2, 0, 5);
  const std::string ellipse =
      file.add(fmt::format("ELLIPSE('',{},{},2.)", file.axes({0, 0, 3}, {-1, 0, 1}, {1, 0, 1}), std::sqrt(8)));
  const StepText::Names loops{file.loop({ring(2, 0)}), file.loop({"-" + file.edge(top, top, ellipse)})};
  const Model model = opened(file.text_of({file.sheet({file.face(surface("CYLINDRICAL_SURFACE", ",2."), loops)})}));
  EXPECT_NEAR(measure(model).area, 12 * pi, 1e-6);
  const Nurbs& face = *model.object(0).shape.as<Nurbs>();
  int on_ellipse = 0;
  for (const TrimCurve& curve : face.trim.loops.at(0)) {
    for (const auto& segment : curve.segments) {
      Bezier in_parameters;
      for (const Vec3& p : segment) in_parameters.points.emplace_back(p.x * p.z, p.y * p.z, 0, p.z);
      const Vec3 p = by_definition(face, Vec2(by_definition(in_parameters, 0.37)));
      if (!(std::abs(p.z - 3 - p.x) < 0.01)) continue;  // the base, or the seam at the end of the knots
      ++on_ellipse;
      EXPECT_NEAR(p.z, 3 + p.x, 1e-6);
    }
  }
  EXPECT_GE(on_ellipse, 4);
}

TEST_F(StepGeometry, TheEdgesOfALoopMayComeInAnyOrder) {
  const std::array<Vec3, 4> at{Vec3(0), {2, 0, 0}, {2, 3, 0}, {0, 3, 0}};
  StepText::Names edges;
  for (std::size_t k = 0; k < 4; ++k) edges.push_back(file.edge(at.at(k), at.at((k + 1) % 4)));
  std::ranges::sort(edges);
  do {
    EXPECT_NEAR(area_of(surface("PLANE"), {file.loop(edges)}), 6, 1e-12);
  } while (std::next_permutation(edges.begin(), edges.end()));
}

TEST_F(StepGeometry, AFaceWhoseEdgesLieElsewhereIsLostWithAWarning) {
  const std::string stray = file.face(surface("PLANE"), {file.polygon({{0, 0, 9}, {1, 0, 9}, {0, 1, 9}})});
  const LoadedInternal loaded = parse_internal(file.text_of({file.sheet({stray}), file.square(2)}), "f");
  EXPECT_THAT(loaded.warnings,
              ElementsAre(HasSubstr("lost the face " + stray + " of 'part': its edges do not lie on its surface")));
  EXPECT_NEAR(measure(Model(loaded.scene)).area, 4, 1e-12);
}

TEST_F(StepGeometry, LooseCurvesAndSurfacesOpenAndPointsAreCounted) {
  const std::string rows = points({Vec3(0), {0, 3, 0}}) + "," + points({{2, 0, 0}, {2, 3, 0}});
  const StepText::Names items{file.circle({0, 0, 7}, 2), file.point(Vec3(1)),
                              file.add("BEZIER_SURFACE('',1,1,(" + rows + "),.UNSPECIFIED.,.F.,.F.,.F.)")};
  const LoadedInternal loaded =
      parse_internal(file.text_of({file.add(fmt::format("GEOMETRIC_SET('',({}))", fmt::join(items, ",")))}), "f");
  EXPECT_THAT(loaded.warnings, ElementsAre("f: 1 point is not shown"));
  const Model model(loaded.scene);
  EXPECT_NEAR(measure(model).area, 6, 1e-12);
  ASSERT_EQ(model.curves().size(), 1);
  for (const Bezier& arc : model.curves()[0].segments)
    EXPECT_NEAR(glm::distance(evaluate(arc, 0.3), {0, 0, 7}), 2, 1e-12);
}

TEST_F(StepGeometry, StripsAndFansOfAMeshFaceOneWay) {
  const std::string corners =
      file.add("COORDINATES_LIST('',6,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(1.,1.,0.),(0.,2.,0.),(-1.,1.,0.)))");
  const Model model = opened(file.text_of(
      {file.add("COMPLEX_TRIANGULATED_SURFACE_SET(''," + corners + ",6,(),(),((1,2,3,4,5)),((3,5,6,1)))")}));
  ASSERT_EQ(model.patch_count(), 5);
  EXPECT_NEAR(measure(model).area, 2.5, 1e-12);
  for (Index k = 0; k < 5; ++k) EXPECT_TRUE(near(normal(model.patch(k), Vec2(0.3)), {0, 0, 1})) << k;
}

}  // namespace
}  // namespace patchlab
