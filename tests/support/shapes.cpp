#include "support/shapes.h"

#include "patchlab/geometry/transform.h"
#include "patchlab/io/samples.h"

namespace patchlab {
namespace {

double bernstein_by_definition(int i, int n, double t) {
  const double binomial = std::round(std::tgamma(n + 1) / (std::tgamma(i + 1) * std::tgamma(n - i + 1)));
  return binomial * std::pow(t, i) * std::pow(1 - t, n - i);
}

}  // namespace

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

Bezier Random::curve(int degree, bool rational) {
  Bezier result;
  for (int i = 0; i <= degree; ++i) result.points.push_back(homogeneous({point(), rational ? real(0.3, 3) : 1}));
  return result;
}

Net Random::sheet(int degree_u, int degree_v, bool rational) {
  Net net{degree_u, degree_v, {}};
  for (int j = 0; j <= degree_v; ++j) {
    for (int i = 0; i <= degree_u; ++i) {
      const Vec2 place = 2.0 * (Vec2(i, j) + 0.15 * (uv() - 0.5)) / Vec2(degree_u, degree_v) - 1.0;
      net.points.push_back({{place, real(-0.6, 0.6)}, rational ? real(0.4, 2.5) : 1});
    }
  }
  return net;
}

Vec3 by_definition(const Patch& patch, const Vec2& uv) {
  Vec4 sum(0);
  for (int j = 0; j <= patch.degree_v; ++j) {
    for (int i = 0; i <= patch.degree_u; ++i) {
      sum += bernstein_by_definition(i, patch.degree_u, uv.x) * bernstein_by_definition(j, patch.degree_v, uv.y) *
             patch.at(i, j);
    }
  }
  return Vec3(sum) / sum.w;
}

Vec3 by_definition(const Bezier& curve, double t) {
  return by_definition(Patch{curve.degree(), 0, curve.points}, {t, 0});
}

Scene scene_of(const std::vector<Shape>& shapes) {
  Scene scene;
  for (const Shape& shape : shapes) scene.objects.push_back({shape});
  return scene;
}

Model sample(std::string_view name) { return Model(load_sample(name).scene); }

Net height_net(int degree, const Vec2& corner, const std::function<double(double, double)>& height) {
  Net net{degree, degree, {}};
  for (int j = 0; j <= degree; ++j) {
    for (int i = 0; i <= degree; ++i) {
      const Vec2 place = corner + Vec2(i, j) / static_cast<double>(degree);
      net.points.push_back({{place, height(place.x, place.y)}});
    }
  }
  return net;
}

std::vector<Net> cushion(double bulge) {
  constexpr std::array steps{-1.0, -1.0 / 3, 1.0 / 3, 1.0};
  std::vector<Net> nets;
  for (int wall = 0; wall < 6; ++wall) {
    Net& net = nets.emplace_back(Net{3, 3, {}});
    const double side = wall < 3 ? 1 : -1;
    for (int k = 0; k < 16; ++k) {
      Vec3 p;
      p[wall % 3] = side;
      p[(wall + 1) % 3] = side * steps.at(k % 4);
      p[(wall + 2) % 3] = steps.at(k / 4);
      const double inwardness = 3 - std::floor(std::abs(p.x)) - std::floor(std::abs(p.y)) - std::floor(std::abs(p.z));
      net.points.push_back({p * (1 + bulge * inwardness)});
    }
  }
  return nets;
}

std::vector<Net> subdivided(std::vector<Net> nets, int cuts, Random& random) {
  for (int k = 0; k < cuts; ++k) {
    Net& net = nets[random.integer(0, static_cast<int>(nets.size()) - 1)];
    const Direction direction = random.coin() ? Direction::u : Direction::v;
    const auto [low, high] = split(to_patch(net), direction, random.integer(0, 5) > 0 ? 0.5 : random.real(0.2, 0.8));
    net = to_net(low);
    nets.push_back(to_net(high));
  }
  return nets;
}

Scene scrambled(const std::vector<Net>& nets, Random& random) {
  Scene scene;
  for (const Net& net : nets) {
    Patch patch = to_patch(net);
    if (random.coin()) patch = transposed(patch);
    if (random.coin()) patch = subpatch(patch, {{1, 0}, {0, 1}});
    if (random.coin()) patch = elevated(patch, random.integer(3, 6), random.integer(3, 5));
    if (random.integer(0, 3) == 0) {  // a factor in both numerator and denominator: rational, but the same surface
      Patch weighted{patch.degree_u + 1, patch.degree_v, {}};
      for (int j = 0; j <= patch.degree_v; ++j) {
        for (int i = 0; i <= weighted.degree_u; ++i) {
          const double share = static_cast<double>(i) / weighted.degree_u;
          weighted.points.push_back((1 - share) * patch.at(std::min(i, patch.degree_u), j) +
                                    2 * share * patch.at(std::max(i - 1, 0), j));
        }
      }
      patch = weighted;
    }
    if (random.integer(0, 2) == 0) {
      auto [first, second] = split(patch, Direction::u, 0.5);
      scene.objects.push_back({to_net(first)});
      patch = second;
    }
    scene.objects.push_back({to_net(patch)});
  }
  return scene;
}

Net reweighted(Net net, const Vec2& rates) {
  for (int j = 0; j <= net.degree_v; ++j) {
    for (int i = 0; i <= net.degree_u; ++i) net.at(i, j).weight *= std::pow(rates.x, i) * std::pow(rates.y, j);
  }
  return net;
}

Scene sphere_with_sliver(double width) {
  std::vector<Net> nets = nets_of(sample("sphere").scene().objects[0].shape);
  for (const int k : {0, 1}) {
    const Patch whole = to_patch(nets[k]);
    nets[k] = to_net(subpatch(whole, {{0, 0.4}, {1, 0.4 + width}}));
    nets.push_back(to_net(subpatch(whole, {{0, 0}, {1, 0.4}})));
    nets.push_back(to_net(subpatch(whole, {{0, 0.4 + width}, {1, 1}})));
  }
  return scene_of({nets.begin(), nets.end()});
}

double cox_de_boor(const std::vector<double>& knots, int i, int degree, double t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto rising = [&](int k) {
    return knots[k + degree] > knots[k] ? (t - knots[k]) / (knots[k + degree] - knots[k]) : 0;
  };
  return rising(i) * cox_de_boor(knots, i, degree - 1, t) +
         (1 - rising(i + 1)) * cox_de_boor(knots, i + 1, degree - 1, t);
}

Vec3 by_definition(const Nurbs& nurbs, const Vec2& at) {
  const auto& [u, v] = nurbs.knots;
  Vec4 sum(0);
  for (int k = 0; k < std::ssize(nurbs.points); ++k) {
    sum += cox_de_boor(u.knots, k % u.point_count(), u.degree, at.x) *
           cox_de_boor(v.knots, k / u.point_count(), v.degree, at.y) * homogeneous(nurbs.points[k]);
  }
  return Vec3(sum) / sum.w;
}

Nurbs random_nurbs(Random& random, int degree_u, int degree_v) {
  Nurbs nurbs;
  for (int d = 0; d < (degree_v > 0 ? 2 : 1); ++d) {
    const int degree = d == 0 ? degree_u : degree_v;
    const int count = degree + random.integer(2, 5);
    const bool clamped = random.coin();
    Knots& k = nurbs.knots[d] = {degree, {random.real(-2, 2)}};
    for (int i = 1; i <= count + degree; ++i) {
      const bool repeats =
          i <= degree || i > count ? clamped : degree > 1 && i == degree + 2 && i < count && random.coin();
      k.knots.push_back(k.knots.back() + (repeats ? 0 : random.real(0.05, 1)));
    }
    k.from = k.knots[degree];
    k.to = k.knots[count];
  }
  const int width = nurbs.knots[0].point_count();
  for (int k = 0; k < width * nurbs.knots[1].point_count(); ++k)
    nurbs.points.push_back({Vec3(k % width, k / width, 0) + random.point(0.3), random.real(0.5, 2)});
  return nurbs;
}

Scene egg_crate(int side) {
  Scene scene{{}, UpAxis::z};
  for (int k = 0; k < side * side; ++k)
    scene.objects.push_back({height_net(3, Vec2(k % side, k / side),
                                        [](double x, double y) { return std::sin(2 * x) * std::cos(3 * y); })});
  return scene;
}

TrimLoop circle_loop(const Vec2& centre, double radius) {
  TrimCurve circle;
  for (int k = 0; k < 8; k += 2) {
    const auto point = [&](int eighths, double weight) {
      return Vec3(centre + radius / weight * Vec2(std::cos(eighths * pi / 4), std::sin(eighths * pi / 4)), weight);
    };
    circle.segments.push_back({point(k, 1), point(k + 1, std::sqrt(0.5)), point(k + 2, 1)});
  }
  return {circle};
}

TrimLoop polygon_loop(const std::vector<Vec2>& corners) {
  TrimCurve curve;
  for (std::size_t k = 0; k < corners.size(); ++k)
    curve.segments.push_back({{corners[k], 1}, {corners[(k + 1) % corners.size()], 1}});
  return {curve};
}

Nurbs flat_face(const Rect& rect, int spans, std::vector<TrimLoop> loops) {
  Nurbs face{.trim = {std::move(loops)}};
  for (const int d : {0, 1}) {
    face.knots[d] = {3, clamped_knots(3, spans + 3).knots, rect.min[d], rect.max[d]};
    for (double& knot : face.knots[d].knots) knot = rect.at(Vec2(knot))[d];
  }
  for (int k = 0; k < (spans + 3) * (spans + 3); ++k)
    face.points.push_back(
        {{greville_parameter(face.knots[0], k % (spans + 3)), greville_parameter(face.knots[1], k / (spans + 3)), 0}});
  return face;
}

Model model_of(const std::vector<Geometry>& geometries) {
  InternalScene scene{.up = UpAxis::z};
  for (const Geometry& geometry : geometries) scene.objects.push_back({geometry});
  return Model(std::move(scene));
}

Model leaky_can(double gap) {
  Nurbs wall{{Knots{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, 0, 4}, clamped_knots(1, 2)}};
  for (int k = 0; k < 18; ++k) {
    const double weight = k % 9 % 2 == 0 ? 1 : std::sqrt(0.5);
    wall.points.push_back(
        {{std::cos(k % 9 * pi / 4) / weight, std::sin(k % 9 * pi / 4) / weight, k < 9 ? 0 : 2}, weight});
  }
  Nurbs top = flat_face({Vec2(-1.5), Vec2(1.3)}, 3, {circle_loop(Vec2(0), 1 - gap)});
  top.trim.tolerance = 2 * std::abs(gap);
  Nurbs bottom = top;
  for (ControlPoint& p : top.points) p.position.z = 2;
  for (ControlPoint& p : bottom.points) p.position.y = -p.position.y;
  return model_of({wall, top, bottom});
}

double flange_area() {
  const double flats =
      (40 * 40 - 10 * 10) + (40 * 40 - 21 * 21) - 2 * 6 * 4 * 4 + (16 * 16 - 10 * 10) * std::hypot(1, 0.5);
  const double walls = 2 * (40 * 6 + 6 * 4 * 6 + 16 * 21 + 10 * 32);
  const double fillet = 2 * (21 - 2 * 5 / pi) * (5 * pi / 2);
  return pi * (flats + walls + fillet);
}

double flange_volume() {
  // The fillet's section is a square less a quarter of a disc.
  const double fillet = 2 * (25 * 18.5 - 25 * pi / 4 * (21 - 4 * 5 / (3 * pi)));
  return pi * ((40 * 40 - 6 * 4 * 4) * 6 + 16 * 16 * 26 - 10 * 10 * 32 + fillet);
}

InternalScene uses_of(InternalScene part, const std::string& name, const std::vector<Mat4>& placements) {
  InternalScene scene{.up = part.up, .unit = part.unit};
  scene.parts.push_back(std::make_shared<const InternalScene>(
      InternalScene{.objects = std::move(part.objects), .groups = std::move(part.groups), .name = name}));
  for (const Mat4& placement : placements) scene.uses.push_back({.part = 0, .placement = placement, .name = name});
  return scene;
}

std::vector<Mat4> four_placements(double size) {
  const Mat4 turn = rotation(Vec3(0), {1, 2, 3}, 0.7);
  return {Mat4(1), translation({1.5 * size, 0, 0}) * turn, translation({0, 1.5 * size, 0}) * reflection(1),
          translation({2.5 * size, 2.5 * size, 0}) * turn * scaling(Vec3(0), {2, 2, -2})};
}

std::vector<Geometry> box_patches(const Box& box) {
  std::vector<Geometry> sides;
  for (const auto& corners :
       {std::array{0, 2, 1, 3}, {4, 5, 6, 7}, {0, 1, 4, 5}, {2, 6, 3, 7}, {0, 4, 2, 6}, {1, 3, 5, 7}}) {
    Net net{1, 1, {}};
    for (const int corner : corners) net.points.push_back({box.corner(corner)});
    sides.emplace_back(std::move(net));
  }
  return sides;
}

}  // namespace patchlab
