#include "patchlab/io/formats/scene_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "patchlab/io/text.h"

namespace patchlab {

double json_opacity(const JsonValue& value) {
  if (!(value.number() >= 0 && value.number() <= 1)) value.fail("the opacity must be from 0 to 1");
  return value.number();
}

Color json_color(const JsonValue& value) {
  if (value.kind == JsonValue::Kind::array)
    return color_from_shares(Vec3(json_numbers(value, 3, 3, "a colour as \"#rrggbb\"")));
  const std::string& text = value.string();
  unsigned bits = 0;
  if (text.size() != 7 || text[0] != '#' || std::from_chars(&text[1], &text[7], bits, 16).ptr != &text[7]) {
    value.fail("expected a colour as \"#rrggbb\", but found " + quoted_word(text));
  }
  return {static_cast<std::uint8_t>(bits >> 16), static_cast<std::uint8_t>(bits >> 8), static_cast<std::uint8_t>(bits)};
}

Index json_index(const JsonValue& value, std::size_t count, std::string_view kind) {
  if (value.kind == JsonValue::Kind::null) return no_index;
  if (value.integer() < 0 || value.integer() >= static_cast<std::int64_t>(count))
    value.fail(fmt::format("there is no {} {}: the file has {}, counted from 0", kind, value.integer(), count));
  return value.integer();
}

JsonValue kept_for_later(JsonValue value) {
  value.key = value.text = nullptr;
  return value;
}

void note_keys_beside(SceneBuilder& out, const JsonValue& value, std::initializer_list<std::string_view> known,
                      std::span<const std::string_view> also_known) {
  value.for_each(JsonValue::Kind::object, [&](const JsonValue& member) {
    const auto in = [&](std::span<const std::string_view> keys) {
      return std::find(keys.begin(), keys.end(), *member.key) != keys.end();
    };
    if (!in(known) && !in(also_known)) out.warn(member.offset, "skipped the unknown key " + quoted_word(*member.key));
  });
}

}  // namespace patchlab
