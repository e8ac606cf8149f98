// Reads what the user typed or pasted where a number is wanted.
#pragma once

#include <string_view>

namespace patchlab {

struct NumberRange {
  static constexpr double largest = 1e30;  // as in files

  double least = -largest;
  double most = largest;
  bool is_whole = false;
};

constexpr NumberRange positive_numbers{.least = 1 / NumberRange::largest};

// The whole text, as one number or as arithmetic such as "1/3" or "25.4 * sqrt(2)". Throws Error with the cause.
double typed_number(std::string_view text, const NumberRange& range = {});

}  // namespace patchlab
