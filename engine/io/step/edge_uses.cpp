#include "patchlab/io/step/edge_uses.h"

#include <algorithm>

namespace patchlab::step {

EdgeUses::EdgeUses(const Exchange& file) : file_(file), tallies_(file.entity_count()) {
  for (const Node& loop : file.all_of({"EDGE_LOOP"})) add_loop(loop);
}

void EdgeUses::add_loop(const Node& loop) {
  struct Use {
    Tally& tally;
    const Entity* start;
    const Entity* stop;
    bool is_backwards = false;
  };
  std::vector<Use> uses;
  for (const Node& use : loop[1].items()) {
    const Node edge = use[3];
    if (!edge.is_entity()) continue;
    const bool is_reversed = use[4].is_false();
    uses.push_back(
        {tallies_[file_.number_of(edge)], edge[is_reversed ? 2 : 1].entity(), edge[is_reversed ? 1 : 2].entity()});
    if (uses.back().tally.uses < 2) ++uses.back().tally.uses;
  }
  for (std::size_t k = 0; k < uses.size(); ++k) {
    const Use& before = uses[(k + uses.size() - 1) % uses.size()];
    const auto is_shared = [&](const Entity* vertex) { return vertex == before.start || vertex == before.stop; };
    uses[k].is_backwards = is_shared(uses[k].stop) && !is_shared(uses[k].start);
    if (is_shared(uses[k].start) && !is_shared(uses[k].stop)) uses[k].tally.joins_forwards = true;
  }
  // Otherwise it is the list that runs backwards.
  if (2 * std::ranges::count_if(uses, &Use::is_backwards) > std::ssize(uses)) return;
  for (const Use& use : uses) use.tally.joins_backwards = use.tally.joins_backwards || use.is_backwards;
}

std::uint32_t EdgeUses::number_of(const Node& edge) const {
  const std::size_t entity = file_.number_of(edge);
  return tallies_[entity].uses == 2 ? static_cast<std::uint32_t>(entity + 1) : 0;
}

std::uint32_t EdgeUses::number_between(const Node& from, const Node& to) const {
  // Knuth's multiplier spreads the pairs over numbers above those of the entities.
  constexpr std::size_t spread = 2'654'435'761;
  constexpr std::size_t first = std::size_t{1} << 30;
  const std::array ends{file_.number_of(from), file_.number_of(to)};
  return static_cast<std::uint32_t>(first + (std::ranges::min(ends) * spread + std::ranges::max(ends)) % first);
}

bool EdgeUses::has_swapped_ends(const Node& edge) const {
  const Tally& tally = tallies_[file_.number_of(edge)];
  return tally.uses == 2 && tally.joins_backwards && !tally.joins_forwards;
}

}  // namespace patchlab::step
