#include "patchlab/render/splitter.h"

#include "patchlab/geometry/bounds.h"

namespace patchlab {
namespace {

// Half the hardware's cap, which leaves room for a neighbour to ask for more.
constexpr int most_segments = max_level / 2;

// A piece that is partly out of view is worth halving when it has this many cells.
constexpr int most_partial_cells = 256;

using Steps = std::array<float, 2>;

// Steps at which u and v add equally to the error, which makes the cells largest.
template <class ErrorOf>
Steps balanced_steps(const std::array<float, 3>& bend, const ErrorOf& error, float tolerance) {
  const float shared = 0.1F * bend[1] + 1e-3F * tolerance;
  Steps steps{1 / std::sqrt(bend[0] + shared), 1 / std::sqrt(bend[2] + shared)};
  const float scale = std::sqrt(tolerance / std::max(error(steps[0], steps[1]), 1e-12F));
  return {std::clamp(steps[0] * scale, 1e-7F, 1.0F), std::clamp(steps[1] * scale, 1e-7F, 1.0F)};
}

int grid_cost(int nu, int nv) {
  return nu * nv == 1 ? 2 : 2 * (std::max(nu, 2) - 1) * (std::max(nv, 2) - 1) - 2 + 2 * (nu + nv);
}

// Rounding both counts up leaves slack. This spends it on fewer segments, and then on longer allowed steps.
template <class ErrorOf>
Steps cheapest_steps(const Steps& balanced, const ErrorOf& error, float tolerance) {
  const auto error_at = [&](int nu, int nv) { return error(1 / static_cast<float>(nu), 1 / static_cast<float>(nv)); };
  int nu = segments_for(balanced[0]);
  int nv = segments_for(balanced[1]);
  float found = -1;
  for (bool improved = true; improved;) {
    improved = false;
    const int sign = nu < nv ? 1 : -1;  // a segment less in the coarser direction saves more
    const std::array<std::array<int, 2>, 4> moves{
        {{sign > 0 ? -1 : 0, sign > 0 ? 0 : -1}, {sign > 0 ? 0 : -1, sign > 0 ? -1 : 0}, {-sign, sign}, {sign, -sign}}};
    for (const auto& [du, dv] : moves) {
      if (std::min(nu + du, nv + dv) < 1 || std::max(nu + du, nv + dv) > most_segments) continue;
      if (grid_cost(nu + du, nv + dv) >= grid_cost(nu, nv)) continue;
      const float e = error_at(nu + du, nv + dv);
      if (e > tolerance) continue;
      nu += du;
      nv += dv;
      found = e;
      improved = true;
      break;
    }
  }
  if (found < 0) found = error_at(nu, nv);
  const float slack = std::sqrt(tolerance / std::clamp(found, 1e-6F * tolerance, tolerance));
  return {slack / static_cast<float>(nu), slack / static_cast<float>(nv)};
}

}  // namespace

const char* describe(GapLimit limit) {
  switch (limit) {
    case GapLimit::none: break;
    case GapLimit::rounding: return "zoomed in past the GPU's single precision";
    case GapLimit::seam_mismatch: return "the file's seams miss by more than the gap, and are drawn closed";
    case GapLimit::split_depth: return "a patch cannot be split any finer";
    case GapLimit::triangle_budget: return "the view would need over 64 million triangles";
  }
  return "";
}

Splitter::Splitter(const Model& model, const ModelSpace& space, const View& view, double gap, Plan& plan)
    : space_(space),
      view_(view),
      frustum_(frustum_of(view)),
      gap_(gap),
      closest_(std::min(1e-6 * std::max(model.hull().diagonal(), 1e-60), 1e-2 * view.target_depth)),
      max_slope_squared_(view.orthographic ? 0 : glm::dot(view.size, view.size) / (4 * view.focal * view.focal)),
      plan_(plan) {}

std::pair<float, GapLimit> Splitter::tolerance(const Box& hull, double nearest, double weld_shift) const {
  const double pixels = view_.pixels_per_unit(nearest);
  const double rounding =
      float_error * std::max(max_norm(hull.min - space_.origin), max_norm(hull.max - space_.origin)) * pixels;
  const double welding = 1.5 * weld_shift * pixels;
  const double left = 0.99 * gap_ - rounding - welding;
  if (left >= 0.2 * gap_) return {static_cast<float>(left), GapLimit::none};
  // Finer triangles cannot help any more.
  return {static_cast<float>(std::max(0.2 * gap_, 0.1 * rounding)),
          rounding >= welding ? GapLimit::rounding : GapLimit::seam_mismatch};
}

void Splitter::accept(const Piece& piece, const DepthRange& depths, GapLimit limit) {
  plan_.pieces.push_back(piece);
  plan_.depths.add(depths);
  plan_.limit = std::max(plan_.limit, limit);
}

bool Splitter::try_add_roughly(Index face, const Box& hull, const std::array<float, 3>& bend, double weld_shift,
                               int most_cells) {
  const double middle = view_.depth((hull.min + hull.max) * 0.5);
  const double reach = glm::dot(hull.max - hull.min, glm::abs(view_.forward)) * 0.5;
  if (!std::isfinite(bend[0]) || (!view_.orthographic && middle - reach < std::max(closest_, reach))) return false;
  const auto [allowed, limit] = tolerance(hull, middle - reach, weld_shift);
  // Off the axis, an error in depth also moves the point sideways.
  const auto pixels =
      static_cast<float>(view_.pixels_per_unit(middle - reach) * std::sqrt(1 + max_slope_squared_) / space_.scale);
  const std::array<float, 3> seen{bend[0] * pixels, bend[1] * pixels, bend[2] * pixels};
  const auto error = [&](float du, float dv) {
    return (seen[0] * du * du + 2 * seen[1] * du * dv + seen[2] * dv * dv) / 8;
  };
  Piece piece{face};
  piece.step = {1, 1};
  if (const float whole = error(1, 1); !(whole <= allowed)) {
    if (most_cells == 1 || !(whole < 1e4F * allowed)) return false;
    piece.step = balanced_steps(seen, error, allowed);
    if (segments_for(piece.step[0]) * segments_for(piece.step[1]) > most_cells) return false;
    piece.step = cheapest_steps(piece.step, error, allowed);
  }
  accept(piece, {middle - reach, middle + reach}, limit);
  return true;
}

bool Splitter::split(const Patch& patch, const Piece& piece, Direction direction, double weld_shift) {
  const int d = index_of(direction);
  if (piece.depth[d] == max_split_depth || patch.degree(direction) == 0) return false;
  extra_cells_ += 16;  // so that countless pieces use up the budget even if each is flat
  const auto [low, high] = patchlab::split(patch, direction, 0.5);
  add(low, piece.half(d, 0), weld_shift);
  add(high, piece.half(d, 1), weld_shift);
  return true;
}

void Splitter::add(const Patch& patch, const Piece& piece, double weld_shift) {
  if (over_budget()) return;
  const double ratio = weight_ratio(patch);
  const Coverage coverage = ratio < infinity ? frustum_.classify(patch.points) : Coverage::partial;
  if (coverage == Coverage::outside) return;
  const bool uneven = ratio > ErrorBound::max_weight_ratio;
  if (uneven && split(patch, piece, most_uneven_weights(patch), weld_shift)) return;

  Box hull;
  DepthRange depths;
  for (const Vec4& h : patch.points) {
    if (h.w <= 0) continue;
    const Vec3 p = h.w == 1 ? Vec3(h) : cartesian(h);
    hull.add(p);
    depths.add({view_.depth(p), view_.depth(p)});
  }
  if (!view_.orthographic) {
    if (depths.farthest < closest_) return;
    depths.nearest = std::max(depths.nearest, closest_);
    // The bound treats perspective as locally linear.
    if (depths.farthest > 2 * depths.nearest && ratio < infinity &&
        split(patch, piece, longer_direction(patch), weld_shift))
      return;
  }

  auto [allowed, limit] = tolerance(hull, depths.nearest, weld_shift);
  Piece result = piece;
  result.step = {0, 0};
  if (!uneven) {
    bound_.measure(patch, view_, view_.orthographic ? 1 : depths.nearest);
    const auto error = [this](float du, float dv) { return bound_.error(du, dv); };
    const std::array<float, 3> bend = bound_.bend();
    if (bend[0] + bend[1] + bend[2] < 1e15F) result.step = balanced_steps(bend, error, allowed);
    const int nu = segments_for(result.step[0]);
    const int nv = segments_for(result.step[1]);
    const bool too_fine = std::max(nu, nv) > most_segments;
    const Direction finer = nu == nv && nu > 1e5 ? longer_direction(patch) : nu >= nv ? Direction::u : Direction::v;
    if ((too_fine || (coverage == Coverage::partial && nu * nv > most_partial_cells)) &&
        split(patch, piece, finer, weld_shift))
      return;
    if (!too_fine) result.step = cheapest_steps(result.step, error, allowed);
  }
  for (float& step : result.step) {
    if (segments_for(step) <= most_segments) continue;
    step = 1.0F / most_segments;
    limit = GapLimit::split_depth;
  }
  extra_cells_ += segments_for(result.step[0]) * segments_for(result.step[1]) - 1;
  accept(result, depths, limit);
}

}  // namespace patchlab
