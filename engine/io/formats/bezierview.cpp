// BezierView's .bv: records of several kinds, with v running fastest.
#include <fmt/format.h>

#include "patchlab/geometry/construct/triangle.h"
#include "patchlab/io/formats/readers.h"
#include "patchlab/io/vertex_list.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

void read_bv_mesh(Tokenizer& in, SceneBuilder& out) {
  const std::int64_t vertex_count = out.claimed_count(in, "vertices");
  const std::int64_t polygon_count = out.claimed_count(in, "polygons");
  VertexList vertices;
  while (vertices.size() < vertex_count) vertices.add({in.point()}, in);
  for (std::int64_t polygon = 0; polygon < polygon_count; ++polygon) {
    const std::size_t offset = in.offset();
    const std::int64_t count = out.claimed_count(in, "corners");
    if (count < 3) throw ParseError(offset, "a polygon needs at least 3 corners");
    std::vector<ControlPoint> corners;
    std::optional<ParseError> fault;
    for (std::int64_t k = 0; k < count; ++k) {
      const std::size_t at = in.offset();
      const std::int64_t number = in.integer("a vertex number");
      try {
        corners.push_back(vertices.at(number, 0, at));
      } catch (const ParseError& error) {
        fault = error;
      }
    }
    if (fault) {
      out.skip("polygon", *fault);
      continue;
    }
    if (count == 4) {
      out.add(offset, Net{1, 1, {corners[0], corners[1], corners[3], corners[2]}});
      continue;
    }
    for (std::size_t k = 2; k < corners.size(); ++k)
      out.add(offset, Net{1, 1, {corners[0], corners[k - 1], corners[k], corners[k]}});
  }
}

Net read_bv_triangle(Tokenizer& in, int degree, int dimension) {
  std::vector<Vec4> points;
  for (const ControlPoint& p : read_points(in, (degree + 1) * (degree + 2) / 2, dimension))
    points.push_back(homogeneous(p));
  return to_net(from_triangle(degree, points));
}

// A normal field may be constant.
int read_normal_degree(Tokenizer& in) { return read_degree(in, -1) - 1; }

void skip_normals(Tokenizer& in, SceneBuilder& out, int count) {
  out.warn(in.offset(), "skipped the file's own normals: shading uses the surface's true normals");
  read_points(in, count);
  in.take_unusable();
}

void read_bv_record(Tokenizer& in, SceneBuilder& out) {
  const Tokenizer start = in;
  const std::int64_t kind = in.integer("a BezierView record kind");
  const int dimension = kind == 8 || kind == 11 ? 4 : 3;
  if (kind == 1) {
    read_bv_mesh(in, out);
  } else if (kind == 3 || kind == 9 || kind == 11) {
    const int degree = read_degree(in);
    const int normals = kind == 9 ? read_normal_degree(in) : 0;
    if (dimension == 3) refuse_weight_column(in, (degree + 1) * (degree + 2) / 2);
    out.add(start.offset(), read_bv_triangle(in, degree, dimension));
    if (kind == 9) skip_normals(in, out, (normals + 1) * (normals + 2) / 2);
  } else if (kind == 4 || kind == 5 || kind == 8 || kind == 10) {
    const int first = read_degree(in);
    const int fastest = kind == 4 ? first : read_degree(in);
    int normals = 1;
    for (int i = 0; kind == 10 && i < 2; ++i) normals *= read_normal_degree(in) + 1;
    if (dimension == 3) refuse_weight_column(in, (first + 1) * (fastest + 1));
    out.add(start.offset(), transposed(read_net(in, fastest, first, dimension)));
    if (kind == 10) skip_normals(in, out, normals);
  } else {
    start.fail_expected("a BezierView record kind (1, 3, 4, 5, 8, 9, 10 or 11)");
  }
}

// Whether whole records run from here to the next group, or to the end.
bool starts_records(Tokenizer in, const Source& source) {
  // Enough to tell, without reading a large file twice.
  constexpr std::size_t enough = 50;
  SceneBuilder trial(source, in, nullptr);
  try {
    while (!in.at_end() && trial.objects_met() < enough && !in.accept("group")) read_bv_record(in, trial);
  } catch (const ParseError&) {
    return false;
  }
  return true;
}

// The rest of the line, numbers included. But line breaks mean nothing in this format, so a record may start on it.
std::string read_group_name(Tokenizer& in, const Source& source) {
  constexpr int most_words = 16;
  std::string name = in.at_line_start() && in.next_looks_numeric() ? "" : in.name();
  Tokenizer next_line = in;
  int words = 0;
  for (; words < most_words && !next_line.at_line_start(); ++words) next_line.name();
  const bool may_be_words = words < most_words;
  while (!in.at_line_start() && (!in.next_looks_numeric() || (may_be_words && !starts_records(in, source))))
    name += " " + in.name();
  return name;
}

}  // namespace

void read_bezierview(Tokenizer& in, SceneBuilder& out) {
  while (!in.at_end()) {
    if (!in.accept("group")) {
      read_bv_record(in, out);
      continue;
    }
    out.color = palette_color(std::abs(in.integer("the group's colour number")));
    out.name = read_group_name(in, out.source());
    out.enter_group({out.name});
  }
}

}  // namespace patchlab
