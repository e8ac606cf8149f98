#include "patchlab/io/formats/obj_element.h"

#include <fmt/format.h>

#include "patchlab/geometry/trim/face_layout.h"
#include "patchlab/geometry/trim/trim_chains.h"
#include "patchlab/scene/lowering.h"
#include "patchlab/scene/validation.h"

namespace patchlab {
namespace {

// Cardinal splines are Catmull-Rom's. Taylor's points are the coefficients of the powers themselves.
BasisMatrix matrix_for(const ObjElement& element, int d) {
  if (element.basis == ObjBasis::cardinal)
    return {1, {0, -0.5, 1, -0.5, 1, 0, -2.5, 1.5, 0, 0.5, 2, -1.5, 0, 0, -0.5, 0.5}};
  const int order = element.knots[d].degree + 1;
  if (element.basis == ObjBasis::taylor) {
    BasisMatrix identity{order, std::vector<double>(static_cast<std::size_t>(order) * order)};
    for (int i = 0; i < order; ++i) identity.entries[i * order + i] = 1;
    return identity;
  }
  const BasisMatrix& given = element.matrices[d];
  if (given.step < 1) throw Error("a step statement must come first");
  if (std::ssize(given.entries) != std::ptrdiff_t{order} * order)
    throw Error(fmt::format("a bmat statement with {} numbers must come first", order * order));
  return given;
}

// Entry [k][i] is the share of a segment's point i in its Bézier point k: t^j is the sum of C(k,j)/C(n,j) B(k,n).
std::vector<std::vector<double>> bezier_shares(const BasisMatrix& matrix, int degree) {
  std::vector shares(degree + 1, std::vector(degree + 1, 0.0));
  for (int k = 0; k <= degree; ++k) {
    double ratio = 1;
    for (int j = 0; j <= k; ++j) {
      for (int i = 0; i <= degree; ++i) shares[k][i] += ratio * matrix.entries[i * (degree + 1) + j];
      if (j < k) ratio *= static_cast<double>(k - j) / (degree - j);
    }
  }
  return shares;
}

// Each row becomes its segments' Bézier points, one segment after another.
Patch rows_in_bezier_form(const Patch& net, const BasisMatrix& matrix, int degree) {
  const std::vector<std::vector<double>> shares = bezier_shares(matrix, degree);
  Patch result{((net.degree_u - degree) / matrix.step + 1) * (degree + 1) - 1, net.degree_v, {}};
  for (int row = 0; row <= net.degree_v; ++row) {
    for (int first = 0; first + degree <= net.degree_u; first += matrix.step) {
      for (const std::vector<double>& share : shares) {
        Vec4& sum = result.points.emplace_back(0);
        for (int i = 0; i <= degree; ++i) sum += share[i] * net.at(first + i, row);
      }
    }
  }
  return result;
}

// All bases but B-splines list only the ends of their segments. Without any, the range is cut evenly.
std::vector<double> segment_ends(const ObjElement& element, int d, int step) {
  const Knots& k = element.knots[d];
  if (!k.knots.empty()) return k.knots;
  const auto beyond_first = static_cast<int>(element.points.size()) - k.degree - 1;
  const int count = element.directions == 1 ? std::max(beyond_first, 0) / step + 1 : 1;
  std::vector<double> ends(count + 1);
  for (int i = 0; i <= count; ++i) ends[i] = std::lerp(k.from, k.to, static_cast<double>(i) / count);
  return ends;
}

// As a B-spline. `inner` is the multiplicity of the knots between segments.
void repeat_knots(Knots& k, const std::vector<double>& ends, int inner) {
  k.knots.clear();
  for (std::size_t i = 0; i < ends.size(); ++i)
    k.knots.insert(k.knots.end(), i == 0 || i + 1 == ends.size() ? k.degree + 1 : inner, ends[i]);
}

void require_points(const ObjElement& element, const std::array<std::int64_t, 2>& counts) {
  if (counts[0] > 0 && counts[1] > 0 && 1.0 * counts[0] * counts[1] == static_cast<double>(element.points.size()))
    return;
  throw Error(fmt::format("the degrees and parm values call for {:.0f} control points, but {} are listed",
                          1.0 * counts[0] * counts[1], element.points.size()));
}

// Older Blender and MakeHuman give the span of all knots as the range, which deserves no warning.
void warn_of_range(const ObjElement& element, SceneBuilder& out) {
  for (const Knots& k : std::span(element.knots).first(element.directions)) {
    const double slack = 1e-5 * (k.knots.back() - k.knots.front());
    if (k.from < k.knots.front() - slack || k.to > k.knots.back() + slack)
      out.warn(element.offset, "a parameter range reaches outside its knots, and is clipped to them");
  }
}

// A face is what lies within an odd number of its loops, which is what OBJ means only if they nest as it says.
void check_loops(const ObjElement& element, Nurbs& face, SceneBuilder& out) {
  const std::vector<TrimChain> chains = chains_of(face, span_lines(face));
  if (cross_each_other(chains))
    return out.warn(element.offset, "this surface's trim loops cross, so its shape and measures may be wrong");
  const std::vector<int> parents = nesting_of(chains);
  if (std::all_of(chains.begin(), chains.end(),
                  [](const TrimChain& c) { return c.box.size().x * c.box.size().y == 0; }))
    out.warn(element.offset, "this surface's trim loops leave nothing of it");
  for (std::size_t k = chains.size(); k-- > 0;) {
    if (element.are_holes[k] == is_hole(parents, k) || chains[k].arcs.empty()) continue;
    out.warn(element.offset, element.are_holes[k] ? "skipped a hole that lies outside the trimmed surface"
                                                  : "skipped a trim loop that lies within the trimmed surface");
    face.trim.loops.erase(face.trim.loops.begin() + static_cast<std::ptrdiff_t>(k));
  }
}

// A loop that is only the border, as Rhino writes on every surface, is dropped.
void attach_loops(ObjElement& element, Nurbs& nurbs, SceneBuilder& out) {
  if (element.loops.empty()) return;
  nurbs.trim.loops = std::move(element.loops);
  if (element.are_holes[0]) {
    element.are_holes.insert(element.are_holes.begin(), false);
    const std::vector<double> u = span_ends(nurbs.knots[0]);
    const std::vector<double> v = span_ends(nurbs.knots[1]);
    nurbs.trim.loops.insert(nurbs.trim.loops.begin(), rectangle_loop({{u.front(), v.front()}, {u.back(), v.back()}}));
  }
  validate_knots_and_points(nurbs);
  check_loops(element, nurbs, out);
  if (nurbs.trim.loops.size() == 1 && trims_nothing(nurbs)) nurbs.trim = {};
}

void add_shapes(ObjElement& element, SceneBuilder& out) {
  Nurbs nurbs = as_nurbs(element, out);
  warn_of_range(element, out);
  attach_loops(element, nurbs, out);
  if (!nurbs.trim.empty()) {
    out.add(element.offset, std::move(nurbs));
    return;
  }
  const auto& [u, v] = nurbs.knots;
  const bool is_bezier = element.basis == ObjBasis::bezier;
  const bool is_one_patch =
      is_bezier && !nurbs.is_curve() && u.point_count() == u.degree + 1 && v.point_count() == v.degree + 1;
  // A whole Bézier patch keeps the file's own digits, which multiplying by the weight and dividing would not.
  if (is_one_patch && u.from <= u.knots.front() && u.to >= u.knots.back() && v.from <= v.knots.front() &&
      v.to >= v.knots.back()) {
    out.add(element.offset, Net{u.degree, v.degree, nurbs.points});
    return;
  }
  // A Bézier curve is a chain already, and the matrix bases have neither knots nor a net to keep.
  const bool stays_nurbs = element.basis == ObjBasis::bspline || (is_bezier && !nurbs.is_curve() && !is_one_patch);
  for (Nurbs& piece : nurbs.is_curve() ? unbroken_pieces(nurbs) : std::vector{nurbs}) {
    if (stays_nurbs) {
      out.add(element.offset, std::move(piece));
      continue;
    }
    for (Shape& shape : Geometry(piece).shapes()) out.add(element.offset, std::move(shape));
  }
}

}  // namespace

Nurbs as_nurbs(ObjElement& element, SceneBuilder& out) {
  const bool by_matrix = element.basis != ObjBasis::bezier && element.basis != ObjBasis::bspline;
  std::array<std::int64_t, 2> counts{1, 1};
  std::array<BasisMatrix, 2> matrices;
  std::size_t segments = 1;
  for (int d = 0; d < element.directions; ++d) {
    Knots& k = element.knots[d];
    if (by_matrix) {
      matrices[d] = matrix_for(element, d);
      const std::vector<double> ends = segment_ends(element, d, matrices[d].step);
      counts[d] = (std::ssize(ends) - 2) * matrices[d].step + k.degree + 1;
      segments *= ends.size() - 1;
      repeat_knots(k, ends, k.degree + 1);
    } else if (element.basis == ObjBasis::bezier && k.knots.size() <= element.points.size()) {
      repeat_knots(k, segment_ends(element, d, k.degree), k.degree);
    }
    try {
      active_spans(k);
    } catch (const Error& error) {
      throw Error(fmt::format("parm {}: {}", "uv"[d], error.what()));
    }
    if (!by_matrix) counts[d] = k.point_count();
  }
  require_points(element, counts);
  out.require_room(element.offset, segments);

  Nurbs nurbs{.points = std::move(element.points)};
  std::copy_n(element.knots.begin(), element.directions, nurbs.knots.begin());
  if (!by_matrix) return nurbs;

  Patch net{static_cast<int>(counts[0]) - 1, static_cast<int>(counts[1]) - 1, {}};
  for (const ControlPoint& p : nurbs.points) net.points.push_back(homogeneous(p));
  for (int d = 0; d < element.directions; ++d)
    net = transposed(rows_in_bezier_form(net, matrices[d], element.knots[d].degree));
  // A basis need not sum to 1: Hermite's takes tangents for points.
  for (Vec4& p : net.points) p.w = element.rational ? p.w : 1;
  nurbs.points = to_net(net).points;
  return nurbs;
}

void add_obj_element(ObjElement element, SceneBuilder& out) {
  for (Knots& k : element.knots) {
    if (k.from > k.to) std::swap(k.from, k.to);
  }
  try {
    add_shapes(element, out);
  } catch (const ParseError&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    throw ParseError(element.offset, error.what());
  }
}

}  // namespace patchlab
