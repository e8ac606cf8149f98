#include "patchlab/io/cad/reply.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include "patchlab/io/cad/process.h"
#include "patchlab/io/formats/readers.h"
#include "patchlab/io/text.h"

namespace patchlab {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// Takes the text up to the next separator off the front.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

std::size_t step_entity_offset(std::string_view text, std::string_view label) {
  for (std::size_t at = text.find(label); at != nowhere; at = text.find(label, at + 1)) {
    const std::size_t after = text.find_first_not_of(" \t", at + label.size());
    if (after != nowhere && text[after] == '=') return at;
  }
  return nowhere;
}

// IGES marks each line in its last eight columns, with the section's letter and the line's number in it.
std::size_t iges_entry_offset(std::string_view text, std::string_view number) {
  constexpr std::size_t mark_column = 72;
  const std::size_t at = std::min(text.find(fmt::format("D{:>7}", number)), text.find(fmt::format("D{:0>7}", number)));
  return at != nowhere && at >= mark_column ? at - mark_column : nowhere;
}

std::string described(const Source& source, std::string_view line) {
  const std::string_view place = take_until(line, ' ');
  const std::string message = on_one_line(as_utf8(std::string(line)));
  if (place.size() > 1 && place[0] == 'L')
    return fmt::format("{}:{}: {}", source.name, on_one_line(place.substr(1)), message);
  const std::size_t offset = place.size() < 2  ? nowhere
                             : place[0] == '#' ? step_entity_offset(source.text, place)
                                               : iges_entry_offset(source.text, place.substr(1));
  return offset != nowhere     ? source.describe(offset, message)
         : source.name.empty() ? message
                               : source.name + ": " + message;
}

}  // namespace

CadReply parse_cad_reply(std::string_view reply, const Source& source) {
  CadReply parsed;
  while (!reply.empty()) {
    std::string_view line = take_until(reply, '\n');
    const std::string_view kind = take_until(line, ' ');
    // An error such as that nothing could be read has its cause in the warnings before it.
    if (kind == "error")
      throw Error(described(source, line) + (parsed.warnings.empty() ? "" : " (" + parsed.warnings[0] + ")"));
    if (kind == "warning") parsed.warnings.push_back(described(source, line));
    if (kind == "result" && line == std::to_string(reply.size())) {
      parsed.result = reply;
      return parsed;
    }
    if (kind != "warning" && kind != "progress") break;
  }
  throw Error(described(source, fmt::format("- the reply of {} is cut short or garbled", cad_helper_name)));
}

LoadedInternal scene_in_cad_reply(std::string_view reply, const Source& source) {
  CadReply parsed = parse_cad_reply(reply, source);
  const std::string text = as_utf8(std::string(parsed.result));
  const Source result{std::string(cad_helper_name), text};
  Tokenizer in(result.text, Commas::separate);
  SceneBuilder out(result, in, nullptr);
  out.keeps_all = true;
  try {
    read_scene_json(in, out);
  } catch (const ParseError& fault) {
    throw Error(fmt::format("{}: the reply of {} cannot be used: {}", source.name, cad_helper_name, fault.what()));
  }
  return {out.finish(), "", std::move(parsed.warnings)};
}

std::optional<double> latest_progress(std::string_view reply) {
  constexpr std::string_view word = "progress ";
  constexpr std::size_t longest_line = 40;
  reply.remove_prefix(reply.size() - std::min(reply.size(), longest_line));
  const std::size_t at = reply.rfind(word);
  if (at == nowhere || !reply.ends_with('\n')) return std::nullopt;
  double share = 0;
  fast_float::from_chars(reply.data() + at + word.size(), reply.data() + reply.size(), share);
  return share >= 0 && share <= 1 ? std::optional(share) : std::nullopt;
}

}  // namespace patchlab
