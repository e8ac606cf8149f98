// The scene file's live surfaces.
#pragma once

#include "patchlab/io/json_tree.h"
#include "patchlab/scene/recipe.h"

namespace patchlab {

// `kind` is a place in `recipe_names`. Its objects are counted as in the file, which has `earlier` before it.
Recipe json_recipe(const JsonValue& value, std::size_t kind, std::size_t earlier);

// Beside those that any object may have.
std::vector<std::string_view> recipe_keys(std::size_t kind);

}  // namespace patchlab
