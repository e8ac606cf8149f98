// The scene as it is shown, edited and saved, in which a source stands in the place of the objects derived from it.
#pragma once

#include "patchlab/scene/recipe.h"

namespace patchlab {

// An object of the internal scene.
struct Item {
  Geometry shape;
  std::string name;
  std::optional<Color> color;
  bool hidden = false;
  Index group = no_index;
  std::shared_ptr<const Recipe> recipe;  // if it is live: its shape is always what this makes

  bool operator==(const Item& other) const;
};

// No group has a source, and every number of a group is one. Edits may leave groups empty.
struct InternalScene {
  std::vector<Item> objects;
  std::optional<UpAxis> up;
  std::optional<Camera> camera;
  std::vector<Group> groups;
  Unit unit = Unit::none;

  bool operator==(const InternalScene&) const = default;
};

// Takes a scene in any state that a program may have left it in. A source whose objects have changed is dropped, and so
// is an empty group.
InternalScene from_public(Scene scene);
Scene to_public(InternalScene internal);
// Adds the item's objects, and for a source its group. Its recipe must count the scene's objects.
void append_public(Scene& scene, Item item);
// The source that this object is derived from, or else its own shape. Its group must be one of the scene's, or none.
Geometry geometry_at(const Scene& scene, Index object);

// Whether it has a recipe that gives exactly its shape. Only then may the recipe be saved in the shape's place.
bool is_true_to_recipe(const InternalScene& scene, const Item& item);

// The recipe with each of its objects given another number.
std::shared_ptr<const Recipe> renumbered(Recipe recipe, const std::function<Index(Index)>& number_of);

// Its name or, lacking one, its type and number.
std::string name_of(const InternalScene& scene, Index object);

// Adds the objects and groups of `more`.
void append_scene(Scene& scene, Scene more);

// For each group, its number once those that are `gone` are taken out. One that is gone gets its parent's.
std::vector<Index> renumbered_without(const std::vector<Group>& groups, const std::vector<bool>& gone);
// Their contents pass to their parents.
void remove_groups(Scene& scene, const std::vector<bool>& gone);
// Those with no object at any depth.
std::vector<bool> empty_groups(const InternalScene& scene);
// False for a group that is within itself, or deeper than the limit. Every parent must be a group or none.
bool is_rooted(const std::vector<Group>& groups, Index group);

}  // namespace patchlab
