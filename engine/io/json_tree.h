// JSON values that remember where they stand in the file, so that any fault in them gets a line and column.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "patchlab/geometry/vector.h"
#include "patchlab/io/source.h"

namespace patchlab {

// One value, followed in memory by everything inside it. Accessors throw ParseError on the wrong kind.
struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::uint32_t offset = 0;
  std::uint32_t extent = 1;  // this value and all inside it
  std::uint32_t count = 0;   // of items, or of members
  double value = 0;          // or for an array or an object, the offset of its end
  const std::string* text = nullptr;
  const std::string* key = nullptr;  // in lower case, for a member

  bool boolean() const;
  double number() const;
  int integer() const;
  const std::string& string() const;

  // The items of an array or the members of an object, whichever `expected` says.
  template <class Visit>
  void for_each(Kind expected, Visit visit) const {
    require(expected);
    for (const JsonValue* child = this + 1; child < this + extent; child += child->extent) visit(*child);
  }

  const JsonValue* find(std::string_view name) const;
  const JsonValue& at(std::string_view name) const;

  void require(Kind expected) const;
  [[noreturn]] void fail(const std::string& cause) const { throw ParseError(offset, cause); }
};

using JsonVisitor = std::function<void(const JsonValue&)>;

// A top-level array whose items each go to `on_item` and are then dropped, so that a large file is not held twice.
struct StreamedArray {
  std::string_view key;
  JsonVisitor on_item = [](const JsonValue&) {};
};

// Parses from `start`. What is not streamed goes to `on_root`.
void parse_json(std::string_view text, std::size_t start, const std::vector<StreamedArray>& streamed,
                const JsonVisitor& on_root);

// The place of a string among the names, in any case.
int json_choice(const JsonValue& value, std::span<const std::string_view> names);

// Those left out are 0, 0, 0, 1. `form` describes the array in the error.
Vec4 json_numbers(const JsonValue& array, unsigned fewest, unsigned most, const char* form);
Vec3 json_vector(const JsonValue& array);

}  // namespace patchlab
