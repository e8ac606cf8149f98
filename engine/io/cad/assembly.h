// A CAD file's tree of products, and the parts, uses and groups that it becomes.
#pragma once

#include <deque>

#include "patchlab/scene/internal_scene.h"

namespace patchlab {

// What a file says of how something looks. What it leaves out comes from whatever holds that thing.
struct CadStyle {
  std::optional<Color> surfaces;
  std::optional<Color> curves;
  std::optional<double> opacity;
  bool hidden = false;

  CadStyle or_else(const CadStyle& outer) const;
};

// A solid, a shell or a face, as the objects of its part that it holds.
struct StyledRun {
  const void* entity;
  Index first;
  Index end;
  CadStyle style;
  bool is_innermost = false;  // a face's own style wins over that of a use, and a solid's does not
};

// A style that holds only below certain components, all of which name it.
struct StyleOverride {
  std::size_t components;
  const void* entity;  // of a run; null for all of the innermost component
  CadStyle style;
};

struct Product;

// One place of a product in an assembly.
struct Component {
  Product* product;
  Mat4 motion{1};
  std::string name;
  CadStyle style;
  std::vector<const StyleOverride*> overrides;
};

// An assembly, a part, or both.
struct Product {
  std::vector<Component> components;
  InternalScene part;           // its groups are its solids
  std::vector<StyledRun> runs;  // each before those that it holds
  CadStyle style;
};

// Deeper assemblies are refused.
constexpr int most_product_depth = 1024;

// `products` holds all that `roots` lead to, and none may hold itself. Throws Error past a limit.
InternalScene assembled(std::vector<Component> roots, std::deque<Product>& products);

}  // namespace patchlab
