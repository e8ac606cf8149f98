// The links between a STEP file's products and shapes, each of which the file states only from its other end.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "patchlab/io/step/exchange.h"

namespace patchlab::step {

class Links {
 public:
  // Unless one of the two is missing.
  void add(const Node& from, const Node& to) {
    if (from.is_entity() && to) lists_[from.entity()].push_back(to);
  }
  std::span<const Node> of(const Node& from) const {
    const auto found = from.is_entity() ? lists_.find(from.entity()) : lists_.end();
    return found != lists_.end() ? std::span(found->second) : std::span<const Node>();
  }
  Node first_of(const Node& from) const { return of(from).empty() ? Node() : of(from)[0]; }

 private:
  std::unordered_map<const Entity*, std::vector<Node>> lists_;
};

// A definition is one version of a product. An occurrence is one use of it in an assembly.
struct Structure {
  explicit Structure(const Exchange& file);

  std::vector<Node> definitions;
  Links shapes;         // from a definition to its representations
  Links aspect_shapes;  // from a definition to the representations of its features
  Links owners;         // from a representation to its definitions and occurrences
  Links companions;     // from a representation to those that hold more of the same shape
  Links occurrences;    // from a definition to those in it
  Links placings;       // from an occurrence to the relationship that places it
  Links placed_shapes;  // from a representation to the relationships that place others in it, for no occurrence
  Links files;          // from a definition to the names of the files that hold its shape
  std::unordered_set<const Entity*> components;  // the definitions that some occurrence uses
};

// Of a relationship between representations.
inline Node related(const Node& relationship, int which) {
  return relationship.own("REPRESENTATION_RELATIONSHIP", 0)[2 + which];
}
inline Node transformation_of(const Node& relationship) {
  return relationship.own("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", 4)[0];
}
inline Node items_of(const Node& representation) { return representation.own("REPRESENTATION", 0)[1]; }

// The assembly and its component, of an occurrence.
inline Node assembly_of(const Node& occurrence) { return occurrence.own("PRODUCT_DEFINITION_RELATIONSHIP", 0)[3]; }
inline Node component_of(const Node& occurrence) { return occurrence.own("PRODUCT_DEFINITION_RELATIONSHIP", 0)[4]; }

bool is_definition(const Node& node);
// Not a view, a set of annotations, or construction geometry.
bool is_shape(const Node& representation);

}  // namespace patchlab::step
