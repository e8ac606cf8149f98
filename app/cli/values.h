// The values that flags take. Parsing ignores the locale, and throws UsageError.
#pragma once

#include "app/cli/commands.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

// Between `fewest` and `most` finite numbers, separated by commas. `form` describes them in the error.
std::vector<double> parse_numbers(std::string_view text, std::size_t fewest, std::size_t most, std::string_view form);

double parse_number(std::string_view text, double least, double most);
int parse_integer(std::string_view text, int least, int most);
Vec3 parse_point(std::string_view text);
Vec3 parse_direction(std::string_view text);
Plane parse_plane(std::string_view text);

// One or two parameters from 0 to 1.
std::vector<double> parse_parameters(std::string_view text);

// The numbers of two objects.
std::array<Index, 2> parse_objects(std::string_view text);

std::array<int, 2> parse_size(std::string_view text);

// The index of `text` among `names`.
std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names);

}  // namespace patchlab
