#include "patchlab/render/passes/piece_store.h"

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/mark_store.h"
#include "patchlab/tessellation/trim_table.h"

namespace patchlab {
namespace {

PieceKind kind_of(const SubpatchRecord& record, bool is_cut, bool is_two_triangles, Programs programs) {
  constexpr int most_fixed_degree = 3;
  PieceKind kind{.page = record.page, .path = record.path, .is_cut = is_cut};
  if (programs == Programs::general) return kind;
  kind.is_quad = is_two_triangles && record.path == SubpatchPath::bicubic && !is_cut;
  const auto [lower, higher] = std::minmax(record.degree_u, record.degree_v);
  if (record.path == SubpatchPath::general && lower > 0 && higher <= most_fixed_degree)
    kind.degrees = {record.degree_u, record.degree_v};
  return kind;
}

// OpenGL runs a row of vertices down the middle of any strip, and most curved faces of CAD parts are strips. Where the
// row can fall on the vertices of a side, half of the triangles lose their area and are not rasterised.
Piece without_idle_row(Piece piece) {
  for (const int across : {1, 0}) {
    const int along = 1 - across;
    const int near_side = across;  // as Side numbers u0 and v0
    if (piece.inner[across] != 2 || piece.step[across] < 1 || piece.may_stagger != 0 ||
        piece.inner[along] != piece.outer[near_side])
      continue;
    piece.inner[across] = 1;
    break;
  }
  return piece;
}

// Returns where the table starts, with the header that surface.tese reads.
std::uint32_t append_own_trim(const Model& model, const Piece& piece, std::uint32_t first_texel,
                              std::vector<Texel>& texels) {
  const PatchAdjacency& adjacency = model.adjacency();
  const TrimRegion& region = *model.region(adjacency.patch_of(piece.subpatch));
  const std::size_t header = texels.size();
  texels.emplace_back();
  const int cells = encode_trim(region.within(piece.rect().within(adjacency.rect(piece.subpatch))), texels);
  texels[header] = to_texel({cells, first_texel, 0, 0});
  return static_cast<std::uint32_t>(header);
}

// The pieces' own trim tables are all made anew together.
std::vector<Index> clusters_to_write(const Clusters& clusters, const Planner::Outcome& outcome) {
  if (outcome.precision == Precision::single) return outcome.changed;
  std::vector<Index> trimmed;
  std::ranges::copy_if(outcome.visible, std::back_inserter(trimmed),
                       [&](Index c) { return std::ranges::any_of(clusters[c].pieces, &Piece::has_own_trim); });
  std::vector<Index> all;
  std::ranges::set_union(outcome.changed, trimmed, std::back_inserter(all));
  return all;
}

}  // namespace

std::uint32_t PieceKind::number() const {
  const std::uint32_t form =
      degrees[0] | degrees[1] << 2U | (is_quad ? 16U : 0) | (is_cut ? 32U : 0) | (has_own_trim ? 64U : 0);
  return page | stance.bits() << 16 | (is_flat ? 1U : 0) << 19 | static_cast<std::uint32_t>(path) << 20 | form << 24;
}

PieceKind PieceKind::numbered(std::uint32_t number) {
  const auto bits = [&](int first, std::uint32_t mask) { return static_cast<std::uint8_t>(number >> first & mask); };
  return {static_cast<std::uint16_t>(number),
          Stance::of_bits(bits(16, 7)),
          bits(19, 1) != 0,
          static_cast<SubpatchPath>(bits(20, 3)),
          bits(29, 1) != 0,
          bits(30, 1) != 0,
          bits(28, 1) != 0,
          {bits(24, 3), bits(26, 3)}};
}

std::array<std::uint32_t, 3> subpatch_words(const Model& model, Index subpatch, const SubpatchRecord& record) {
  const Index patch = model.adjacency().patch_of(subpatch);
  const Color color = legible(model, model.color_of(patch).value_or(default_surface_color));
  return {record.first_texel, pack_bytes(record.sides, record.degree_u, record.degree_v, 0),
          pack_bytes(color.red, color.green, color.blue, patch % MarkStore::palette_size)};
}

std::set<std::uint32_t> possible_programs(const Model& model, const SubpatchStore& subpatches, Programs programs) {
  std::set<std::uint32_t> numbers;
  for (Index subpatch = 0; subpatch < subpatches.records().size(); ++subpatch) {
    const Index patch = model.adjacency().patch_of(subpatch);
    if (model.is_hidden(patch)) continue;
    SubpatchRecord record = subpatches.records()[subpatch];
    record.page = 0;
    numbers.insert(kind_of(record, false, true, programs).number());
    numbers.insert(kind_of(record, false, false, programs).number());
    if (model.coverage(patch) == Coverage::partial) numbers.insert(kind_of(record, true, false, programs).number());
  }
  return numbers;
}

void PieceStore::update(const Model& model, SubpatchStore& subpatches, const Shortcuts& shortcuts,
                        const Clusters& clusters, const Planner::Outcome& outcome, Programs programs,
                        gl::Uploader& uploader) {
  // A cluster that comes or goes changes too.
  if (!std::exchange(is_narrowed_, false) && outcome.changed.empty() && !outcome.is_new_layout) return;
  if (outcome.is_new_layout) {
    std::vector<Index> sizes(clusters.size());
    for (Index c = 0; c < clusters.size(); ++c) sizes[c] = static_cast<Index>(clusters.subpatches_of(c).size());
    runs_.lay_out(sizes);
  }
  std::vector<Texel> own_trims;
  for (const Index c : clusters_to_write(clusters, outcome)) {
    entries_.clear();
    for (const Piece& piece : clusters[c].pieces) {
      const SubpatchRecord& record = outcome.precision == Precision::single
                                         ? subpatches.records()[piece.subpatch]
                                         : subpatches.close_up_record(model, piece.subpatch, uploader);
      const auto [first_texel, flags, color] = subpatch_words(model, piece.subpatch, record);
      const Index patch = model.adjacency().patch_of(piece.subpatch);
      PieceKind kind =
          kind_of(record, piece.is_cut, piece.depth[0] + piece.depth[1] == 0 && piece.inner[0] == 1, programs);
      kind.has_own_trim = piece.has_own_trim;
      kind.stance = shortcuts.stance(patch);
      kind.is_flat = model.has_faces() && shortcuts.is_flat(model.object_of(patch));
      PackedPiece packed = pack(model.has_faces() ? without_idle_row(piece) : piece, first_texel, flags, color);
      if (piece.has_own_trim) packed.shape[0] = append_own_trim(model, piece, first_texel, own_trims);
      packed.place[0] |= std::uint32_t{kind.stance.rank} << fixed_bits;
      entries_.push_back({kind.number(), static_cast<Index>(piece.triangles() + 2), packed});
    }
    runs_.write(c, entries_, uploader);
  }
  if (!own_trims.empty()) {
    gl::require_texels(own_trims.size(), "trims");
    own_trims_.allocate(own_trims.size(), own_trims.data(), GL_STREAM_DRAW);
  }
  runs_.list_draws(outcome.visible);
  if (!draws().empty()) read_pieces_from(array_, runs_.buffer());
}

void PieceStore::narrow_to(const Clusters& clusters, const Frustum& frustum) {
  std::vector<Index> seen;
  for (Index c = 0; c < clusters.size(); ++c) {
    if (!clusters[c].pieces.empty() && frustum.classify(clusters[c].box) != Coverage::outside) seen.push_back(c);
  }
  runs_.list_draws(seen);
  is_narrowed_ = true;
}

void draw_no_piece(const gl::VertexArray& array, const UseBatch& use) {
  constexpr std::array<float, 4> zeros{};
  glBindVertexArray(array.name());
  for (const GLuint attribute : {0U, 1U}) glVertexAttribI4ui(attribute, 0, 0, 0, 0);
  glPatchParameteri(GL_PATCH_VERTICES, 1);
  glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, zeros.data());
  use.bind();
  glDrawArrays(GL_PATCHES, 0, 1);
}

void PieceStore::draw(const RunStore::Draws& draws, std::size_t first_run, std::size_t run_count,
                      const UseBatch& uses) const {
  constexpr std::array<float, 4> ones{1, 1, 1, 1};
  glBindVertexArray(array_.name());
  glPatchParameteri(GL_PATCH_VERTICES, 1);
  glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, ones.data());
  glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, ones.data());
  uses.bind();
  if (uses.count == 1)
    return glMultiDrawArrays(GL_PATCHES, &draws.firsts[first_run], &draws.counts[first_run],
                             static_cast<GLsizei>(run_count));
  for (std::size_t run = first_run; run < first_run + run_count; ++run)
    glDrawArraysInstanced(GL_PATCHES, draws.firsts[run], draws.counts[run], static_cast<GLsizei>(uses.count));
}

}  // namespace patchlab
