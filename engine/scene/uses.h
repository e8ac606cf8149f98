// Parts and their uses as a scene stores them: their names, their counts, and copies in their place.
#pragma once

#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// How often each part is used.
std::vector<std::size_t> use_counts(const InternalScene& scene);

// As the limit counts them: each part once, and a curve as one.
std::size_t stored_patch_count(const InternalScene& scene);

// Its own name or, lacking one, its number.
std::string part_name(const InternalScene& scene, Index part);
// Its own name or, lacking one, its part's.
std::string use_name(const InternalScene& scene, Index use);
// Of the part that the scene's own objects are: that of a group which holds them all, or of the only one. May be empty.
std::string own_part_name(const InternalScene& scene);

struct ListedPart {
  Index first_use;  // `no_index` for the scene's own objects
  std::string name;
  std::string label;  // the name, made unique: the second "bolt" is "bolt#2"
};
// Those that are used, in the order of their first uses.
std::vector<ListedPart> list_parts(const InternalScene& scene);

// The part with this label, in its own coordinates. Throws Error, listing some labels, if there is none.
InternalScene part_alone(InternalScene scene, const std::string& label);

// A copy of the part's objects and groups as the use shows them. A mirrored surface is flipped, so that it still faces
// out, and a live one stays as it is now.
InternalScene copy_for(const InternalScene& part, const Use& use);

// With such a copy after its own objects for each use. A use that has a name becomes a group. Throws Error if that
// passes the patch limit.
InternalScene flattened(InternalScene scene);

// With all else hidden.
InternalScene showing_only(InternalScene scene, const Subset& subset);

// What the public scene would hold, without making it.
struct PublicCounts {
  std::size_t objects = 0;
  std::size_t groups = 0;
};
PublicCounts public_counts(const InternalScene& scene);
Shape public_shape(const InternalScene& scene, std::size_t object);

// Without the objects and uses that are hidden or, if that is given, fail the test. If any goes, the live surfaces
// beside it stay as they are now.
InternalScene without_hidden(InternalScene scene, const std::function<bool(const Item&)>& also_required = {});

// The placement without the skew that rounding has left in it. Throws Error with the reason if a use cannot have it.
Mat4 checked_placement(const Mat4& placement);

}  // namespace patchlab
