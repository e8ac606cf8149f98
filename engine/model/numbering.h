// The command line counts a Scene's objects, in which each span of a NURBS surface is one, and each use is a copy.
// A Model counts the surface once, and the objects of a part once.
#pragma once

#include "patchlab/model/model.h"

namespace patchlab {

class Numbering {
 public:
  explicit Numbering(const Model& model);

  struct Place {
    Index object;
    Vec2 at;               // that object's own parameters
    Index use = no_index;  // in a model: whose part the object is of
  };

  // They can be more than an Index holds, but no command can name those.
  std::size_t scene_count() const { return first_of_use_.back(); }
  Place in_scene(Index patch, const Vec2& uv, Index use = no_index) const;
  Place in_scene(const Place& in_model) const;
  Place in_model(const Place& in_scene) const;

 private:
  // By the objects of the use's part: the first of the scene's that stand for each, counted from the use's first.
  const std::vector<Index>& firsts(Index use) const;
  Index first_of(Index use) const { return use == no_index ? 0 : static_cast<Index>(first_of_use_[use]); }
  bool is_flipped(Index use, Index object) const;

  const Model& model_;
  std::vector<std::vector<Index>> firsts_;  // by part, and last for the model's own objects
  std::vector<std::size_t> first_of_use_;
};

}  // namespace patchlab
