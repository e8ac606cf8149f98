// Geomview's OOGL: BBP and BEZ objects, and the lists, instances, symbols and files that place them.
#include <fmt/format.h>

#include <set>

#include "patchlab/io/files.h"
#include "patchlab/io/formats/oogl_graph.h"
#include "patchlab/io/formats/readers.h"
#include "patchlab/io/text.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;

struct OoglHeader {
  int degree_u = 3;
  int degree_v = 3;
  int dimension = 3;
  bool texture = false;
  bool colors = false;
};

std::optional<OoglHeader> parse_oogl_header(std::string_view word) {
  OoglHeader header;
  header.colors = word.starts_with('c');
  if (header.colors) word.remove_prefix(1);
  header.texture = word == "stbbp" || word.ends_with("_st");
  if (word.ends_with("_st")) word.remove_suffix(3);
  if (word == "bbp" || word == "stbbp") return header;
  if (word.size() != 6 || !word.starts_with("bez")) return std::nullopt;
  header.degree_u = word[3] - '0';
  header.degree_v = word[4] - '0';
  header.dimension = word[5] - '0';
  const bool digits =
      std::min(header.degree_u, header.degree_v) >= 1 && std::max(header.degree_u, header.degree_v) <= 9;
  return digits && (header.dimension == 3 || header.dimension == 4) ? std::optional(header) : std::nullopt;
}

// In lower case, and without the "=" that may come before it.
std::string read_oogl_word(Tokenizer& in) {
  const std::string word = in.keyword();
  return word == "=" ? in.keyword() : word.substr(word.starts_with('=') ? 1 : 0);
}

// Takes the header if there is one. Its digits may stand apart, as in "BEZ 1 1 3".
std::optional<OoglHeader> read_oogl_header(Tokenizer& in) {
  Tokenizer ahead = in;
  std::string word = read_oogl_word(ahead);
  if (word == "bez" || word == "cbez") {
    for (int digit = 0; digit < 3; ++digit) word += ahead.keyword();
  }
  if (ahead.accept("_st")) word += "_st";
  const std::optional<OoglHeader> header = parse_oogl_header(word);
  if (header) in = ahead;
  return header;
}

bool is_reference(const Tokenizer& in) { return in.peek().starts_with('<') || in.peek().starts_with(':'); }
bool is_at_close(const Tokenizer& in) { return in.at_end() || in.peek() == "}"; }

// Up to the brace that closes the enclosing block, or the end of the file.
void skip_to_closing_brace(Tokenizer& in) {
  for (std::int64_t depth = 0; !in.at_end() && (depth > 0 || in.peek() != "}");) {
    const std::string_view word = in.word();
    depth += word == "{" ? 1 : word == "}" ? -1 : 0;
  }
}

// A transform is written without a keyword, so only its place tells it from geometry.
enum class Wanted : bool { geometry, transform };

// What all the files of one document share.
struct OoglDocument {
  SceneBuilder& out;
  OoglGraph graph;
  std::map<std::pair<fs::path, Wanted>, OoglNode*> files;  // null while one is being read
};

// Reads one file.
class OoglParser {
 public:
  // For a file that another refers to, `place` turns a fault in it into one at that reference.
  using Place = std::function<ParseError(const ParseError&)>;
  OoglParser(Tokenizer& in, fs::path path, OoglDocument& document, Place place, int depth)
      : in_(in), path_(std::move(path)), document_(document), place_(std::move(place)), depth_(depth) {}

  OoglNode& read_file(Wanted wanted) {
    OoglNode& root = add_node();
    while (!in_.at_end()) {
      if (!in_.accept("}")) root.children.push_back(&read_object(wanted));
    }
    return root;
  }

 private:
  OoglNode& add_node() { return document_.graph.add(reference_.value_or(in_.offset())); }
  void warn(std::size_t offset, const std::string& message) {
    if (!warned_.insert(message).second) return;  // placing it counts lines
    const ParseError placed = place_({offset, message});
    document_.out.warn(placed.offset, placed.what());
  }

  OoglNode& read_object(Wanted wanted) {
    check_oogl_depth(++depth_, in_.offset());
    OoglNode& node = add_node();
    if (in_.accept("{")) {
      while (!is_at_close(in_)) read_item(node, wanted);
      in_.accept("}");
    } else {
      while (!is_at_close(in_) && !read_item(node, wanted)) continue;
    }
    --depth_;
    return node;
  }

  // False if it was only a prefix to the object, such as its name.
  bool read_item(OoglNode& node, Wanted wanted) {
    const Tokenizer start = in_;
    if (in_.peek() == "{") {
      node.children.push_back(&read_object(wanted));
    } else if (is_reference(in_)) {
      node.children.push_back(&read_reference(wanted));
    } else if (wanted == Wanted::transform && in_.next_looks_numeric()) {
      read_matrix(node);
    } else if (const std::optional<OoglHeader> header = read_oogl_header(in_)) {
      read_patches(*node.children.emplace_back(&add_node()), *header);
    } else {
      return read_keyword(start, node, wanted);
    }
    return true;
  }

