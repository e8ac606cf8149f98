#include "copies.h"

#include "patchlab/geometry/transform.h"
#include "patchlab/io/samples.h"

namespace patchlab::bench {

Model copies_of(const std::string& sample, int side) {
  const Model one(load_sample(sample).scene);
  InternalScene scene{.up = one.up()};
  const Vec3 step = 1.1 * one.hull().size();
  for (int k = 0; k < side * side; ++k) {
    const int row = k / side;
    const Vec3 offset = step * (one.up() == UpAxis::z ? Vec3(k % side, row, 0) : Vec3(k % side, 0, row));
    for (Item item : one.content().objects) {
      for (ControlPoint& p : item.shape.points()) p = transformed(p, translation(offset));
      if (auto* revolution = item.shape.as<Revolution>()) revolution->axis.origin += offset;
      item.group = no_index;
      scene.objects.push_back(std::move(item));
    }
  }
  return Model(std::move(scene));
}

}  // namespace patchlab::bench
