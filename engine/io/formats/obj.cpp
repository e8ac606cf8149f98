// Wavefront OBJ's free-form statements: Bézier and B-spline surfaces and curves, rational or not.
#include <fmt/core.h>

#include <map>

#include "patchlab/geometry/nurbs.h"
#include "patchlab/io/files.h"
#include "patchlab/io/formats/readers.h"
#include "patchlab/io/text.h"
#include "patchlab/scene/lowering.h"

namespace patchlab {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// Statements that say how to display or tessellate, or hold data for others.
bool is_ignorable(std::string_view word) {
  return is_one_of(word, {"vt", "vn", "vp", "s", "mg", "ctech", "stech", "step", "bmat", "lod", "bevel", "c_interp",
                          "d_interp", "con"});
}

// A surf or curv statement, up to its end.
struct FreeForm {
  std::size_t offset;
  int directions;
  std::array<Knots, 2> knots;
  std::vector<ControlPoint> points;
};

class ObjReader {
 public:
  ObjReader(Tokenizer& in, SceneBuilder& out) : in_(in), out_(out) {}

  void read() {
    while (!in_.at_end()) {
      out_.reached(in_.offset());
      read_statement();
      while (!in_.at_line_start()) in_.word();
    }
    finish_element();
    if (polygons_ && out_.object_count() == 0) {
      throw ParseError(
          *polygons_,
          "this is a polygon-only OBJ file: PatchLab reads OBJ's free-form surfaces (cstype, surf), not meshes");
    }
    if (polygons_) out_.warn(*polygons_, "skipped polygons, lines and points: only free-form geometry is read");
  }

 private:
  // A missing number must not be taken from the next line.
  Tokenizer& on_this_line(std::string_view what) {
    if (in_.at_line_start()) throw ParseError(statement_, fmt::format("expected {}, but the line ends", what));
    return in_;
  }
  double number() { return on_this_line("another number").number(); }

  void read_statement() {
    statement_ = in_.offset();
    const bool numeric = in_.next_looks_numeric();
    const std::string word = in_.keyword();
    if (word == "v") {
      read_vertex();
    } else if (is_one_of(word, {"f", "l", "p", "fo"})) {
      polygons_ = polygons_.value_or(statement_);
    } else if (word == "cstype") {
      rational_ = in_.accept("rat");
      type_ = on_this_line("a curve type").keyword();
    } else if (word == "deg") {
      degrees_[0] = read_degree(on_this_line("a degree"));
      degrees_[1] = in_.at_line_start() ? 0 : read_degree(in_);
    } else if (word == "surf" || word == "curv") {
      start_element(word == "surf" ? 2 : 1);
    } else if (word == "parm") {
      read_parameters();
    } else if (word == "end" || word == "curv2") {
      finish_element();
    } else if (word == "g" || word == "o") {
      out_.name = in_.rest_of_line();
    } else if (word == "mtllib") {
      read_materials(in_.rest_of_line());
    } else if (word == "usemtl") {
      const auto found = materials_.find(in_.rest_of_line());
      out_.color = found != materials_.end() ? std::optional(found->second) : std::nullopt;
    } else if (is_one_of(word, {"trim", "hole", "scrv", "sp"})) {
      out_.warn(statement_, fmt::format("skipped trim curves ('{}'): the surface is shown whole", word));
    } else if (numeric) {
      throw ParseError(statement_, "a line starts with a number: a statement continues only after a backslash");
    } else if (!is_ignorable(word)) {
      out_.warn(statement_, "skipped the unknown statement " + quoted_word(word));
    }
  }

  void read_vertex() {
    ControlPoint vertex{{number(), number(), number()}};
    if (!in_.at_line_start()) vertex.weight = number();
    if (!in_.at_line_start()) {
      out_.warn(in_.offset(), "skipped vertex colours");
      vertex.weight = 1;
    }
    vertices_.push_back(vertex);
  }

  void start_element(int directions) {
    finish_element();
    if (type_.empty()) throw ParseError(statement_, "a cstype statement must come first");
    if (type_ != "bezier" && type_ != "bspline") {
      return out_.warn(statement_,
                       "skipped geometry of type " + quoted_word(type_) + ": only bezier and bspline are read");
    }
    FreeForm element{statement_, directions};
    for (int d = 0; d < directions; ++d) {
      if (degrees_[d] == 0)
        throw ParseError(statement_, "a deg statement with a degree for each direction must come first");
      element.knots[d] = {degrees_[d], {}, number(), number()};
    }
    while (!in_.at_line_start()) element.points.push_back(read_reference());
    element_ = std::move(element);
    element_is_bezier_ = type_ == "bezier";
  }

