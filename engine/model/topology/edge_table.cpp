#include "patchlab/model/topology/edge_table.h"

namespace patchlab {

void EdgeTable::add_edges(std::size_t count) {
  edges_.resize(edges_.size() + count);
  for (auto edge = static_cast<Index>(edges_.size() - count); edge < edges_.size(); ++edge) edges_[edge] = {edge, edge};
}

std::vector<Index> EdgeTable::partners(Index edge) const {
  std::vector<Index> found;
  for (Index other = edges_[edge].next; other != edge; other = edges_[other].next) found.push_back(other);
  return found;
}

void EdgeTable::join(Index edge, Index other, bool flipped) {
  edges_[edge] = {edges_[other].master, edges_[other].next, flipped != edges_[other].flipped};
  edges_[other].next = edge;
}

std::optional<Index> EdgeTable::detach(Index edge) {
  Index before = edge;
  while (edges_[before].next != edge) before = edges_[before].next;
  const Edge old = edges_[edge];
  edges_[before].next = old.next;
  edges_[edge] = {edge, edge};
  if (old.master != edge || old.next == edge) return std::nullopt;

  const Index heir = old.next;
  const bool heir_flipped = edges_[heir].flipped;
  Index member = heir;
  do {
    edges_[member].master = heir;
    edges_[member].flipped = edges_[member].flipped != heir_flipped;
    member = edges_[member].next;
  } while (member != heir);
  return heir;
}

void EdgeTable::add_junction(const Junction& junction) {
  for (const Index edge : junction.edges()) junctions_[edge] = junction;
  set_closed(junction, true);
}

void EdgeTable::set_closed(const Junction& junction, bool closed) {
  for (const Index edge : junction.edges()) edges_[edge].in_junction = closed;
}

void EdgeTable::remove_junction(Junction junction) {
  set_closed(junction, false);
  for (const Index edge : junction.edges()) junctions_.erase(edge);
}

const EdgeTable::Junction* EdgeTable::find_junction(Index edge) const {
  const auto found = junctions_.find(edge);
  return found != junctions_.end() ? &found->second : nullptr;
}

}  // namespace patchlab
