// Where a moving camera will be, if it goes on as it does. A wrong guess only makes a plan fall due sooner.
#pragma once

#include <memory>
#include <vector>

#include "patchlab/scene/view.h"

namespace patchlab {

// Starts with `now`, and goes on to views ever further ahead. There are none of those if the projection has changed.
std::vector<std::shared_ptr<const View>> views_ahead(const View& before, std::shared_ptr<const View> now);

}  // namespace patchlab