  ControlPoint read_reference() {
    const Tokenizer start = in_;
    const std::string_view word = in_.word();
    const std::optional<double> index = Tokenizer(word.substr(0, word.find('/')), Commas::separate).try_number();
    if (!index || *index != std::floor(*index)) start.fail_expected("a vertex number");
    const auto count = static_cast<double>(vertices_.size());
    if (*index == 0 || std::abs(*index) > count) {
      start.fail(fmt::format("vertex index {} is out of range: there are {} vertices so far", *index, count));
    }
    const ControlPoint& vertex = vertices_[static_cast<std::size_t>(*index < 0 ? count + *index : *index - 1)];
    return {vertex.position, rational_ ? vertex.weight : 1};
  }

  void read_parameters() {
    if (!element_) return;  // those of a trim curve, or of skipped geometry
    const bool is_u = on_this_line("u or v").accept("u");
    if (!is_u && !in_.accept("v")) in_.fail_expected("u or v");
    while (!in_.at_line_start()) element_->knots[is_u ? 0 : 1].knots.push_back(number());
  }

  // A Bézier element lists only the ends of its segments. As a B-spline it repeats each of them `degree` times.
  static void repeat_knots(Knots& k) {
    const std::vector<double> ends = k.knots.empty() ? std::vector{k.from, k.to} : k.knots;
    k.knots.assign(1, ends.front());
    for (const double end : ends) k.knots.insert(k.knots.end(), k.degree, end);
    k.knots.push_back(ends.back());
  }

  void finish_element() {
    if (!element_) return;
    FreeForm element = std::move(*element_);
    element_.reset();
    std::array<std::vector<int>, 2> spans{std::vector{0}, std::vector{0}};
    std::size_t needed = 1;
    for (int d = 0; d < element.directions; ++d) {
      Knots& k = element.knots[d];
      if (k.from > k.to) std::swap(k.from, k.to);
      if (element_is_bezier_ && k.knots.size() <= element.points.size()) repeat_knots(k);
      try {
        spans[d] = active_spans(k);
      } catch (const Error& error) {
        throw ParseError(element.offset, fmt::format("parm {}: {}", "uv"[d], error.what()));
      }
      needed *= k.point_count();
    }
    if (needed != element.points.size()) {
      throw ParseError(element.offset,
                       fmt::format("the degrees and parm values call for {} control points, but {} are listed", needed,
                                   element.points.size()));
    }
    out_.require_room(element.offset, spans[0].size() * spans[1].size());
    add_element(element, spans);
  }

  void add_element(const FreeForm& element, const std::array<std::vector<int>, 2>& spans) {
    const auto& [u, v] = element.knots;
    std::vector<Vec4> points(element.points.size());
    std::transform(element.points.begin(), element.points.end(), points.begin(), homogeneous);
    if (element.directions == 1) {
      std::vector<Bezier> parts;
      for (const int span : spans[0]) parts.push_back(bezier_on_span(u, span, points));
      return out_.add(element.offset, chain_of(parts));
    }
    for (const int j : spans[1]) {
      for (const int i : spans[0]) {
        Net net = to_net(patch_on_spans(u, i, v, j, points));
        // A whole Bézier patch keeps the file's own digits, which multiplying by the weight and dividing would not.
        if (to_patch(net).points.size() == points.size() && element_is_bezier_ && u.from <= u.knots.front() &&
            u.to >= u.knots.back() && v.from <= v.knots.front() && v.to >= v.knots.back()) {
          net.points = element.points;
        }
        out_.add(element.offset, std::move(net));
      }
    }
  }

  void read_materials(const std::string& file) {
    namespace fs = std::filesystem;
    try {
      const fs::path path = fs::path(out_.source().name).parent_path() / fs::path(file).filename();
      std::error_code ignored;
      if (!fs::is_regular_file(path, ignored)) throw Error("no such file");
      const std::string text = decode_text(read_bytes(path));
      std::string material;
      for (Tokenizer in(text, detect_commas(text)); !in.at_end(); in.rest_of_line()) {
        const std::string word = in.keyword();
        if (word == "newmtl") material = in.rest_of_line();
        if (word == "kd") materials_[material] = color_from_shares(in.point());
      }
    } catch (const Error&) {
      out_.warn(statement_, "skipped colours: could not read " + quoted_word(file) + " beside this file");
    }
  }

  Tokenizer& in_;
  SceneBuilder& out_;
  std::size_t statement_ = 0;
  std::vector<ControlPoint> vertices_;
  std::string type_;
  bool rational_ = false;
  std::array<int, 2> degrees_{};
  std::optional<FreeForm> element_;
  bool element_is_bezier_ = false;
  std::optional<std::size_t> polygons_;
  std::map<std::string, Color> materials_;
};

}  // namespace

bool is_obj_keyword(std::string_view word) {
  return is_one_of(word, {"v", "vt", "vn", "vp", "g", "o", "s", "mtllib", "usemtl", "cstype", "deg"});
}

void read_obj(Tokenizer& in, SceneBuilder& out) { ObjReader(in, out).read(); }

}  // namespace patchlab
