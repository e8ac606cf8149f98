// .bpt: a patch count, then two degrees and the points for each patch.
#include <fmt/format.h>

#include "patchlab/io/formats/readers.h"

namespace patchlab {
namespace {

bool is_line_of_two(Tokenizer in) {
  if (!in.at_line_start() || !in.try_number() || in.at_line_start()) return false;
  return in.try_number() && in.at_line_start();
}

// Where points have whole lines, a short line is a fault, or the next patch's degrees come too soon. Reading on across
// it would shift every later number.
Net read_lined_net(Tokenizer& in, int degree_u, int degree_v) {
  Net net{degree_u, degree_v, std::vector<ControlPoint>(static_cast<std::size_t>(degree_u + 1) * (degree_v + 1))};
  for (std::size_t i = 0; i < net.points.size(); ++i) {
    const std::size_t start = in.offset();
    if (in.at_end()) in.fail(fmt::format("the file ends after {} of this patch's {} points", i, net.points.size()));
    for (int c = 0; c < 3; ++c) {
      if (c > 0 && in.at_line_start()) {
        throw ParseError(
            start, fmt::format("expected point {} of {} with three coordinates, but the line ends after {}", i + 1,
                               net.points.size(), c));
      }
      net.points[i].position[c] = in.coordinate();
    }
  }
  return net;
}

bool first_points_are_lined(Tokenizer in) {
  for (int i = 0; i < 6; ++i) {
    if (i % 3 != 0 && in.at_line_start()) return false;
    in.word();
  }
  return true;
}

}  // namespace

void read_bpt(Tokenizer& in, SceneBuilder& out, BptDialect dialect) {
  const std::size_t start = in.offset();
  std::optional<std::int64_t> count;
  if (!is_line_of_two(in)) count = out.claimed_count(in, "patches");
  bool lined = is_line_of_two(in);
  int degree_u = 0;
  int degree_v = 0;
  while (!in.at_end()) {
    const std::size_t offset = in.offset();
    if (out.objects_met() == 0 || !dialect.header_once) {
      degree_u = read_degree(in, dialect.sizes ? 1 : 0);
      degree_v = read_degree(in, dialect.sizes ? 1 : 0);
    }
    if (out.objects_met() == 0) {
      refuse_weight_column(in, (degree_u + 1) * (degree_v + 1));
      lined = lined && first_points_are_lined(in);
    }
    out.add(offset, lined ? read_lined_net(in, degree_u, degree_v) : read_net(in, degree_u, degree_v));
  }
  if (count) out.check_count(start, *count, out.objects_met(), "patches");
  // "4 4" is a known habit. Any other size could as well be a patch that was cut short.
  if (dialect.sizes && (degree_u != 3 || degree_v != 3)) {
    out.warn(start, "read the two numbers before the points as sizes, since there are too few points for degrees");
  }
}

}  // namespace patchlab
