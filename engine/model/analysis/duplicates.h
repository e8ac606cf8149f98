// Patches that lie on each other, which make a mesh that no slicer can fill.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

using Duplicates = std::vector<std::pair<Index, Index>>;

enum class HiddenPatches : std::uint8_t { left_out, included };

// Each patch that is the same surface as an earlier one, whichever way their parameters run, after the first of those.
Duplicates duplicated_patches(const Model& model, HiddenPatches hidden);

// Their objects, in order, and each pair once.
Duplicates duplicated_objects(const Model& model, HiddenPatches hidden = HiddenPatches::left_out);

// Such as "lid 2 lies on lid", for the first few of these objects.
std::string describe_duplicates(const InternalScene& scene, const Duplicates& objects, std::string_view separator);

}  // namespace patchlab
