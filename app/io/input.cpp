#include "app/io/input.h"

#include <fmt/format.h>

#include "app/lessons/lesson_files.h"
#include "patchlab/io/samples.h"
#include "patchlab/scene/uses.h"

namespace patchlab {

bool names_a_file(const std::string& name) {
  std::error_code ignored;
  const bool is_built_in = name.starts_with(sample_prefix) || name.starts_with(lesson_prefix);
  return name != "-" && (!is_built_in || std::filesystem::exists(name, ignored));
}

LoadedInternal open_input(const std::string& name, const ReadOptions& options) {
  if (name == "-") return read_internal(name, options);
  if (!names_a_file(name)) {
    return name.starts_with(sample_prefix) ? load_sample(name.substr(sample_prefix.size()))
                                           : load_lesson(name.substr(lesson_prefix.size())).loaded;
  }
  std::optional<LoadedLesson> lesson = options.format.empty() ? read_lesson(name) : std::nullopt;
  return lesson ? std::move(lesson->loaded) : read_internal(name, options);
}

Lesson open_lesson(const std::string& name) {
  const std::optional<LoadedLesson> found =
      names_a_file(name) ? read_lesson(name) : load_lesson(name.substr(lesson_prefix.size()));
  if (!found) throw Error(name + ": it changed while it was being read");
  return found->lesson;
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) std::fprintf(stderr, "warning: %s\n", warning.c_str());
}

LoadedInternal open_and_warn(const std::string& name, const std::string& format,
                             const std::optional<std::string>& part) {
  LoadedInternal loaded = open_input(name, {format});
  std::vector<ListedPart> namesakes = part ? list_parts(loaded.scene) : std::vector<ListedPart>{};
  std::erase_if(namesakes, [&](const ListedPart& listed) { return listed.name != part; });
  if (namesakes.size() > 1) {
    loaded.warnings.push_back(fmt::format("{}: {} parts are named '{}', and this is the first. '{}' names the second",
                                          name, namesakes.size(), namesakes[0].name, namesakes[1].label));
  }
  print_warnings(loaded.warnings);
  try {
    if (part) loaded.scene = part_alone(std::move(loaded.scene), *part);
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
  return loaded;
}

void require_object(std::size_t count, Index object, const std::string& name) {
  if (object < count) return;
  throw Error(fmt::format("{}: there is no object {}: it has {}, counted from 0", name, object, count));
}

void protect_input(const std::filesystem::path& input, std::string_view input_format,
                   const std::filesystem::path& output, std::string_view output_format) {
  std::error_code missing;
  if (input_format == output_format || !std::filesystem::equivalent(input, output, missing)) return;
  throw Error(output.string() + ": this is the file that was opened, and it has another format: choose a new name");
}

}  // namespace patchlab
