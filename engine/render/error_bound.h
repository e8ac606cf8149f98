// How far a patch can stray from its triangles on screen, for given steps in u and v.
#pragma once

#include "patchlab/geometry/patch.h"
#include "patchlab/scene/view.h"

namespace patchlab {

// A triangle within a du by dv box is off by at most 1/8 of the largest second derivative along any of its sides
// (Filip, Magedson and Markot, 1986). Here the derivatives stay vectors, taken from their control nets after one
// subdivision, and each is projected as the screen sees it at that place. docs/mathematics.md has the formula.
class ErrorBound {
 public:
  // Weights must be within `max_weight_ratio` of each other. Depths are taken as at least `nearest`.
  void measure(const Patch& patch, const View& view, double nearest);

  // In pixels. It never falls as either step grows.
  float error(float du, float dv) const;

  // The largest |Suu|, |Suv| and |Svv|, in pixels.
  std::array<float, 3> bend() const;

  // Past this, control values say too little about a rational patch's derivatives: split it first.
  static constexpr double max_weight_ratio = 2.5;

 private:
  // Samples are stored in blocks of a fixed width, so that every loop vectorises.
  using Lanes = std::array<float, 8>;
  struct Block {
    Lanes aa, bb, cc, ab, ac, bc;  // dot products of A = Suu, B = Suv and C = Svv
  };
  struct Lens;

  template <int Coordinates>
  void sample(int degree_u, int degree_v, const Lens& lens);

  std::vector<std::array<float, 4>> points_;
  std::vector<Lanes> rows_;
  std::vector<Block> blocks_;
};

// Bounds on |Suu|, |Suv| and |Svv| times `scale`, for any view. Infinite for weights that are too uneven.
std::array<float, 3> bend_of(const Patch& patch, double scale);

}  // namespace patchlab
