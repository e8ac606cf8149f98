// The interface's colours and spacing.
#pragma once

namespace patchlab {

void apply_theme(double scale);

}  // namespace patchlab
