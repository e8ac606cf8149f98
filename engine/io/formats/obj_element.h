// One of OBJ's free-form curves or surfaces, in any of its five bases, as exact Bézier shapes.
#pragma once

#include "patchlab/geometry/nurbs.h"
#include "patchlab/io/scene_builder.h"

namespace patchlab {

enum class ObjBasis : std::uint8_t { bezier, bspline, cardinal, bmatrix, taylor };
constexpr std::array<std::string_view, 5> obj_basis_names{"bezier", "bspline", "cardinal", "bmatrix", "taylor"};

// For bmatrix: each segment starts `step` points after the last. Row i holds the powers of t that weigh its point i.
struct BasisMatrix {
  int step = 0;
  std::vector<double> entries;
};

// A surf, curv or curv2 statement, up to its end.
struct ObjElement {
  std::size_t offset = 0;
  int directions = 1;
  ObjBasis basis = ObjBasis::bezier;
  bool rational = false;
  std::array<Knots, 2> knots;  // with the parm values as the file has them
  std::array<BasisMatrix, 2> matrices;
  std::vector<ControlPoint> points;
  std::vector<TrimLoop> loops;
  std::vector<bool> are_holes;  // by loop. If the first is one, it lies within the surface's border
};

// Throws Error if the element does not add up.
Nurbs as_nurbs(ObjElement& element, SceneBuilder& out);

// Throws ParseError if the element does not add up.
void add_obj_element(ObjElement element, SceneBuilder& out);

}  // namespace patchlab
