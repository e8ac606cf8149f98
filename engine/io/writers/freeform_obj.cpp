// Writes patches, curves and NURBS exactly, as free-form OBJ.
#include <fmt/ranges.h>

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/trim/trim_chains.h"
#include "patchlab/io/writers/writers.h"

namespace patchlab {
namespace {

// OBJ does not multiply a point by its weight, so it has no points at infinity.
void halve_until_positive(const Patch& patch, std::vector<Patch>& parts, Warnings& warnings) {
  if (!has_positive_weights(patch))
    warn_once(warnings, "shapes with zero or negative weights are split into parts with positive ones");
  for (Patch& part : parts_with_positive_weights(patch)) parts.push_back(std::move(part));
}

class FreeFormWriter {
 public:
  void add_surface(const Net& net) {
    const std::string references = start_element(net.points);
    text +=
        fmt::format("deg {} {}\nsurf 0 1 0 1{}\nparm u 0 1\nparm v 0 1\nend\n", net.degree_u, net.degree_v, references);
  }

  void add_curve(const Spline& chain) {
    const std::string references = start_element(chain.points);
    text += fmt::format("deg {}\ncurv 0 {}{}\nparm u", chain.degree, segment_count(chain), references);
    for (int joint = 0; joint <= segment_count(chain); ++joint) text += fmt::format(" {}", joint);
    text += "\nend\n";
  }

  void add_nurbs(const Nurbs& nurbs) {
    const auto& [u, v] = nurbs.knots;
    const std::string loops = add_loops(nurbs);
    const std::string references = start_element(nurbs.points, "bspline");
    text += nurbs.is_curve()
                ? fmt::format("deg {}\ncurv {} {}", u.degree, u.from, u.to)
                : fmt::format("deg {} {}\nsurf {} {} {} {}", u.degree, v.degree, u.from, u.to, v.from, v.to);
    text += fmt::format("{}\nparm u {}\n", references, fmt::join(u.knots, " "));
    text += nurbs.is_curve() ? "end\n" : fmt::format("parm v {}\n{}end\n", fmt::join(v.knots, " "), loops);
  }

  std::string text = "# Free-form geometry from PatchLab\n";

 private:
  // Returns its entry for a loop. Its segments get one degree, and share their joints.
  std::string add_trim_curve(const TrimCurve& curve) {
    int degree = 1;
    for (const TrimSegment& segment : curve.segments) degree = std::max(degree, static_cast<int>(segment.size()) - 1);
    TrimSegment points;
    for (const TrimSegment& segment : curve.segments) {
      const TrimSegment raised =
          std::ssize(segment) > degree ? segment : to_trim_segment(elevated(to_bezier(segment), degree));
      const double scale = points.empty() ? 1 : points.back().z / raised[0].z;
      for (std::size_t k = points.empty() ? 0 : 1; k < raised.size(); ++k)
        points.emplace_back(Vec2(raised[k]), scale * raised[k].z);
    }
    std::string references;
    for (const Vec3& p : points) {
      append_line(text += "vp ", p);
      references += fmt::format(" {}", ++parameter_vertices_);
    }
    text += fmt::format("cstype rat bezier\ndeg {}\ncurv2{}\nparm u", degree, references);
    for (std::size_t joint = 0; joint <= curve.segments.size(); ++joint) text += fmt::format(" {}", joint);
    text += "\nend\n";
    return fmt::format(" 0 {} {}", curve.segments.size(), ++trim_curves_);
  }

  // Returns the statements for the surface's body, in which each outer loop is followed by its holes.
  std::string add_loops(const Nurbs& face) {
    if (face.trim.empty()) return "";
    const std::vector<int> parents = nesting_of(chains_of(face, span_lines(face)));
    std::vector<std::string> regions(parents.size());
    for (std::size_t k = 0; k < parents.size(); ++k) {
      const bool hole = is_hole(parents, k);
      std::string statement = hole ? "hole" : "trim";
      for (const TrimCurve& curve : face.trim.loops[k]) statement += add_trim_curve(curve);
      std::string& region = regions[hole ? parents[k] : k];
      region.insert(hole ? region.size() : 0, statement += '\n');
    }
    return fmt::format("{}", fmt::join(regions, ""));
  }
  std::string start_element(const std::vector<ControlPoint>& points, const char* basis = "bezier") {
    const bool rational = !has_equal_weights(points);
    std::string references;
    for (const ControlPoint& p : points) {
      append_line(text += "v ", p.position, rational ? std::optional(p.weight) : std::nullopt);
      references += fmt::format(" {}", ++vertices_);
    }
    text += fmt::format("cstype {}{}\n", rational ? "rat " : "", basis);
    return references;
  }

  std::size_t vertices_ = 0;
  std::size_t parameter_vertices_ = 0;
  std::size_t trim_curves_ = 0;
};

void add_shape(FreeFormWriter& writer, const Shape& shape, Warnings& warnings) {
  std::vector<Patch> parts;
  if (const auto* spline = std::get_if<Spline>(&shape)) {
    for (const Bezier& segment : lower_curve(*spline)) halve_until_positive(as_patch(segment), parts, warnings);
    std::vector<Bezier> chain(parts.size());
    std::transform(parts.begin(), parts.end(), chain.begin(), [](const Patch& part) { return Bezier{part.points}; });
    return writer.add_curve(chain_of(chain));
  }
  for (const Net& net : nets_of(shape)) {
    parts.clear();
    halve_until_positive(to_patch(net), parts, warnings);
    const bool whole = parts.size() == 1 && net.points[0].weight > 0;
    for (const Patch& part : parts) writer.add_surface(whole ? net : to_net(part));
  }
}

// OBJ's own weight of 0 leaves nothing of its point.
bool fits_obj(const Nurbs& nurbs) {
  return std::all_of(nurbs.points.begin(), nurbs.points.end(),
                     [](const ControlPoint& p) { return p.weight > 0 || homogeneous(p) == Vec4(0); });
}

}  // namespace

// An object's group is the o statement, and its name the g statement.
std::string write_freeform_obj(const InternalScene& scene, Warnings& warnings) {
  FreeFormWriter writer;
  const std::vector<bool> empty = empty_groups(scene);
  const bool has_groups = std::find(empty.begin(), empty.end(), false) != empty.end();
  std::optional<Index> group;
  std::string name;
  for (const Item& object : scene.objects) {
    if (has_groups && std::exchange(group, object.group) != object.group) {
      name = object.group != no_index ? scene.groups[object.group].name : "";
      writer.text += "o" + obj_group(name, warnings).substr(1);
    }
    if (std::exchange(name, object.name) != object.name) writer.text += obj_group(object.name, warnings);
    const auto* nurbs = object.shape.as<Nurbs>();
    if (nurbs != nullptr && fits_obj(*nurbs)) {
      writer.add_nurbs(*nurbs);
      continue;
    }
    if (object.shape.is_face())
      throw Error("a trimmed face has a point at infinity or a negative weight, which OBJ cannot hold: use .json");
    if (nurbs != nullptr)
      warn_once(warnings, "a NURBS with a point at infinity or a negative weight is written as its spans");
    for (const Shape& shape : object.shape.shapes()) add_shape(writer, shape, warnings);
  }
  return std::move(writer.text);
}

}  // namespace patchlab
