// Geomview's OOGL: BBP and BEZ objects, alone or among others in braces.
#include "patchlab/io/formats/readers.h"

namespace patchlab {
namespace {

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

void read_oogl_patches(Tokenizer& in, SceneBuilder& out, const OoglHeader& header) {
  if (in.accept("binary")) in.fail("binary OOGL is not supported: save it as text");
  while (!in.at_end() && in.peek() != "}") {
    const std::size_t offset = in.offset();
    Net net = read_net(in, header.degree_u, header.degree_v, header.dimension);
    if (header.texture) {
      out.warn(in.offset(), "skipped texture coordinates");
      for (int i = 0; i < 8; ++i) in.number("a texture coordinate");
    }
    out.color.reset();
    if (header.colors) {
      std::array<Vec3, 4> corners{};
      for (Vec3& corner : corners) {
        corner = in.point();
        in.number("an opacity");
      }
      if (std::count(corners.begin(), corners.end(), corners[0]) < 4) {
        out.warn(offset, "a patch has one colour here: took the average of its four corners");
      }
      out.color = color_from_shares((corners[0] + corners[1] + corners[2] + corners[3]) / 4.0);
    }
    out.add(offset, std::move(net));
  }
}

// Up to the brace that closes the enclosing block, or the end of the file.
void skip_to_closing_brace(Tokenizer& in) {
  for (std::int64_t depth = 0; !in.at_end() && (depth > 0 || in.peek() != "}");) {
    const std::string_view word = in.word();
    depth += word == "{" ? 1 : word == "}" ? -1 : 0;
  }
}

}  // namespace

bool is_oogl_keyword(std::string_view word) {
  return word == "{" || word == "appearance" || word == "list" ||
         parse_oogl_header(word.substr(word.starts_with('=') ? 1 : 0));
}

void read_oogl(Tokenizer& in, SceneBuilder& out) {
  while (!in.at_end()) {
    const Tokenizer start = in;
    std::string word = in.keyword();
    if (word.starts_with('=')) word.erase(0, 1);
    if (word == "}") out.name.clear();
    if (word.empty() || word == "{" || word == "}" || word == "list") continue;
    if (const std::optional<OoglHeader> header = parse_oogl_header(word)) {
      read_oogl_patches(in, out, *header);
    } else if (word == "define") {
      out.name = in.name();
    } else if (word == "appearance") {
      out.warn(start.offset(), "skipped the appearance block");
      if (!in.accept("{")) in.fail_expected("'{'");
      skip_to_closing_brace(in);
    } else if (start.next_looks_numeric() || word.starts_with("bez") || word.starts_with("cbez")) {
      start.fail_expected("an OOGL header such as BBP or BEZ334");
    } else {
      out.warn(start.offset(),
               "skipped the " + quoted_word(start.peek()) + " object: only BBP and BEZ objects are read");
      skip_to_closing_brace(in);
    }
  }
}

}  // namespace patchlab
