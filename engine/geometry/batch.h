// Fast evaluation of many patches on one grid of parameters, for export and analysis.
#pragma once

#include "patchlab/geometry/patch.h"

namespace patchlab {

// `segments` + 1 evenly spaced parameters from 0 to 1.
std::vector<double> even_parameters(int segments);

// Caches the Bernstein bases of its grid, and keeps each coordinate in an array of its own so that loops vectorise.
class BatchEvaluator {
 public:
  BatchEvaluator(std::vector<double> us, std::vector<double> vs);

  // Replaces the results. Sample (i, j) has the index j * us.size() + i.
  void evaluate(const Patch& patch);

  std::size_t size() const { return us_.size() * vs_.size(); }
  Vec3 position(std::size_t k) const { return {results_[0][k], results_[1][k], results_[2][k]}; }
  Vec3 normal(std::size_t k) const { return {results_[3][k], results_[4][k], results_[5][k]}; }
  double area_element(std::size_t k) const { return results_[6][k]; }  // |du x dv|

 private:
  // Row i holds B(i, degree), or its derivative, at every parameter.
  struct Bases {
    int degree = -1;
    std::vector<double> values;
    std::vector<double> slopes;

    void prepare(int wanted, const std::vector<double>& parameters);
  };

  template <int Coordinates>
  void evaluate_rows(const Patch& patch);

  std::vector<double> us_;
  std::vector<double> vs_;
  Bases in_u_;
  Bases in_v_;
  std::vector<double> rows_;
  std::array<std::vector<double>, 7> results_;
};

}  // namespace patchlab
