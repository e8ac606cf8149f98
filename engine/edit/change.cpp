#include "patchlab/edit/change.h"

namespace patchlab {

Change replacing(const Model& model, std::map<Index, std::vector<Shape>> shapes, Index focus) {
  Change change;
  for (auto& [index, parts] : shapes) {
    const Object& source = model.object(index);
    const auto first = static_cast<Index>(index + change.inserted.size());
    for (Index k = 0; k < parts.size(); ++k) {
      Object part{std::move(parts[k]), source.name, source.color, source.hidden};
      (k == 0 ? change.replaced : change.inserted).emplace_back(k == 0 ? index : first + k, std::move(part));
      if (index == focus || focus == no_index) change.selected.push_back(first + k);
    }
  }
  return change;
}

Change reshaping(const Model& model, Index object, Shape shape) {
  return replacing(model, {{object, {std::move(shape)}}}, object);
}

Change appending(const Model& model, std::vector<Object> objects) {
  Change change;
  for (Object& object : objects) {
    change.selected.push_back(static_cast<Index>(model.object_count() + change.inserted.size()));
    change.inserted.emplace_back(change.selected.back(), std::move(object));
  }
  return change;
}

}  // namespace patchlab
