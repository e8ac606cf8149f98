// OBJ's trim curves: the curv2 elements, and the loops that trim and hole statements make of them.
#pragma once

#include "patchlab/io/formats/obj_element.h"

namespace patchlab {

class ObjTrimCurves {
 public:
  // Each curv2 takes the next number, also one that has a fault. That shows when a loop uses it.
  void add(ObjElement element, SceneBuilder& out);
  void add_bad(const ParseError& fault) { curves_.emplace_back(fault); }

  bool empty() const { return curves_.empty(); }

  // From the triples "u0 u1 curve" of the statement at `offset`. Throws ParseError.
  TrimLoop loop(std::span<const double> numbers, std::size_t offset);

 private:
  TrimCurve stretch(double from, double to, double number, std::size_t offset) const;

  std::vector<std::variant<Nurbs, ParseError>> curves_;
  std::size_t segments_ = 0;  // of all loops so far
};

}  // namespace patchlab
