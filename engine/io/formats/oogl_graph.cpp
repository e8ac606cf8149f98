#include "patchlab/io/formats/oogl_graph.h"

#include <fmt/format.h>

#include "patchlab/geometry/transform.h"
#include "patchlab/scene/limits.h"

namespace patchlab {

void check_oogl_depth(int depth, std::size_t offset) {
  constexpr int most = 250;  // Geomview's own saved worlds reach about fifty
  if (depth > most) throw ParseError(offset, fmt::format("objects are nested past the limit of {} levels", most));
}

OoglGraph::Census OoglGraph::count(OoglNode& node, int depth, SceneBuilder& out) {
  const auto [entry, is_new] = counted_.try_emplace(&node);
  std::optional<Census>& known = entry->second;
  if (!is_new && !known) throw ParseError(node.offset, "this object refers to itself");
  check_oogl_depth(depth, node.offset);
  if (known) return *known;

  if (const auto found = symbols_.find(node.symbol); found != symbols_.end()) {
    node.matrices.clear();  // the identity, which stands for a transform that is never defined
    node.children = {found->second};
  } else if (!node.symbol.empty()) {
    out.warn(node.offset, "skipped " + quoted_word(node.symbol) + ", which the file does not define");
  }
  Census census{static_cast<double>(node.patches.size()), 0, static_cast<double>(node.matrices.size())};
  for (const OoglNode::Leaf& leaf : node.patches) census.points += static_cast<double>(leaf.net.points.size());
  for (OoglNode* child : node.children) {
    const Census part = count(*child, depth + 1, out);
    census = {census.patches + part.patches, census.points + part.points, census.matrices + part.matrices,
              std::max(census.height, part.height + 1)};
  }
  for (OoglNode* placing : node.placings) {
    const Census copies = count(*placing, depth + 1, out);
    // Capped, so that none of a countless many is still none.
    for (double* total : {&census.patches, &census.points, &census.matrices})
      *total = std::min(*total * copies.matrices, 1e30);
    census.height += copies.height + 1;  // each placing is walked within the one before
  }
  check_oogl_depth(census.height, node.offset);
  return *(known = census);
}

void OoglGraph::place(std::span<OoglNode* const> placings, const Mat4& matrix,
                      const std::function<void(const Mat4&)>& placed) const {
  if (placings.empty()) return placed(matrix);
  walk(*placings.front(), matrix, "", &Census::matrices,
       [&](const OoglNode& list, const Mat4& outer, const std::string&) {
         for (const Mat4& own : list.matrices) place(placings.subspan(1), outer * own, placed);
       });
}

void OoglGraph::walk(const OoglNode& node, const Mat4& matrix, const std::string& name, double Census::*wanted,
                     const Visit& visit) const {
  if (counted_.at(&node).value().*wanted == 0) return;
  const std::string& own_name = node.name.empty() ? name : node.name;
  place(node.placings, matrix, [&](const Mat4& placed) {
    visit(node, placed, own_name);
    for (const OoglNode* child : node.children) walk(*child, placed, own_name, wanted, visit);
  });
}

void OoglGraph::expand(OoglNode& root, SceneBuilder& out) {
  const Census census = count(root, 0, out);

  // Copies of a large patch count by their size, so that a small file cannot fill the memory.
  constexpr double bicubic_points = 16;
  const double copied_points = census.points - static_cast<double>(out.source().text.size());
  out.require_room(root.offset, static_cast<std::size_t>(std::min(
                                    std::max(census.patches, copied_points / bicubic_points), max_patches + 1.0)));

  // An empty part of a list that is copied many times would be stepped over each time.
  for (OoglNode& node : nodes_) {
    if (!counted_.contains(&node)) continue;
    std::erase_if(node.children, [&](const OoglNode* child) {
      const Census& part = counted_.at(child).value();
      return part.patches + part.matrices == 0;
    });
  }
  walk(root, Mat4(1), "", &Census::patches, [&](const OoglNode& node, const Mat4& matrix, const std::string& name) {
    for (const OoglNode::Leaf& leaf : node.patches) {
      Net net = leaf.net;
      for (ControlPoint& p : net.points) p = matrix == Mat4(1) ? p : transformed(p, matrix);
      out.name = name;
      out.color = leaf.color;
      out.add(leaf.offset, std::move(net));
    }
  });
}

}  // namespace patchlab
