// The GPU's copy of the clusters' pieces, which stays from frame to frame, and the draws that cover those in view.
#pragma once

#include "patchlab/gl/uploader.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/tessellation/planner.h"

namespace patchlab {

// A swatch's first texel, flags and colour, as piece.glsl describes them.
std::array<std::uint32_t, 3> swatch_words(const Model& model, Index swatch, const SwatchRecord& record);

class PieceStore {
 public:
  // What pieces must share to be drawn together. In this order, programs change least often.
  struct Kind {
    bool is_cut;
    bool is_quad;  // all its levels are 1
    SwatchPath path;
    std::uint16_t page;

    bool operator==(const Kind&) const = default;
    bool has_program_of(const Kind& other) const {
      return *this == Kind{other.is_cut, other.is_quad, other.path, page};
    }
  };

  // Runs of pieces in the buffer.
  struct Draws {
    Kind kind;
    std::vector<GLint> firsts;
    std::vector<GLsizei> counts;
    std::vector<Index> triangles;
  };

  void update(const Model& model, std::span<const SwatchRecord> records, const Clusters& clusters,
              const Planner::Outcome& outcome, gl::Uploader& uploader);

  std::span<const Draws> draws() const { return draws_; }
  void draw(const Draws& draws, std::size_t first_run, std::size_t run_count) const;

 private:
  struct Run {
    Index first;  // within its cluster
    Index count;
    Index triangles;
    std::uint32_t kind;  // as a number that sorts
  };
  // A cluster's home holds a piece for each swatch, next to its neighbour's. With more it moves to a spare place.
  struct Slot {
    Index home = 0;
    Index first = 0;
    int spare_size = -1;  // as a power of two
    std::vector<Run> runs;
  };

  void lay_out(const Clusters& clusters);
  void find_place(Slot& slot, std::size_t count, std::size_t home_size);
  void grow(std::size_t kept);
  void write(Slot& slot, const Cluster& cluster, const Model& model, std::span<const SwatchRecord> records,
             gl::Uploader& uploader);
  void list_draws(std::span<const Index> visible);

  std::vector<Slot> slots_;
  std::array<std::vector<Index>, 32> free_places_;  // by size
  std::size_t used_ = 0;
  std::size_t capacity_ = 0;
  std::vector<Draws> draws_;
  std::vector<std::pair<std::uint32_t, Index>> order_;  // of one cluster's pieces: their kinds and numbers
  std::vector<PackedPiece> packed_;
  gl::VertexArray array_;
  gl::Buffer buffer_;
};

}  // namespace patchlab
