// A STEP file's colours, transparency and invisibility.
#pragma once

#include <unordered_map>

#include "patchlab/io/cad/assembly.h"
#include "patchlab/io/step/exchange.h"

namespace patchlab::step {

// A style that holds only in some places of an assembly.
struct ContextStyle {
  Node item;
  std::vector<Node> context;  // relationships, representations or uses, each of which stands for a component
  CadStyle style;
};

class Styles {
 public:
  explicit Styles(const Exchange& file);

  CadStyle of(const Node& item) const;
  const std::vector<ContextStyle>& in_context() const { return in_context_; }

 private:
  std::unordered_map<const Entity*, CadStyle> plain_;
  std::vector<ContextStyle> in_context_;
};

}  // namespace patchlab::step
