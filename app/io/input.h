// Opens what the user named.
#pragma once

#include "patchlab/io/samples.h"

namespace patchlab {

// A path, "-" for standard input, or "sample:NAME" or "lesson:NAME" where no file has that name. A lesson gives its
// scene.
LoadedInternal open_input(const std::string& name, const ReadOptions& options);

struct Lesson;

// What a lesson has beside its scene.
Lesson open_lesson(const std::string& name);

// Whether the name stands for a file on disk.
bool names_a_file(const std::string& name);

void print_warnings(const std::vector<std::string>& warnings);

// `open_input`, with its warnings printed. With a `part`, the scene is that part alone.
LoadedInternal open_and_warn(const std::string& name, const std::string& format,
                             const std::optional<std::string>& part);

// Throws Error if a scene of this many objects has no such one.
void require_object(std::size_t count, Index object, const std::string& name);

// Throws Error if writing `output` as `output_format` would replace `input`, which has another format.
void protect_input(const std::filesystem::path& input, std::string_view input_format,
                   const std::filesystem::path& output, std::string_view output_format);

}  // namespace patchlab
