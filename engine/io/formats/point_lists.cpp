// The two formats that are nothing but bicubic nets: CS184's .bez, which has a count, and bare points, which has none.
#include <fmt/format.h>

#include "patchlab/io/formats/readers.h"

namespace patchlab {
namespace {

// Rows of x y z w would make patches too, from the wrong numbers.
void refuse_other_columns(Tokenizer in) {
  constexpr int numbers_to_tell = 4800;  // a hundred patches
  const Tokenizer start = in;
  int columns = 0;  // of every line; -1 if they differ
  int numbers = 0;
  bool unit_weights = true;
  while (!in.at_end() && numbers < numbers_to_tell) {
    int on_line = 0;
    do {
      const std::optional<double> value = in.try_number();
      if (!value) return;
      ++on_line;
      if (++numbers % 4 == 0) unit_weights = unit_weights && *value == 1;
    } while (!in.at_line_start() && numbers < 2 * numbers_to_tell);
    columns = columns == 0 || columns == on_line ? on_line : -1;
  }
  if (numbers < 16) return;
  if (unit_weights || (columns > 0 && columns % 4 == 0 && columns % 3 != 0)) {
    start.fail(
        "these points have four columns, x y z w, and nothing gives their patches' degrees: put a Geomview header such "
        "as BEZ224 (degree 2 by 2, x y z multiplied by w) on the first line");
  }
  if (columns > 3 && columns % 3 != 0)
    start.fail(fmt::format("these rows have {} columns, but a point has three", columns));
}

void read_bicubic_nets(Tokenizer& in, SceneBuilder& out) {
  while (!in.at_end()) {
    const std::size_t offset = in.offset();
    out.add(offset, read_net(in, 3, 3));
  }
}

// Whether exactly this many bicubic patches follow.
bool holds_patches(Tokenizer in, std::int64_t count) {
  std::int64_t numbers = 0;
  for (; !in.at_end(); ++numbers) in.word();
  return numbers % 48 == 0 && numbers / 48 == count;
}

}  // namespace

void read_bare_points(Tokenizer& in, SceneBuilder& out) {
  refuse_other_columns(in);
  read_bicubic_nets(in, out);
}

void read_cs184(Tokenizer& in, SceneBuilder& out) {
  const std::size_t start = in.offset();
  const std::int64_t count = out.claimed_count(in, "patches");
  try {
    refuse_other_columns(in);
  } catch (const ParseError&) {
    if (!holds_patches(in, count)) throw;  // a count that is right allows any line breaks
  }
  read_bicubic_nets(in, out);
  out.check_count(start, count, out.objects_met(), "patches");
}

}  // namespace patchlab
