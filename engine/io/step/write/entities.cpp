#include "patchlab/io/step/write/entities.h"

#include <fmt/ranges.h>

#include "patchlab/geometry/nurbs_refinement.h"
#include "patchlab/io/step/strings.h"

namespace patchlab::step {
namespace {

// The counts of the distinct knots, and their values.
std::array<std::string, 2> knot_lists(const Knots& knots) {
  std::vector<std::string> counts;
  std::vector<std::string> values;
  for (auto first = knots.knots.begin(); first != knots.knots.end();) {
    const auto end = std::upper_bound(first, knots.knots.end(), *first);
    counts.push_back(std::to_string(end - first));
    values.push_back(real(*first));
    first = end;
  }
  return {list_of(counts), list_of(values)};
}

}  // namespace

std::string real(double value) {
  std::string text = fmt::format("{}", value + 0.0);  // which has no negative zero
  const std::size_t exponent = std::min(text.find('e'), text.size());
  if (exponent < text.size()) text[exponent] = 'E';
  if (text.find('.') == std::string::npos) text.insert(exponent, ".");
  return text;
}

std::string list_of(std::span<const std::string> values) { return fmt::format("({})", fmt::join(values, ",")); }

// Old programs read into a short buffer, so a line is broken after a comma. Never within a name, where they would keep
// the break.
Label EntityWriter::add_text(std::string_view body) {
  constexpr std::size_t line_length = 200;
  Label label = fmt::format("#{}", ++count_);
  text_ += label + '=';
  bool is_in_text = false;
  for (std::size_t column = 0; const char c : body) {
    text_ += c;
    is_in_text = is_in_text != (c == '\'');
    if (++column < line_length || c != ',' || is_in_text) continue;
    text_ += '\n';
    column = 0;
  }
  text_ += ";\n";
  return label;
}

Label EntityWriter::point(const Vec3& p) {
  return add("CARTESIAN_POINT('',({},{},{}))", real(p.x), real(p.y), real(p.z));
}

Label EntityWriter::direction(const Vec3& unit) {
  // Rounding would leave an axis of the model a little off, in another way for each face.
  constexpr double noise = 1e-13;
  Vec3 d = unit;
  for (int k = 0; k < 3; ++k) d[k] = std::abs(d[k]) < noise ? 0 : d[k];
  d = glm::normalize(d);
  return share("DIRECTION('',({},{},{}))", real(d.x), real(d.y), real(d.z));
}

Label EntityWriter::placement(const Vec3& origin, const Vec3& z, const Vec3& x) {
  const std::array parts{point(origin), direction(z), direction(x)};
  return add("AXIS2_PLACEMENT_3D('',{})", fmt::join(parts, ","));
}

Label EntityWriter::spline(Nurbs nurbs, std::string_view name, int dimensions) {
  // Many programs take only clamped knots.
  nurbs.trim = {};
  nurbs = with_clamped_knots(nurbs, Direction::u);
  if (!nurbs.is_curve()) nurbs = with_clamped_knots(nurbs, Direction::v);
  const auto& [u, v] = nurbs.knots;
  // For a surface, a list for each u.
  const auto grid_of = [&](const auto& text_of) {
    std::vector<std::string> rows;
    for (int i = 0; i < nurbs.knots[0].point_count(); ++i) {
      std::vector<std::string> row;
      for (std::size_t k = i; k < nurbs.points.size(); k += nurbs.knots[0].point_count())
        row.push_back(text_of(nurbs.points[k]));
      rows.push_back(nurbs.is_curve() ? row[0] : list_of(row));
    }
    return list_of(rows);
  };
  const std::string points = grid_of([&](const ControlPoint& p) {
    return dimensions == 2 ? add("CARTESIAN_POINT('',({},{}))", real(p.position.x), real(p.position.y))
                           : point(p.position);
  });
  const auto [u_counts, u_values] = knot_lists(u);
  const auto [v_counts, v_values] = knot_lists(v);
  const char* kind = nurbs.is_curve() ? "CURVE" : "SURFACE";
  const std::string net = nurbs.is_curve()
                              ? fmt::format("{},{},.UNSPECIFIED.,.F.,.U.", u.degree, points)
                              : fmt::format("{},{},{},.UNSPECIFIED.,.F.,.F.,.U.", u.degree, v.degree, points);
  const std::string knots = nurbs.is_curve()
                                ? fmt::format("{},{},.UNSPECIFIED.", u_counts, u_values)
                                : fmt::format("{},{},{},{},.UNSPECIFIED.", u_counts, v_counts, u_values, v_values);
  constexpr double rounding = 1e-15;
  const auto is_plain = [&](const ControlPoint& p) {
    return std::abs(p.weight / nurbs.points[0].weight - 1) < rounding;
  };
  if (std::ranges::all_of(nurbs.points, is_plain))
    return add("B_SPLINE_{}_WITH_KNOTS({},{},{})", kind, encoded(name), net, knots);
  // The types of one entity are listed alphabetically.
  return add(
      "(BOUNDED_{0}()B_SPLINE_{0}({1})B_SPLINE_{0}_WITH_KNOTS({2}){3}GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_{"
      "0}({4})"
      "REPRESENTATION_ITEM({5}){6})",
      kind, net, knots, nurbs.is_curve() ? "CURVE()" : "",
      grid_of([](const ControlPoint& p) { return real(p.weight); }), encoded(name),
      nurbs.is_curve() ? "" : "SURFACE()");
}

}  // namespace patchlab::step
