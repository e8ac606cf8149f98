// The data section of a STEP file that is being written, and the entities that all its geometry is made of.
#pragma once

#include <fmt/format.h>

#include <string>
#include <unordered_map>

#include "patchlab/geometry/nurbs.h"

namespace patchlab::step {

// An entity's number, with its #.
using Label = std::string;

class EntityWriter {
 public:
  template <class... Values>
  Label add(fmt::format_string<Values...> pattern, Values&&... values) {
    return add_text(fmt::format(pattern, std::forward<Values>(values)...));
  }
  // The same, unless that very entity has been added this way before.
  template <class... Values>
  Label share(fmt::format_string<Values...> pattern, Values&&... values) {
    const auto [known, is_new] = shared_.try_emplace(fmt::format(pattern, std::forward<Values>(values)...));
    if (is_new) known->second = add_text(known->first);
    return known->second;
  }

  Label point(const Vec3& p);
  Label direction(const Vec3& unit);
  // `x` must be at right angles to `z`.
  Label placement(const Vec3& origin, const Vec3& z, const Vec3& x);
  // A curve or a surface, without its trim. Weights must be positive. With two dimensions, z is left out.
  Label spline(Nurbs nurbs, std::string_view name = "", int dimensions = 3);

  const std::string& text() const { return text_; }

 private:
  Label add_text(std::string_view body);

  std::string text_;
  std::size_t count_ = 0;
  std::unordered_map<std::string, Label> shared_;
};

// With the point that STEP demands, and digits enough to read back exactly.
std::string real(double value);
inline const char* logical(bool value) { return value ? ".T." : ".F."; }
// In brackets.
std::string list_of(std::span<const std::string> values);

}  // namespace patchlab::step
