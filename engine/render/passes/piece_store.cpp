#include "patchlab/render/passes/piece_store.h"

#include <bit>

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/mark_store.h"

namespace patchlab {
namespace {

// Mesa's tessellator numbers a draw's vertices in 16 bits. Short draws also bound the memory of a capture.
constexpr std::size_t most_vertices_in_run = 15'000;
// When the buffer grows, it gets this share more than it needs.
constexpr std::size_t headroom_divisor = 8;

bool fit_one_run(std::size_t pieces, std::size_t triangles) { return triangles + 2 * pieces <= most_vertices_in_run; }

std::uint32_t number_of(const PieceStore::Kind& kind) {
  return (kind.is_cut ? 1U << 25 : 0) | (kind.is_quad ? 1U << 24 : 0) | static_cast<std::uint32_t>(kind.path) << 16 |
         kind.page;
}

PieceStore::Kind kind_from(std::uint32_t number) {
  return {(number >> 25 & 1) != 0, (number >> 24 & 1) != 0, static_cast<SwatchPath>(number >> 16 & 0xFF),
          static_cast<std::uint16_t>(number)};
}

}  // namespace

std::array<std::uint32_t, 3> swatch_words(const Model& model, Index swatch, const SwatchRecord& record) {
  const Index patch = model.quilt().patch_of(swatch);
  const Color color = legible(model, model.color_of(patch).value_or(default_surface_color), false);
  return {record.first_texel, pack_bytes(record.sides, record.degree_u, record.degree_v, 0),
          pack_bytes(color.red, color.green, color.blue, patch % MarkStore::palette_size)};
}

void PieceStore::lay_out(const Clusters& clusters) {
  slots_.assign(clusters.size(), {});
  free_places_ = {};
  used_ = capacity_ = 0;
  for (Index c = 0; c < clusters.size(); ++c) {
    slots_[c].home = static_cast<Index>(used_);
    used_ += clusters.swatches_of(c).size();
  }
}

void PieceStore::find_place(Slot& slot, std::size_t count, std::size_t home_size) {
  const int size = count <= home_size ? -1 : static_cast<int>(std::bit_width(count - 1));
  if (slot.spare_size >= 0) free_places_[slot.spare_size].push_back(slot.first);
  slot.spare_size = size;
  if (size < 0) {
    slot.first = slot.home;
  } else if (std::vector<Index>& places = free_places_[size]; !places.empty()) {
    slot.first = places.back();
    places.pop_back();
  } else {
    slot.first = static_cast<Index>(std::exchange(used_, used_ + (std::size_t{1} << size)));
  }
}

void PieceStore::grow(std::size_t kept) {
  const auto bytes = [](std::size_t pieces) { return static_cast<GLsizeiptr>(pieces * sizeof(PackedPiece)); };
  capacity_ = used_ + used_ / headroom_divisor;
  gl::Buffer larger;
  glBindBuffer(GL_COPY_WRITE_BUFFER, larger.name());
  glBufferData(GL_COPY_WRITE_BUFFER, bytes(capacity_), nullptr, GL_DYNAMIC_COPY);
  glBindBuffer(GL_COPY_READ_BUFFER, buffer_.name());
  if (kept > 0) glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, bytes(kept));
  buffer_ = std::move(larger);
  read_pieces_from(array_, buffer_);
}

void PieceStore::write(Slot& slot, const Cluster& cluster, const Model& model, std::span<const SwatchRecord> records,
                       gl::Uploader& uploader) {
  const std::vector<Piece>& pieces = cluster.pieces;
  const bool may_be_quads =
      cluster.footing != Cluster::Footing::one_view;  // a few would not repay a program of their own
  order_.clear();
  for (const Piece& piece : pieces) {
    const SwatchRecord& record = records[piece.swatch];

    const bool is_quad = may_be_quads && piece.inner[0] == 1 && record.path == SwatchPath::bicubic && !piece.is_cut;
    order_.emplace_back(number_of({piece.is_cut, is_quad, record.path, record.page}),
                        static_cast<Index>(order_.size()));
  }
  if (!std::is_sorted(order_.begin(), order_.end())) std::sort(order_.begin(), order_.end());
  slot.runs.clear();
  packed_.clear();
  for (const auto& [kind, number] : order_) {
    const Piece& piece = pieces[number];
    const auto triangles = static_cast<Index>(piece.triangles());
    if (slot.runs.empty() || slot.runs.back().kind != kind ||
        !fit_one_run(slot.runs.back().count + 1, slot.runs.back().triangles + triangles))
      slot.runs.push_back({static_cast<Index>(packed_.size()), 0, 0, kind});
    ++slot.runs.back().count;
    slot.runs.back().triangles += triangles;
    const auto [first_texel, flags, color] = swatch_words(model, piece.swatch, records[piece.swatch]);
    packed_.push_back(pack(piece, first_texel, flags, color));
  }
  uploader.write<PackedPiece>(buffer_, slot.first, packed_);
}

void PieceStore::list_draws(std::span<const Index> visible) {
  for (Draws& draws : draws_) {  // they keep their memory
    draws.firsts.clear();
    draws.counts.clear();
    draws.triangles.clear();
  }
  for (const Index c : visible) {
    for (const Run& run : slots_[c].runs) {
      auto draws = std::partition_point(draws_.begin(), draws_.end(),
                                        [&](const Draws& d) { return number_of(d.kind) < run.kind; });
      if (draws == draws_.end() || number_of(draws->kind) != run.kind)
        draws = draws_.insert(draws, {kind_from(run.kind)});
      const auto first = static_cast<GLint>(slots_[c].first + run.first);
      if (draws->firsts.empty() || draws->firsts.back() + draws->counts.back() != first ||
          !fit_one_run(draws->counts.back() + run.count, draws->triangles.back() + run.triangles)) {
        draws->firsts.push_back(first);
        draws->counts.push_back(0);
        draws->triangles.push_back(0);
      }
      draws->counts.back() += static_cast<GLsizei>(run.count);
      draws->triangles.back() += run.triangles;
    }
  }
  std::erase_if(draws_, [](const Draws& draws) { return draws.firsts.empty(); });
}

void PieceStore::update(const Model& model, std::span<const SwatchRecord> records, const Clusters& clusters,
                        const Planner::Outcome& outcome, gl::Uploader& uploader) {
  if (outcome.is_new_layout) lay_out(clusters);
  if (outcome.changed.empty() && !outcome.is_new_layout) return;  // a cluster that comes or goes changes too
  for (const Index c : outcome.changed)
    find_place(slots_[c], clusters[c].pieces.size(), clusters.swatches_of(c).size());
  if (used_ > capacity_) grow(capacity_);
  for (const Index c : outcome.changed) write(slots_[c], clusters[c], model, records, uploader);
  list_draws(outcome.visible);
}

void PieceStore::draw(const Draws& draws, std::size_t first_run, std::size_t run_count) const {
  constexpr std::array<float, 4> ones{1, 1, 1, 1};
  glBindVertexArray(array_.name());
  glPatchParameteri(GL_PATCH_VERTICES, 1);
  glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, ones.data());
  glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, ones.data());
  glMultiDrawArrays(GL_PATCHES, &draws.firsts[first_run], &draws.counts[first_run], static_cast<GLsizei>(run_count));
}

}  // namespace patchlab
