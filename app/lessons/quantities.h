// The names that a formula may use, and their values for one point of one object.
#pragma once

#include "app/lessons/formula.h"
#include "patchlab/render/overlays/overlays.h"

namespace patchlab {

struct Subject {
  const Model& model;
  Construction construction;
  Index other = no_index;  // the second object of a lesson
  double control = 0;
  std::size_t triangles = 0;
};

// Throws Error, also for a point or an object that the model does not have.
std::vector<FormulaRun> fill_in(std::string_view formula, const Subject& subject);

}  // namespace patchlab
