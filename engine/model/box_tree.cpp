#include "patchlab/model/box_tree.h"

#include <bit>
#include <utility>

namespace patchlab {

struct BoxTree::Centre {
  std::array<float, 3> share;  // of the way across the whole tree
  Index item;
};

BoxTree::BoxTree(std::vector<Box> boxes) : boxes_(std::move(boxes)), order_(boxes_.size()), place_(boxes_.size()) {
  if (boxes_.empty()) return;
  Box all;
  for (const Box& box : boxes_) all.add(box.centre());
  const double scale = all.diagonal() > 0 ? 1 / all.diagonal() : 0;
  std::vector<Centre> centres(boxes_.size());
  for (Index i = 0; i < boxes_.size(); ++i) {
    const Vec3 share = (boxes_[i].centre() - all.min) * scale;
    centres[i] = {{static_cast<float>(share.x), static_cast<float>(share.y), static_cast<float>(share.z)}, i};
  }
  nodes_.resize(2 * std::bit_ceil((boxes_.size() + 7) / 8));
  build({0, 0, boxes_.size()}, centres, {Vec3(0), all.size() * scale});
}

void BoxTree::build(const Range& range, std::vector<Centre>& centres, Box region) {
  if (range.is_leaf()) {
    for (std::size_t k = range.begin; k < range.end; ++k) {
      order_[k] = centres[k].item;
      place_[order_[k]] = static_cast<Index>(k);
    }
  } else {
    const Vec3 size = region.size();
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    Centre* first = centres.data();
    std::nth_element(first + range.begin, first + range.middle(), first + range.end,
                     [axis](const Centre& a, const Centre& b) { return a.share[axis] < b.share[axis]; });
    Box low = region;
    low.max[axis] = region.min[axis] =
        std::clamp<double>(centres[range.middle()].share[axis], low.min[axis], low.max[axis]);
    build(range.low(), centres, low);
    build(range.high(), centres, region);
  }
  refit(range);
}

void BoxTree::refit(const Range& range) {
  Box box;
  if (range.is_leaf()) {
    for (std::size_t k = range.begin; k < range.end; ++k) box.add(boxes_[order_[k]]);
  } else {
    box = nodes_[range.low().node];
    box.add(nodes_[range.high().node]);
  }
  nodes_[range.node] = box;
}

void BoxTree::refit_towards(const Range& range, std::size_t place) {
  if (!range.is_leaf()) refit_towards(place < range.middle() ? range.low() : range.high(), place);
  refit(range);
}

void BoxTree::move(Index item, const Box& box) {
  boxes_[item] = box;
  refit_towards({0, 0, order_.size()}, place_[item]);
}

std::vector<std::span<const Index>> BoxTree::groups(std::size_t most_items) const {
  std::vector<std::span<const Index>> parts;
  if (!order_.empty()) parts.emplace_back(order_);
  // Parts differ in size by one at most, and the last is never the smaller.
  while (!parts.empty() && parts.back().size() > most_items) {
    for (const std::span<const Index> part : std::exchange(parts, {})) {
      if (part.size() > 1) parts.push_back(part.first(part.size() / 2));
      parts.push_back(part.subspan(part.size() / 2));
    }
  }
  return parts;
}

}  // namespace patchlab
