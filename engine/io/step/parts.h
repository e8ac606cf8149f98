// The solids, sheets, wires and meshes of a STEP file's parts. They are listed first, and then built on all cores.
#pragma once

#include <unordered_set>

#include "patchlab/io/step/document.h"

namespace patchlab::step {

class PartList {
 public:
  // Lists the geometry among the representations' items, each item once. Returns whether there is any.
  bool add(Product& product, const Document& document, std::span<const Node> representations);
  // The same for solids or faces that no representation holds.
  void add_loose(Product& product, const Document& document, std::span<const Node> items, const Units& units);
  bool holds(const Node& item) const { return listed_anywhere_.contains(item.entity()); }

  // Gives each product its objects. What cannot be built is left out, with a warning. Throws Error past a limit.
  void build(const std::function<void(double)>& on_progress);

 private:
  // What is built in one go.
  struct Leaf {
    enum class Kind : std::uint8_t { face, curve, edge, mesh };

    Node node;
    Kind kind;
    bool is_reversed;
    Index group;
    Units units;
    const Document* document;

    std::vector<Geometry> shapes;
    std::string doubt;  // about a face that is kept, to follow its name
    std::string failure;
    bool is_unknown = false;
  };

  // Until it is built, its product's runs count leaves.
  struct Part {
    Product* product;
    const Document* document;
    std::size_t first_leaf;
    std::size_t end_leaf = 0;
  };

  struct Place {
    Units units;
    Index group = no_index;
    bool is_reversed = false;
    int depth = 0;
  };

  void start_part(Product& product, const Document& document);
  Index leaf_count() const { return static_cast<Index>(leaves_.size() - parts_.back().first_leaf); }
  void add_item(const Node& item, const Place& place);
  void add_members(const Node& holder, const Place& place);
  void add_leaf(const Node& node, Leaf::Kind kind, const Place& place);
  static void build_leaf(Leaf& leaf);
  void drop_copies_of_faces(const Part& part);
  void finish(const Part& part);

  std::vector<Leaf> leaves_;
  std::vector<Part> parts_;
  std::unordered_set<const Entity*> listed_;  // in the latest part
  std::unordered_set<const Entity*> listed_anywhere_;
  std::size_t steps_ = 0;
};

}  // namespace patchlab::step
