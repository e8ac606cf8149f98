// Nodes and weights that integrate over [0, 1].
#pragma once

#include <vector>

namespace patchlab {

// Lobatto's nodes include the ends, so a fold just inside a cell's edge cannot hide from both rules.
enum class Nodes : bool { gauss, lobatto };

struct LineRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

// Made once for each thread.
const LineRule& line_rule(Nodes kind, int n);

}  // namespace patchlab
