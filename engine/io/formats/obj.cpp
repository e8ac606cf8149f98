// Wavefront OBJ's free-form statements. A fault in one spoils only the curves and surfaces that depend on it.
#include <fmt/format.h>

#include "patchlab/io/formats/obj_element.h"
#include "patchlab/io/formats/obj_materials.h"
#include "patchlab/io/formats/obj_trims.h"
#include "patchlab/io/formats/readers.h"
#include "patchlab/io/vertex_list.h"

namespace patchlab {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// Statements that say how to display or tessellate, or hold data for others.
bool is_ignorable(std::string_view word) {
  return is_one_of(
      word, {"vt", "vn", "s", "mg", "ctech", "stech", "lod", "bevel", "c_interp", "d_interp", "con", "scrv", "sp"});
}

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
    if (polygons_ && out_.objects_met() == 0) {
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

  std::vector<double> rest_as_numbers() {
    std::vector<double> numbers;
    while (!in_.at_line_start()) numbers.push_back(number());
    return numbers;
  }

  int direction() {
    if (on_this_line("u or v").accept("u")) return 0;
    if (!in_.accept("v")) in_.fail_expected("u or v");
    return 1;
  }

  // Runs `read`, and returns its fault if it has one.
  template <class Read>
  static std::optional<ParseError> fault_of(const Read& read) {
    try {
      read();
      return std::nullopt;
    } catch (const LimitError&) {
      throw;
    } catch (const ParseError& fault) {
      return fault;
    }
  }

  void read_statement() {
    statement_ = in_.offset();
    const bool numeric = in_.next_looks_numeric();
    const std::string word = in_.keyword();
    if (word == "v") {
      if (const auto fault = fault_of([&] { read_vertex(); })) vertices_.add_bad(*fault);
    } else if (word == "vp") {
      if (const auto fault = fault_of([&] { read_parameter_vertex(); })) parameter_vertices_.add_bad(*fault);
    } else if (is_one_of(word, {"f", "l", "p", "fo"})) {
      polygons_ = polygons_.value_or(statement_);
    } else if (word == "cstype") {
      next_.rational = in_.accept("rat");
      type_ = on_this_line("a curve type").keyword();
    } else if (word == "deg") {
      degree_fault_ = fault_of([&] { read_degrees(); });
    } else if (word == "bmat" || word == "step") {
      read_matrix_statement(word);
    } else if (is_one_of(word, {"surf", "curv", "curv2"})) {
      finish_element();
      element_ = next_;
      is_trim_curve_ = word == "curv2";
      has_bad_loop_ = false;
      element_fault_ = fault_of([&] { read_element(*element_, word == "surf" ? 2 : 1); });
    } else if (word == "parm") {
      if (element_ && !element_fault_) element_fault_ = fault_of([&] { read_parameters(*element_); });
    } else if (word == "trim" || word == "hole") {
      read_loop(word);
    } else if (word == "end") {
      finish_element();
    } else if (word == "g" || word == "o") {
      read_name(word[0]);
    } else if (word == "mtllib") {
      for (const auto& [name, color] : read_material_libraries(in_, out_)) materials_[name] = color;
    } else if (word == "usemtl") {
      const auto found = materials_.find(in_.rest_of_line());
      out_.color = found != materials_.end() ? std::optional(found->second) : std::nullopt;
    } else if (numeric) {
      const ParseError fault(statement_, "a line starts with a number: a statement continues only after a backslash");
      if (!element_) throw ParseError(fault);
      element_fault_ = element_fault_.value_or(fault);
    } else if (!is_ignorable(word)) {
      out_.warn(statement_, "skipped the unknown statement " + quoted_word(word));
    }
  }

  // Programs differ in whether o holds g or g holds o. The one that comes first is taken as the outer.
  void read_name(char statement) {
    out_.name = in_.rest_of_line();
    if (outer_statement_ == 0) outer_statement_ = statement;
    if (statement == outer_statement_) outer_name_ = out_.name;
    out_.enter_group({outer_name_, statement == outer_statement_ ? "" : out_.name});
  }

  void read_vertex() {
    ControlPoint vertex{{number(), number(), number()}};
    if (!in_.at_line_start()) vertex.weight = number();
    if (!in_.at_line_start()) {
      out_.warn(in_.offset(), "skipped vertex colours");
      vertex.weight = 1;
    }
    vertices_.add(vertex, in_);
  }

  // u alone is a point on a curve, which nothing here uses.
  void read_parameter_vertex() {
    ControlPoint vertex{{number(), 0, 0}};
    if (!in_.at_line_start()) vertex.position.y = number();
    if (!in_.at_line_start()) vertex.weight = number();
    parameter_vertices_.add(vertex, in_);
  }

  // With only some of its loops a surface would look right and be wrong, so after a fault it has none.
  void read_loop(const std::string& word) {
    if (!element_ || element_->directions != 2)
      return out_.warn(statement_, fmt::format("skipped a '{}' that is not between surf and end", word));
    if (element_fault_ || has_bad_loop_) return;
    const auto fault = fault_of([&] { element_->loops.push_back(trim_curves_.loop(rest_as_numbers(), statement_)); });
    element_->are_holes.push_back(word == "hole");
    if (!fault) return;
    has_bad_loop_ = true;
    element_->loops.clear();
    out_.warn(fault->offset,
              fmt::format("skipped trim curves ('{}'): the surface is shown whole{}{}", word,
                          trim_curves_.empty() ? "" : ", since ", trim_curves_.empty() ? "" : fault->what()));
  }

  void read_degrees() {
    next_.knots[0].degree = read_degree(on_this_line("a degree"));
    next_.knots[1].degree = in_.at_line_start() ? 0 : read_degree(in_);
  }

  // After a faulty one there is no matrix, which the elements that need it then say.
  void read_matrix_statement(std::string_view word) {
    const auto read = [&] {
      if (word == "bmat") {
        const int d = direction();
        next_.matrices.at(d).entries = rest_as_numbers();
        return;
      }
      for (BasisMatrix& matrix : next_.matrices)
        matrix.step = in_.at_line_start() ? 0 : static_cast<int>(std::clamp(number(), 0.0, 1e9));
    };
    if (fault_of(read)) next_.matrices = {};
  }

  void read_element(ObjElement& element, int directions) {
    element.offset = statement_;
    element.directions = directions;
    if (type_.empty()) throw ParseError(statement_, "a cstype statement must come first");
    const auto basis = std::find(obj_basis_names.begin(), obj_basis_names.end(), type_);
    if (basis == obj_basis_names.end()) throw ParseError(statement_, "OBJ has no cstype " + quoted_word(type_));
    element.basis = static_cast<ObjBasis>(basis - obj_basis_names.begin());
    for (Knots& knots : std::span(element.knots).first(directions)) {
      if (element.basis == ObjBasis::cardinal) {
        knots.degree = 3;
      } else if (degree_fault_) {
        throw ParseError(*degree_fault_);
      }
      if (knots.degree == 0)
        throw ParseError(statement_, "a deg statement with a degree for each direction must come first");
      if (is_trim_curve_) break;  // it has no range
      knots.from = number();
      knots.to = number();
    }
    while (!in_.at_line_start()) element.points.push_back(read_reference());
  }

  ControlPoint read_reference() {
    const Tokenizer start = in_;
    const std::string_view word = in_.word();
    const std::optional<double> index = Tokenizer(word.substr(0, word.find('/')), Commas::separate).try_number();
    if (!index || *index != std::floor(*index)) start.fail_expected("a vertex number");
    auto number = static_cast<std::int64_t>(std::clamp(*index, -1e18, 1e18));
    const VertexList& list = is_trim_curve_ ? parameter_vertices_ : vertices_;
    if (number < 0 && -number <= list.size()) number += list.size() + 1;
    const ControlPoint& vertex = list.at(number, 1, start.offset());
    if (!next_.rational) return {vertex.position};
    // The weight multiplies the point, so with 0 nothing is left of it. It is no point at infinity.
    return vertex.weight == 0 ? ControlPoint{Vec3(0), 0} : vertex;
  }

  void read_parameters(ObjElement& element) {
    std::vector<double>& knots = element.knots.at(direction()).knots;
    for (const double knot : rest_as_numbers()) knots.push_back(knot);
  }

  void finish_element() {
    std::optional<ObjElement> element = std::exchange(element_, std::nullopt);
    if (!element) return;
    if (is_trim_curve_)
      return element_fault_ ? trim_curves_.add_bad(*element_fault_) : trim_curves_.add(std::move(*element), out_);
    const char* kind = element->directions == 1 ? "curve" : "surface";
    if (!element_fault_) element_fault_ = fault_of([&] { add_obj_element(std::move(*element), out_); });
    if (element_fault_) out_.skip(kind, *element_fault_);
  }

  Tokenizer& in_;
  SceneBuilder& out_;
  std::size_t statement_ = 0;
  VertexList vertices_;
  VertexList parameter_vertices_;
  ObjTrimCurves trim_curves_;
  bool is_trim_curve_ = false;  // of the element
  bool has_bad_loop_ = false;
  std::string type_;
  ObjElement next_;  // what the statements so far say of the next element
  std::optional<ParseError> degree_fault_;
  std::optional<ObjElement> element_;
  std::optional<ParseError> element_fault_;
  std::optional<std::size_t> polygons_;
  Materials materials_;
  char outer_statement_ = 0;
  std::string outer_name_;
};

}  // namespace

bool is_obj_keyword(std::string_view word) {
  return is_one_of(word, {"v", "vt", "vn", "vp", "g", "o", "s", "mtllib", "usemtl", "cstype", "deg"});
}

void read_obj(Tokenizer& in, SceneBuilder& out) { ObjReader(in, out).read(); }

}  // namespace patchlab
