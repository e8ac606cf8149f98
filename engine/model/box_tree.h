// A bounding-volume hierarchy over numbered boxes that can follow them as they move.
#pragma once

#include "patchlab/scene/scene.h"

namespace patchlab {

class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::vector<Box> boxes);

  const Box& box(Index item) const { return boxes_[item]; }
  std::span<const Box> boxes() const { return boxes_; }
  Box bounds() const { return nodes_.empty() ? Box{} : nodes_[0]; }

  // All items, in an order in which each half, quarter and so on lies together.
  const std::vector<Index>& order() const { return order_; }

  // That order, halved until no part has more than this many.
  std::vector<std::span<const Index>> groups(std::size_t most_items) const;

  // O(log n). The tree keeps its shape, which only costs speed if the box goes far.
  void move(Index item, const Box& box);

  // Calls visit(item) for each item whose box, and every box above it, passes wanted(box).
  template <class Wanted, class Visit>
  void search(Wanted&& wanted, Visit&& visit) const {
    search_regions([&](const Box& box) { return wanted(box) ? Coverage::partial : Coverage::outside; }, visit);
  }

  // The same for a test that can tell that a box is wholly inside, which spares the tests below it.
  template <class Classify, class Visit>
  void search_regions(Classify&& classify, Visit&& visit) const {
    if (!boxes_.empty()) descend({0, 0, order_.size()}, classify, visit);
  }

 private:
  // Every node halves its range of `order_`, so the tree needs no pointers.
  struct Range {
    std::size_t node;
    std::size_t begin;
    std::size_t end;

    bool is_leaf() const { return end - begin <= 8; }
    std::size_t middle() const { return (begin + end) / 2; }
    Range low() const { return {2 * node + 1, begin, middle()}; }
    Range high() const { return {2 * node + 2, middle(), end}; }
  };
  struct Centre;

  template <class Classify, class Visit>
  void descend(const Range& range, Classify& classify, Visit& visit) const {
    const Coverage coverage = classify(nodes_[range.node]);
    if (coverage == Coverage::outside) return;
    if (range.is_leaf() || coverage == Coverage::inside) {
      for (std::size_t k = range.begin; k < range.end; ++k) {
        if (coverage == Coverage::inside || classify(boxes_[order_[k]]) != Coverage::outside) visit(order_[k]);
      }
      return;
    }
    descend(range.low(), classify, visit);
    descend(range.high(), classify, visit);
  }

  void build(const Range& range, std::vector<Centre>& centres, Box region);
  void refit(const Range& range);
  void refit_towards(const Range& range, std::size_t place);

  std::vector<Box> boxes_;
  std::vector<Box> nodes_;
  std::vector<Index> order_;
  std::vector<Index> place_;  // the inverse of order_
};

}  // namespace patchlab
