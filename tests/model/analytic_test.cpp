// Recognising analytic faces and edges.
#include <map>

#include "patchlab/geometry/transform.h"
#include "patchlab/model/topology/analytic_types.h"
#include "patchlab/model/topology/topology.h"
#include "patchlab/scene/moving.h"
#include "support/shapes.h"

namespace patchlab {
namespace {

using SurfaceKind = AnalyticSurface::Kind;

const Mat4 askew = translation({40, -7, 13}) * rotation(Vec3(0), {3, 1, -2}, 1.1);
const Vec3 askew_axis = moved_direction({0, 1, 0}, askew);

// About the y axis, by this angle, and then moved askew.
AnalyticSurface recognised(std::vector<ControlPoint> profile, double degrees) {
  const Model model = model_of({moved(Revolution{{.points = std::move(profile)}, {}, degrees}, askew)});
  return analytic_surface(model, 0).value();
}

// A quarter of a circle in the xy plane, from its right to its top.
std::vector<ControlPoint> quarter(double x, double radius) {
  return {{{x + radius, 0, 0}}, {{x + radius, radius, 0}, std::sqrt(0.5)}, {{x, radius, 0}}};
}

TEST(Analytic, RevolutionsKnowTheirKindAxisAndRadiiAlsoAsSlivers) {
  for (const double degrees : {360.0, 3.0}) {
    SCOPED_TRACE(degrees);
    const auto expect = [&](const AnalyticSurface& found, SurfaceKind kind, double radius, double minor) {
      EXPECT_EQ(found.kind, kind);
      EXPECT_NEAR(found.radius, radius, 1e-6);
      EXPECT_NEAR(found.minor_radius, minor, 1e-6);
      EXPECT_TRUE(kind == SurfaceKind::sphere || near(glm::cross(found.axis, askew_axis), Vec3(0), 1e-6));
    };
    expect(recognised({{{1, 2, 0}}, {{3, 2, 0}}}, degrees), SurfaceKind::plane, 0, 0);
    expect(recognised({{{2, 0, 0}}, {{2, 5, 0}}}, degrees), SurfaceKind::cylinder, 2, 0);
    expect(recognised(quarter(0, 3), degrees), SurfaceKind::sphere, 3, 0);
    expect(recognised(quarter(5, 2), degrees), SurfaceKind::torus, 5, 2);
    expect(recognised(quarter(1, 2), degrees), SurfaceKind::torus, 1, 2);
    const AnalyticSurface cone = recognised({{{3, 0, 0}}, {{1.5, 2, 0}}}, degrees);
    expect(cone, SurfaceKind::cone, 0, 0);
    EXPECT_NEAR(cone.half_angle, std::atan2(3, 4), 1e-7);
    EXPECT_TRUE(near(cone.origin, moved(Vec3(0, 4, 0), askew), 1e-6));
    EXPECT_TRUE(near(cone.axis, -askew_axis, 1e-6));
  }
}

TEST(Analytic, ACubicThatOnlyApproximatesACylinderIsOneWithinItsFilesTolerance) {
  constexpr double handle = 0.5522847498;  // the usual cubic for a quarter of a circle, which is 0.03% off
  Nurbs face{{clamped_knots(3, 4), clamped_knots(1, 2)}, {}, {{rectangle_loop({})}, 0.005}};
  for (const double z : {0.0, 6.0}) {
    for (const Vec2& p : {Vec2(1, 0), Vec2(1, handle), Vec2(handle, 1), Vec2(0, 1)})
      face.points.push_back({{10.0 * p, z}});
  }
  const AnalyticSurface found = analytic_surface(model_of({face}), 0).value();
  EXPECT_EQ(found.kind, SurfaceKind::cylinder);
  EXPECT_NEAR(found.radius, 10, 0.02);
  face.trim.tolerance = 1e-6;
  EXPECT_EQ(analytic_surface(model_of({face}), 0), std::nullopt);
}

TEST(Analytic, TheFlangeHasItsKindsUntilAnEditBreaksOne) {
  Model flange = sample("flange");
  const auto kinds = [&] {
    std::map<std::string, int> counts;
    for (Index face = 0; face < flange.object_count(); ++face) {
      const std::optional<AnalyticSurface> surface = analytic_surface(flange, flange.first_patch(face));
      ++counts[surface ? name_of(surface->kind) : "none"];
    }
    return counts;
  };
  using testing::Pair;
  EXPECT_THAT(kinds(), testing::ElementsAre(Pair("cylinder", 9), Pair("plane", 3), Pair("torus", 1)));
  std::pair<Index, Item> edit(0, flange.object(0));
  edit.second.shape.points()[0].position.z -= 0.1;
  flange.exchange({&edit, 1});
  EXPECT_THAT(kinds(), testing::Contains(Pair("none", 1)));
}

TEST(Analytic, TheFlangesSlantedTopEndsInEllipses) {
  const Model flange = sample("flange");
  std::vector<double> minor_radii;
  std::size_t circles = 0;
  for (const Seam& edge : topology_of(flange).edges) {
    const AnalyticCurve curve = analytic_curve(flange, edge).value();
    circles += curve.kind == AnalyticCurve::Kind::circle && std::abs(curve.radius - 4) < 1e-7 ? 1 : 0;
    if (curve.kind != AnalyticCurve::Kind::ellipse) continue;
    EXPECT_NEAR(curve.radius, curve.minor_radius * std::hypot(1, 0.5), 1e-7);
    minor_radii.push_back(curve.minor_radius);
  }
  EXPECT_EQ(circles, 2 * 6);
  EXPECT_THAT(minor_radii, testing::UnorderedElementsAre(testing::DoubleNear(10, 1e-7), testing::DoubleNear(16, 1e-7)));
}

TEST(Analytic, FreeFormPatchesAndTheirEdgesAreOfNoKind) {
  Random random(4);
  for (int k = 0; k < 20; ++k) {
    const Model sheet = model_of({random.sheet(3, 3, k % 2 == 0)});
    EXPECT_EQ(analytic_surface(sheet, 0), std::nullopt);
    for (const Seam& edge : topology_of(sheet).edges) EXPECT_EQ(analytic_curve(sheet, edge), std::nullopt);
  }
}

}  // namespace

}  // namespace patchlab
