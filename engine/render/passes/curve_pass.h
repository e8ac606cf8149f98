// Draws a model's curves as tessellated isolines of even width, or captures them.
#pragma once

#include "patchlab/render/frame.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/render/projection.h"

namespace patchlab {

class Splitter;

class CurvePass {
 public:
  explicit CurvePass(std::size_t page_texels);

  // Adds the depths that the curves cover to `depths`. `space` is that of the model's own surfaces.
  GapLimit prepare(const Frame& frame, const ModelSpace& space, DepthRange& depths);

  void draw(const Frame& frame, const Projection& projection);
  void capture(const Projection& projection, const LineVisitor& visit);

 private:
  struct Origin {
    Index use;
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

  void add_piece(const Bezier& part, int level, std::uint32_t ink);
  void add_curves(const Frame& frame, const PlacedPart& placed, Splitter& splitter, Plan& plan);
  void upload(const Batch& batch);

  std::size_t page_texels_;
  ModelSpace space_;
  std::vector<Origin> origins_;
  std::vector<Batch> batches_;
  gl::TexelBuffer texels_;
  PieceStream stream_;
  std::optional<gl::Program> drawing_;
  std::optional<gl::Program> capturing_;
};

}  // namespace patchlab
