// Sets a formula in a panel, with its indices and its live values.
#pragma once

#include "app/lessons/quantities.h"

namespace patchlab {

// It wraps at spaces, by choice before an equals sign.
void draw_formula(std::span<const FormulaRun> formula, const Subject& subject);

}  // namespace patchlab
