// Values that stand in several places of a scene file. Each function throws ParseError for one that is wrong.
#pragma once

#include "patchlab/io/json_tree.h"
#include "patchlab/io/scene_builder.h"

namespace patchlab {

Color json_color(const JsonValue& value);
double json_opacity(const JsonValue& value);

// A number below `count`, or `no_index` for null. `kind` is what it counts, such as "group".
Index json_index(const JsonValue& value, std::size_t count, std::string_view kind);

// A copy of a number that outlives its streamed item, whose texts the parser overwrites.
JsonValue kept_for_later(JsonValue value);

// Warns of the object's keys that are in neither list.
void note_keys_beside(SceneBuilder& out, const JsonValue& value, std::initializer_list<std::string_view> known,
                      std::span<const std::string_view> also_known = {});

}  // namespace patchlab
