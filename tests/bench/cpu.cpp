// Evaluation on one core: the batch evaluator against the reference, and Horner's scheme against de Casteljau's.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bench.h"
#include "patchlab/geometry/batch.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/forms.h"
#include "patchlab/io/samples.h"
#include "patchlab/model/model.h"

namespace patchlab::bench {
namespace {

void measure_batch(const char* sample) {
  const Model model(load_sample(sample).scene);
  const std::vector<double> at = even_parameters(32);
  const auto uv = [&](std::size_t k) { return Vec2(at[k % at.size()], at[k / at.size()]); };
  BatchEvaluator batch(at, at);
  std::vector<Patch> patches;
  double worst = 0;
  for (Index p = 0; p < model.patch_count(); ++p) {
    batch.evaluate(patches.emplace_back(model.patch(p)));
    for (std::size_t k = 0; k < batch.size(); ++k) {
      worst = std::max({worst, glm::distance(batch.position(k), evaluate(patches[p], uv(k))),
                        glm::distance(batch.normal(k), normal(patches[p], uv(k)))});
    }
  }
  // The reference at its cheapest: one pass of de Casteljau with derivatives, and no care for poles.
  const auto reference = [&](int /*round*/) {
    for (const Patch& patch : patches) {
      for (std::size_t k = 0; k < batch.size(); ++k) {
        const SurfaceJet jet = derivatives(patch, uv(k));
        benchmark::DoNotOptimize(std::pair(jet.position, glm::normalize(glm::cross(jet.du, jet.dv))));
      }
    }
  };
  const auto batched = [&](int /*round*/) {
    for (const Patch& patch : patches) batch.evaluate(patch);
  };
  const std::vector<double> times = median_times(30, {reference, batched});
  const auto points = static_cast<double>(patches.size() * batch.size());
  fmt::print("| {} | {:.1f} | {:.1f} | {:.1f}x | {:.0e} |\n", sample, 1e6 * times[0] / points, 1e6 * times[1] / points,
             times[0] / times[1], worst);
}

void measure_forms() {
  fmt::print(
      "\nOne point of a curve, in ns, with the growth from half the degree\n\n| Degree | Horner | de Casteljau "
      "|\n|--:|--:|--:|\n");
  std::vector<std::function<void(int)>> tasks;
  constexpr int points = 5000;
  for (int degree = 5; degree <= 40; degree *= 2) {
    for (const auto form : {horner, de_casteljau}) {
      tasks.emplace_back([form, curve = std::vector(degree + 1, Vec4(0.1, 0.2, 0.3, 1))](int /*round*/) {
        for (int i = 0; i < points; ++i) benchmark::DoNotOptimize(form(curve, (i + 0.5) / points));
      });
    }
  }
  const std::vector<double> times = median_times(30, tasks);
  const auto cell = [&](std::size_t i) {
    return fmt::format("{:.0f}{}", 1e6 * times[i] / points,
                       i > 1 ? fmt::format(" ({:.1f}x)", times[i] / times[i - 2]) : "");
  };
  for (std::size_t i = 0; i < times.size(); i += 2)
    fmt::print("| {} | {} | {} |\n", 5 << (i / 2), cell(i), cell(i + 1));
}

}  // namespace

void measure_cpu() {
  fmt::print(
      "\nPositions and normals on a 33 by 33 grid, in ns a point\n\n| Model | Reference | Batch | Ratio | Largest "
      "difference |\n|---|--:|--:|--:|--:|\n");
  measure_batch("teapot");
  measure_batch("torus");
  measure_forms();
}

}  // namespace patchlab::bench
