// The two formats that are nothing but bicubic nets: CS184's .bez, which has a count, and bare points, which has none.
#include "patchlab/io/formats/readers.h"

namespace patchlab {

void read_bare_points(Tokenizer& in, SceneBuilder& out) {
  while (!in.at_end()) {
    const std::size_t offset = in.offset();
    out.add(offset, read_net(in, 3, 3));
  }
}

void read_cs184(Tokenizer& in, SceneBuilder& out) {
  const std::size_t start = in.offset();
  const std::int64_t count = out.claimed_count(in, "patches");
  read_bare_points(in, out);
  out.check_count(start, count, out.object_count(), "patches");
}

}  // namespace patchlab