  bool read_keyword(const Tokenizer& start, OoglNode& node, Wanted wanted) {
    if (in_.accept("=")) return false;
    const std::string word = read_oogl_word(in_);
    if (word == "geom" || (word == "transform" && wanted == Wanted::transform)) return false;
    if (word == "define") {
      node.name = in_.name_after(' ');
      document_.graph.define(node.name, node);
      return false;
    }
    if (word == "appearance") {
      warn(start.offset(), "skipped the appearance block");
      skip_block();
      return false;
    }
    OoglNode& part = *node.children.emplace_back(&add_node());
    if (word == "list") {
      while (!is_at_close(in_)) part.children.push_back(&read_object(Wanted::geometry));
    } else if (word == "inst") {
      read_instance(part);
    } else if (word == "tlist") {
      read_transform_list(part);
    } else if (word == "group") {
      read_transform_list(*part.placings.emplace_back(&add_node()));
      read_instance(part);
    } else if (start.next_looks_numeric() || word.starts_with("bez") || word.starts_with("cbez")) {
      start.fail_expected("an OOGL header such as BBP or BEZ334");
    } else {
      warn(start.offset(), "skipped the " + quoted_word(start.peek()) + " object: only BBP and BEZ objects are read");
      skip_to_closing_brace(in_);
    }
    return true;
  }

  void skip_block() {
    if (is_reference(in_)) return static_cast<void>(in_.name_after(in_.peek()[0]));
    if (!in_.accept("{")) in_.fail_expected("'{'");
    skip_to_closing_brace(in_);
    in_.accept("}");
  }

  // The file's matrices multiply row vectors, so each of its rows is a column here.
  void read_matrix(OoglNode& into) {
    Mat4 matrix;
    for (int k = 0; k < 16; ++k) matrix[k / 4][k % 4] = in_.coordinate("the 16 numbers of a matrix");
    if (const std::optional<ParseError> fault = in_.take_unusable()) {
      document_.out.skip("instance", place_(*fault));
    } else {
      into.matrices.push_back(matrix);
    }
  }

  // With a nested list, each of its matrices acts before each of this one's.
  void read_transform_list(OoglNode& list) {
    refuse_binary();
    OoglNode& own = *list.children.emplace_back(&add_node());
    while (true) {
      if (in_.next_looks_numeric()) {
        read_matrix(own);
      } else if (in_.accept("transform")) {
        own.children.push_back(&read_object(Wanted::transform));
      } else if (in_.accept("tlist")) {
        if (!own.matrices.empty() || !own.children.empty()) list.placings = {&own};
        list.children = {&read_object(Wanted::geometry)};
      } else {
        return;
      }
    }
  }

  void read_instance(OoglNode& instance) {
    for (Tokenizer start = in_; true; start = in_) {
      if (in_.accept("geom") || in_.accept("unit")) {
        instance.children = {&read_object(Wanted::geometry)};
      } else if (in_.accept("transform")) {
        instance.placings.insert(instance.placings.begin(), &read_object(Wanted::transform));
      } else if (in_.accept("transforms")) {
        instance.placings.push_back(&read_object(Wanted::geometry));
      } else if (in_.accept("txtransforms")) {
        read_object(Wanted::geometry);
      } else if (in_.accept("ntransform")) {
        warn(start.offset(), "skipped a transform in more than three dimensions");
        skip_block();
      } else if (in_.accept("location") || in_.accept("origin")) {
        if (in_.keyword() != "local" || in_.next_looks_numeric())
          warn(start.offset(), "skipped an instance's " + lower_case(start.peek()) + ": it is placed by its parent");
        while (in_.next_looks_numeric()) in_.word();
      } else {
        return;
      }
    }
  }

  void refuse_binary() {
    if (in_.accept("binary")) in_.fail("binary OOGL is not supported: save it as text");
  }

  std::optional<Color> read_corner_colors(std::size_t offset) {
    std::array<Vec3, 4> corners{};
    for (Vec3& corner : corners) {
      corner = in_.point();
      in_.number("an opacity");
    }
    if (std::count(corners.begin(), corners.end(), corners[0]) < 4)
      warn(offset, "a patch has one colour here: took the average of its four corners");
    return color_from_shares((corners[0] + corners[1] + corners[2] + corners[3]) / 4.0);
  }

