// How smoothly patches meet along a seam.
#pragma once

#include "patchlab/model/topology/seams.h"

namespace patchlab {

enum class Continuity : std::uint8_t { open, g0, g1, g2 };

// "open", "g0", "g1" or "g2".
const char* name_of(Continuity continuity);

struct SeamTolerances {
  double gap = 0;  // in model units; 0 takes the model's weld tolerance
  double angle_degrees = 0.1;
  double curvature_share = 0.01;  // of the larger curvature across the seam

  // By default a part takes its own weld tolerance. This is that of the whole model, which none of them passes.
  double gap_for(const Model& model) const;
  bool operator==(const SeamTolerances&) const = default;
};

// The worst values along the seam; all zero for an open edge.
struct SeamQuality {
  Continuity continuity = Continuity::open;
  double gap = 0;
  double angle_degrees = 0;
  double curvature_jump = 0;  // in the normal curvature across the seam, in 1 / units
};

// Patches whose coordinates stop at six decimals are also allowed what rounding to five can cause.
SeamQuality assess(const Model& model, const Seam& seam, const SeamTolerances& tolerances);

struct SeamReport {
  std::vector<Seam> seams;
  std::vector<SeamQuality> qualities;
  std::array<std::size_t, 4> counts{};  // by Continuity
  std::vector<bool> flipped;            // as in Orientation, for patches that are joined by these seams
};

// Of the model's own objects.
SeamReport report_seams(const Model& model, const SeamTolerances& tolerances, Cancel cancel = nullptr);

enum class SeamOrder : std::uint8_t { continuity, gap, angle, curvature_jump };

// By continuity, creases come first and open edges last.
bool is_worse(const SeamQuality& a, const SeamQuality& b, SeamOrder order);

}  // namespace patchlab
