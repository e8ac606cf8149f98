// The GPU's copy of the clusters' pieces.
#pragma once

#include <set>

#include "patchlab/gl/program.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/render/passes/run_store.h"
#include "patchlab/render/passes/shortcuts.h"
#include "patchlab/tessellation/planner.h"

namespace patchlab {

// A subpatch's first texel, flags and colour, as piece.glsl describes them.
std::array<std::uint32_t, 3> subpatch_words(const Model& model, Index subpatch, const SubpatchRecord& record);

// What pieces must share to be drawn together.
struct PieceKind {
  std::uint16_t page = 0;
  Stance stance;         // without its rank
  bool is_flat = false;  // its face may be drawn as a polygon instead
  // The rest chooses the program.
  SubpatchPath path = SubpatchPath::general;
  bool is_cut = false;
  bool has_own_trim = false;
  bool is_quad = false;                   // a whole bicubic subpatch with all levels 1
  std::array<std::uint8_t, 2> degrees{};  // up to 3, if the program is compiled for them; or 0

  // Sorted by this, programs change least often.
  std::uint32_t number() const;
  static PieceKind numbered(std::uint32_t number);
  bool has_program_of(const PieceKind& other) const { return number() >> 20 == other.number() >> 20; }
};

// Programs for special cases take a third less time. Only many pieces, drawn many times, repay compiling them.
enum class Programs : std::uint8_t { general, special };

// The number of one PieceKind for each program that the part may need as it is orbited.
std::set<std::uint32_t> possible_programs(const Model& model, const SubpatchStore& subpatches, Programs programs);

// Runs the program that is in use, and draws nothing. `array` has no buffers.
void draw_no_piece(const gl::VertexArray& array, const UseBatch& use);

class PieceStore {
 public:
  void update(const Model& model, SubpatchStore& subpatches, const Shortcuts& shortcuts, const Clusters& clusters,
              const Planner::Outcome& outcome, Programs programs, gl::Uploader& uploader);
  // Until the next `update`, `draws` leaves out the clusters outside the frustum.
  void narrow_to(const Clusters& clusters, const Frustum& frustum);

  std::span<const RunStore::Draws> draws() const { return runs_.draws(); }
  // A piece counts as two vertices more than it has triangles, which is exact for the worst case, a fan.
  static std::size_t triangles_in(const RunStore::Draws& draws, std::size_t run) {
    return draws.vertices[run] - 2 * draws.counts[run];
  }
  void draw(const RunStore::Draws& draws, std::size_t first_run, std::size_t run_count, const UseBatch& uses) const;
  // In place of the part's trims.
  void bind_own_trims(const gl::Program& program) const {
    own_trims_.bind(trims_unit);
    program.set("trims", trims_unit);
  }

 private:
  RunStore runs_{sizeof(PackedPiece)};
  std::vector<RunStore::Entry<PackedPiece>> entries_;
  gl::TexelBuffer own_trims_;
  bool is_narrowed_ = false;
  gl::VertexArray array_;
};

}  // namespace patchlab