  void read_patches(OoglNode& node, const OoglHeader& header) {
    refuse_binary();
    if (header.dimension == 3 && has_weight_column(in_, (header.degree_u + 1) * (header.degree_v + 1)))
      warn(in_.offset(), "these rows have four columns, but the header says three: if one holds weights, end it in 4");
    while (in_.next_looks_numeric()) {
      const std::size_t offset = in_.offset();
      document_.out.reached(reference_.value_or(offset));
      document_.out.require_room(reference_.value_or(offset), node.patches.size());
      OoglNode::Leaf leaf{reference_.value_or(offset),
                          read_net(in_, header.degree_u, header.degree_v, header.dimension)};
      if (header.texture) {
        warn(in_.offset(), "skipped texture coordinates");
        for (int i = 0; i < 8; ++i) in_.number("a texture coordinate");
      }
      if (header.colors) leaf.color = read_corner_colors(offset);
      if (const std::optional<ParseError> fault = in_.take_unusable()) {
        document_.out.skip("patch", place_(*fault));
      } else {
        node.patches.push_back(std::move(leaf));
      }
    }
    // A stray word among the numbers is a fault, and not the start of an object to skip.
    Tokenizer ahead = in_;
    const std::string word = read_oogl_word(ahead);
    if (ahead.next_looks_numeric() && !starts_oogl(in_) && word != "}" && word != "transform" && word != "tlist" &&
        !is_reference(in_))
      in_.fail_expected("a coordinate");
  }

  OoglNode& read_reference(Wanted wanted) {
    const std::size_t offset = in_.offset();
    OoglNode& node = add_node();
    const char sign = in_.peek()[0];
    const std::string name = in_.name_after(sign);
    if (sign == ':') {
      node.symbol = name;
      if (wanted == Wanted::transform) node.matrices = {Mat4(1)};
      return node;
    }
    fs::path path;
    std::string text;
    try {
      path = referenced_file(document_.out.source().name, path_, name);
      if (!document_.files.contains({path, wanted})) text = decode_text(read_bytes(path));
    } catch (const Error& error) {
      document_.out.skip("reference", place_({offset, fmt::format("{}: {}", quoted_word(name), error.what())}));
      return node;
    }
    const auto [entry, is_new] = document_.files.try_emplace({path, wanted});
    if (is_new) entry->second = &read_other_file({name, text}, path, offset, wanted);
    if (entry->second == nullptr) throw ParseError(offset, quoted_word(name) + " refers back to itself");
    return *entry->second;
  }

  OoglNode& read_other_file(const Source& source, const fs::path& path, std::size_t offset, Wanted wanted) {
    const auto here = [&](const ParseError& fault) {
      return ParseError(offset, source.describe(fault.offset, fault.what()));
    };
    Tokenizer in(source.text, detect_commas(source.text));
    OoglParser parser(
        in, path, document_, [&](const ParseError& fault) { return place_(here(fault)); }, depth_);
    parser.reference_ = reference_.value_or(offset);
    try {
      return parser.read_file(wanted);
    } catch (const LimitError&) {
      throw;
    } catch (const ParseError& fault) {
      throw here(fault);
    }
  }

  Tokenizer& in_;
  fs::path path_;
  OoglDocument& document_;
  Place place_;
  int depth_;
  std::optional<std::size_t> reference_;  // where the opened file leads to this one
  std::set<std::string> warned_;
};

// BezierView's "group" has one number and a name, and Geomview's has whole matrices and then its unit.
bool is_oogl_group(Tokenizer in) {
  std::size_t numbers = 0;
  while (in.try_number()) ++numbers;
  return numbers > 0 && numbers % 16 == 0 && (in.accept("unit") || in.accept("geom"));
}

}  // namespace

bool starts_oogl(Tokenizer in) {
  int openings = 0;
  while (in.accept("{") || in.accept("list") || in.accept("=") || in.accept("=list")) ++openings;
  const bool in_braces = openings > 0;
  if (openings > 1 && !is_reference(in)) return true;  // neither JSON nor a title starts so
  if (read_oogl_header(in) || in.peek() == "<" || (in_braces && is_reference(in))) return true;
  const std::string word = read_oogl_word(in);
  if (word == "group") return is_oogl_group(in);
  if (word == "appearance" || word == "inst" || word == "tlist") return !in.peek().starts_with(':');  // as JSON's keys
  if (word == "define") {
    in.word();
    return !is_reference(in) && (in_braces || in.peek() == "{" || in.peek() == "=" || read_oogl_header(in));
  }
  return in_braces && word == "geom" && !is_reference(in);
}

void read_oogl(Tokenizer& in, SceneBuilder& out) {
  OoglDocument document{out};
  OoglParser parser(
      in, out.source().name, document, [](const ParseError& fault) { return fault; }, 0);
  document.graph.expand(parser.read_file(Wanted::geometry), out);
}

}  // namespace patchlab
