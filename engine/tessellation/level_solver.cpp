#include "patchlab/tessellation/level_solver.h"

#include <tuple>

#include "patchlab/tessellation/ring_fit.h"

namespace patchlab {
namespace {

constexpr Index split_seam = no_index - 1;

// The parameter that is constant along this side of the piece.
std::uint32_t side_position(const Piece& piece, int side) {
  const int across = 1 - direction_of(side);
  return piece.corner[across] + (is_far(static_cast<Side>(side)) ? piece.length(across) : 0);
}

bool is_on_subpatch_edge(const Piece& piece, int side) { return side_position(piece, side) % fixed_one == 0; }

}  // namespace

void LevelSolver::give_back_memory() {
  for (const Index seam : seams_used_) seam_runs_[seam] = no_index;
  std::vector<Index> kept = std::move(seam_runs_);
  *this = {};
  seam_runs_ = std::move(kept);
}

void LevelSolver::join(Index member, Index run, int halvings) {
  members_[member] = {runs_[run].first_member, run, static_cast<std::uint32_t>(halvings)};
  runs_[run].first_member = member;
  runs_[run].deepest = std::max(runs_[run].deepest, static_cast<std::uint8_t>(halvings));
}

void LevelSolver::gather_runs(const EdgeTable& edges, const std::vector<Piece>& pieces) {
  for (const Index seam : seams_used_) seam_runs_[seam] = no_index;
  seams_used_.clear();
  seam_runs_.resize(edges.size(), no_index);
  runs_.clear();
  stretches_.clear();
  members_.resize(4 * pieces.size());

  for (const Piece& piece : pieces) {
    for (int side = 0; side < 4 && piece.depth[0] + piece.depth[1] > 0; ++side) {
      if (piece.depth[direction_of(side)] == 0 || !is_on_subpatch_edge(piece, side)) continue;
      seams_used_.push_back(edges[PatchAdjacency::edge_id(piece.subpatch, all_sides[side])].master);
      seam_runs_[seams_used_.back()] = split_seam;
    }
  }

  for (Index member = 0; member < members_.size(); ++member) {
    const Piece& piece = pieces[member / 4];
    const int side = static_cast<int>(member % 4);
    const int d = direction_of(side);
    if (!is_on_subpatch_edge(piece, side)) {
      const std::uint64_t line = (std::uint64_t{2} * piece.subpatch + d + 1) << 32 | side_position(piece, side);
      stretches_.push_back({line, piece.corner[d], piece.depth[d], member});
      continue;
    }
    const Index id = PatchAdjacency::edge_id(piece.subpatch, all_sides[side]);
    const EdgeTable::Edge& edge = edges[id];
    const auto start = [&](bool flipped) {
      return flipped ? fixed_one - piece.corner[d] - piece.length(d) : piece.corner[d];
    };
    if (edge.in_junction) {
      const EdgeTable::Junction& junction = edges.junction(id);
      const int k = id == junction.halves[1] ? 1 : 0;
      const Stretch as_half{junction.whole, (k * fixed_one + start(junction.flipped[k])) / 2,
                            static_cast<std::uint8_t>(piece.depth[d] + 1), member};
      stretches_.push_back(id == junction.whole ? Stretch{id, start(false), piece.depth[d], member} : as_half);
      continue;
    }
    Index& run = seam_runs_[edge.master];
    if (run == split_seam) {
      stretches_.push_back({edge.master, start(edge.flipped), piece.depth[d], member});
      continue;
    }
    if (run == no_index) {
      run = static_cast<Index>(runs_.size());
      runs_.emplace_back();
      seams_used_.push_back(edge.master);
    }
    join(member, run, 0);
  }

  // Halves nest, so in this order each stretch either lies within the current run or starts the next.
  std::sort(stretches_.begin(), stretches_.end(), [](const Stretch& a, const Stretch& b) {
    return std::tie(a.line, a.start, a.depth) < std::tie(b.line, b.start, b.depth);
  });
  const Stretch* head = nullptr;
  for (const Stretch& stretch : stretches_) {
    if (head == nullptr || stretch.line != head->line || stretch.start >= head->start + (fixed_one >> head->depth)) {
      head = &stretch;
      runs_.emplace_back();
    }
    join(stretch.member, static_cast<Index>(runs_.size() - 1), stretch.depth - head->depth);
  }
}

void LevelSolver::raise(Index member, int level) {
  Run& run = runs_[members_[member].run];
  const std::uint32_t unit = 1U << run.deepest;
  const std::uint32_t wanted =
      ((static_cast<std::uint32_t>(level) << members_[member].halvings) + unit - 1) & ~(unit - 1);
  run.level = std::max<std::uint32_t>(run.level, wanted);
}

// Where a side has to get finer, the piece across it has to look again.
void LevelSolver::fit_ring(const RingSpans& spans, Piece& piece, Index number, int direction,
                           std::vector<Index>& unsettled) {
  const Index near_member = 4 * number + (direction == 0 ? 1 : 0);
  const Index far_member = near_member + 2;
  while (true) {
    const int near = level_of(near_member);
    const int far = level_of(far_member);
    piece.inner[direction] = max_level;
    if (std::max(near, far) > max_level) return;
    if (const std::optional<int> inner = inner_level(spans, piece.step[direction], near, far)) {
      piece.inner[direction] = static_cast<std::uint8_t>(*inner);
      return;
    }
    const Index coarser = near <= far ? near_member : far_member;
    raise(coarser, std::min(near, far) + 1);
    for (Index m = runs_[members_[coarser].run].first_member; m != no_index; m = members_[m].next) {
      if (m != coarser && m / 4 >= held_) unsettled.push_back(m / 4);
    }
  }
}

void LevelSolver::fit_rings(const RingSpans& spans, std::vector<Piece>& pieces) {
  std::vector<Index> unsettled;
  const auto fit = [&](Index number) {
    Piece& piece = pieces[number];
    int total = 0;
    for (Index side = 0; side < 4; ++side) total += level_of(4 * number + side);
    piece.inner = {1, 1};
    for (int direction = 0; direction < 2 && !is_two_triangles(piece, total); ++direction)
      fit_ring(spans, piece, number, direction, unsettled);
  };
  for (Index number = held_; number < pieces.size(); ++number) fit(number);
  while (!unsettled.empty()) {
    std::vector<Index> round = std::exchange(unsettled, {});
    std::sort(round.begin(), round.end());
    std::for_each(round.begin(), std::unique(round.begin(), round.end()), fit);
  }
}

bool LevelSolver::halve_overloaded(std::vector<Piece>& pieces) const {
  const std::size_t count = pieces.size();
  for (const Run& run : runs_) {
    for (Index m = run.level > max_level ? run.first_member : no_index; m != no_index; m = members_[m].next) {
      const int d = direction_of(static_cast<int>(m % 4));
      const Piece whole = pieces[m / 4];
      if (m / 4 < held_ || level_of(m) <= max_level || whole.depth[d] == max_depth_ || whole.outer[d] == 1) continue;
      // `outer` is not set yet; here it marks a piece as halved in this direction, for its opposite edge to see.
      pieces[m / 4] = whole.half(d, 0);
      pieces[m / 4].outer[d] = 1;
      pieces.push_back(whole.half(d, 1));
    }
  }
  for (std::size_t i = held_; pieces.size() > count && i < pieces.size(); ++i) pieces[i].outer = {};
  return pieces.size() > count;
}

bool LevelSolver::find_disturbed(const std::vector<Piece>& pieces, bool only_overloaded) {
  disturbed_.clear();
  for (Index member = 0; member < 4 * held_; ++member) {
    const Piece& piece = pieces[member / 4];
    const int side = static_cast<int>(member % 4);
    const bool can_be_halved = piece.depth[direction_of(side)] < max_depth_;
    if (only_overloaded ? can_be_halved && level_of(member) > max_level
                        : std::min(level_of(member), max_level) != piece.outer[side])
      disturbed_.push_back(piece.subpatch);
  }
  return !disturbed_.empty();
}

bool LevelSolver::solve(const EdgeTable& edges, const RingSpans& spans, Plan& plan, Index held) {
  std::vector<Piece>& pieces = plan.pieces;
  held_ = held;
  max_depth_ = max_split_depth(plan.precision);
  for (Piece& piece : std::span(pieces).subspan(held)) piece.outer = {};
  for (int round = 0;; ++round) {
    gather_runs(edges, pieces);
    for (Index number = 0; number < pieces.size(); ++number) {
      const Piece& piece = pieces[number];
      const std::array<int, 4> least = least_levels(spans, piece);
      for (int side = 0; side < 4; ++side) raise(4 * number + side, number < held ? piece.outer[side] : least[side]);
    }
    const bool may_halve = round < 4 * max_depth_;
    if (find_disturbed(pieces, true)) return false;
    if (may_halve && halve_overloaded(pieces)) continue;
    fit_rings(spans, pieces);
    if (find_disturbed(pieces, true)) return false;
    if (!may_halve || !halve_overloaded(pieces)) break;
  }
  find_disturbed(pieces, false);
  for (Index member = 4 * held; member < members_.size(); ++member) {
    const int level = level_of(member);
    if (level > max_level) plan.limit = std::max(plan.limit, GapLimit::split_depth);
    pieces[member / 4].outer[member % 4] = static_cast<std::uint8_t>(std::min(level, max_level));
  }
  return true;
}

}  // namespace patchlab
