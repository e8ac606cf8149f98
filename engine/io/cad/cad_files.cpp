#include "patchlab/io/cad/cad_files.h"

#include "patchlab/io/cad/process.h"
#include "patchlab/io/cad/reply.h"
#include "patchlab/io/text.h"
#include "patchlab/io/write_internal.h"

namespace patchlab {
namespace {

// IGES has lines of 80 columns. The 73rd names the section: Start, Global, Directory, Parameters or Terminate.
constexpr std::size_t iges_mark_column = 72;
constexpr std::size_t iges_line_length = 80;

// OpenCASCADE parses a whole file without a word, at about 3 MB/s. This allows a machine thirty times as slow.
std::chrono::milliseconds patience_for(std::size_t bytes) {
  constexpr std::size_t bytes_in_a_millisecond = 100;
  return std::chrono::seconds(30) + std::chrono::milliseconds(bytes / bytes_in_a_millisecond);
}

std::string_view without_leading_comments(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    const std::size_t end = text.find("*/");
    if (!text.starts_with("/*") || end == std::string_view::npos) return text;
    text.remove_prefix(end + 2);
  }
}

bool has_iges_mark(std::string_view line, char section) {
  if (line.size() < iges_line_length || line[iges_mark_column] != section) return false;
  const std::string_view number = line.substr(iges_mark_column + 1, iges_line_length - iges_mark_column - 1);
  return number.find_first_not_of(" 0123456789") == std::string_view::npos &&
         number.find_first_not_of(' ') != std::string_view::npos;
}

// OpenCASCADE would read what there is of an IGES file, and say nothing of the rest.
void require_whole(std::string_view format, const Source& source) {
  constexpr std::size_t tail_length = 1 << 16;
  const std::string_view tail = source.text.substr(source.text.size() - std::min(source.text.size(), tail_length));
  bool is_whole = format == step_format && lower_case(tail).find("end-iso-10303-21") != std::string::npos;
  for (std::size_t at = 0; format == iges_format && at < tail.size(); ++at)
    is_whole = is_whole || (tail[at] == 'S' && has_iges_mark(tail.substr(at), 'T'));
  if (is_whole) return;
  throw Error(source.describe(source.text.size(), format == step_format
                                                      ? "this STEP file is cut short: it has no END-ISO-10303-21"
                                                      : "this IGES file is cut short: it has no Terminate section"));
}

// What OpenCASCADE can read: no byte-order mark, no line that ends in a lone CR, and for IGES a byte to each column.
std::string plain_bytes(std::string_view format, std::string_view bytes, std::string_view text) {
  const bool keeps_bytes = format == iges_format && has_iges_mark(bytes, 'S');
  std::string plain(keeps_bytes ? bytes : text);
  if (plain.find('\n') == std::string::npos) std::replace(plain.begin(), plain.end(), '\r', '\n');
  if (format == iges_format) plain.erase(0, plain.find_first_not_of("\r\n"));
  return plain;
}

}  // namespace

std::string_view cad_format_of(std::string_view text) {
  constexpr std::string_view step_start = "iso-10303-21";
  if (lower_case(without_leading_comments(text).substr(0, step_start.size())) == step_start) return step_format;
  text.remove_prefix(std::min(text.find_first_not_of("\r\n"), text.size()));
  const bool is_one_line = text.find_first_of("\r\n") >= iges_line_length;
  return is_one_line && (has_iges_mark(text, 'S') || has_iges_mark(text, 'G')) ? iges_format : "";
}

LoadedInternal read_cad(std::string_view format, std::string_view bytes, std::string_view text, const std::string& name,
                        const std::filesystem::path& path, ReadProgress* progress) {
  const Source source{name, text};
  require_whole(format, source);
  std::string reply;
  try {
    const std::filesystem::path helper = find_cad_helper();
    const std::string plain = plain_bytes(format, bytes, text);
    const std::string original = path.empty() ? "" : std::filesystem::absolute(path).string();
    std::optional<PrivateFolder> scratch;
    const std::string input =
        plain == bytes && !path.empty() ? original : scratch.emplace().write("input", plain).string();
    const std::array<std::string, 3> arguments{"read-" + std::string(format), input, original};
    reply = run_process(helper, arguments, patience_for(bytes.size()), progress, [&](std::string_view so_far) {
      const std::optional<double> share = latest_progress(so_far);
      if (share && progress != nullptr) progress->share = *share;
    });
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
  LoadedInternal loaded = scene_in_cad_reply(reply, source);
  loaded.format = format;
  return loaded;
}

std::string write_step(const InternalScene& scene, std::vector<std::string>& warnings) {
  const std::filesystem::path helper = find_cad_helper();
  const PrivateFolder scratch;
  const std::string text = scene_file_text(scene);
  const std::array<std::string, 3> arguments{"write-step", scratch.write("scene.json", text).string(),
                                             scratch.path("out.step").string()};
  // Sewing is far slower than parsing.
  constexpr std::size_t slowness = 20;
  const std::string reply = run_process(helper, arguments, patience_for(slowness * text.size()), nullptr);
  const CadReply parsed = parse_cad_reply(reply, {});
  warnings.insert(warnings.end(), parsed.warnings.begin(), parsed.warnings.end());
  return std::string(parsed.result);
}

}  // namespace patchlab
