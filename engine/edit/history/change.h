// An edit as a value. Operations make one from a model, and a Document carries it out.
#pragma once

#include <map>

#include "patchlab/model/model.h"

namespace patchlab {

// Carried out in the order of its lists, each of which is sorted by index.
struct Change {
  std::vector<std::pair<Index, Item>> replaced;
  std::vector<Index> removed;
  std::vector<std::pair<Index, Item>> inserted;  // by the index that each ends up with
  std::optional<UpAxis> up;
  std::optional<std::vector<Group>> groups;  // all of them; none is ever taken out, only left empty
  std::optional<Unit> unit;

  // A few points of NURBS surfaces that are not replaced, whose nets may be too large to copy for each step of a drag.
  std::vector<std::pair<Index, PointValues>> nudged;

  std::vector<Index> selected;  // what to select afterwards, if it inserts
  std::string note;             // something that the user should know
  bool moves_points = false;    // so it may open or kink a seam
};

// Each listed object gives way to its shapes, in its place and with its name and colour. Those of the sorted objects
// in `focus` get selected.
Change replacing(const Model& model, std::map<Index, std::vector<Geometry>> shapes, std::span<const Index> focus);

Change reshaping(const Model& model, Index object, Geometry shape);

// Adds objects at the end, and selects them.
Change appending(const Model& model, std::vector<Item> objects);
// The same, in a new group if there are several.
Change appending_group(const Model& model, std::vector<Item> objects, const std::string& name);

}  // namespace patchlab
