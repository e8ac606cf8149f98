// Draws a model's curves as tessellated isolines of even width, or captures them.
#pragma once

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/render/projection.h"

namespace patchlab {

class CurvePass {
 public:
  explicit CurvePass(std::size_t page_texels);

  // Adds the depths that the curves cover to `depths`.
  GapLimit prepare(const Frame& frame, const ModelSpace& space, DepthRange& depths);

  void draw(const Frame& frame, const ModelSpace& space, const Projection& projection);
  void capture(const ModelSpace& space, const Projection& projection, const LineVisitor& visit);

 private:
  struct Origin {
    Index curve;
    Index segment;
    double from;
    double to;
  };
  // Curves are small, so their visible pieces are cut out and sent anew for each frame.
  struct Batch {
    std::vector<Texel> texels;
    std::vector<PackedPiece> pieces;
    std::size_t lines = 0;
  };

  void add_piece(const Bezier& part, int level, std::uint32_t ink, const ModelSpace& space);
  void upload(const Batch& batch);

  std::size_t page_texels_;
  std::vector<Origin> origins_;
  std::vector<Batch> batches_;
  gl::TexelBuffer texels_;
  PieceStream stream_;
  std::optional<gl::Program> drawing_;
  std::optional<gl::Program> capturing_;
};

}  // namespace patchlab
