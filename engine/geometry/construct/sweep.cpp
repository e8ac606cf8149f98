#include "patchlab/geometry/construct/sweep.h"

#include "patchlab/geometry/construct/fit.h"
#include "patchlab/geometry/construct/path_frames.h"
#include "patchlab/geometry/error.h"
#include "patchlab/geometry/transform.h"

namespace patchlab {
namespace {

constexpr double curve_rounding = 1e-6;  // as a share of a curve's size

// The piece's displacements are the frame's vectors times `reach`.
Patch swept_patch(const Bezier& profile, const FittedPiece& piece, double reach) {
  Patch patch{profile.degree(), piece.base.degree(), {}};
  for (std::size_t j = 0; j < piece.base.points.size(); ++j) {
    for (const Vec4& p : profile.points) {
      Vec4 sum = p.w * piece.base.points[j];
      for (int k = 0; k < 3; ++k) sum += p[k] / reach * piece.displacements[k].points[j];
      patch.points.push_back(sum);
    }
  }
  return patch;
}

bool runs_backwards(const std::vector<Bezier>& profile, const FittedPiece& piece, double reach) {
  return std::ranges::any_of(profile, [&](const Bezier& segment) {
    return std::ranges::any_of(std::array{0.0, 0.25, 0.5, 0.75, 1.0}, [&](double u) {
      const Vec3 p = evaluate(segment, u) / reach;
      const Bezier track = piece.displaced({p.x, p.y, p.z});
      return std::ranges::any_of(check_places,
                                 [&](double t) { return glm::dot(heading(track, t), heading(piece.base, t)) < 0; });
    });
  });
}

// From the path's end out to the section there, or back.
FittedPiece fan_at(const FittedPiece& piece, bool is_last) {
  const auto end_of = [&](const Bezier& curve) { return is_last ? curve.points.back() : curve.points.front(); };
  FittedPiece fan{{{end_of(piece.base), end_of(piece.base)}}};
  for (const Bezier& displacement : piece.displacements) {
    const Bezier outward{{Vec4(0), end_of(displacement)}};
    fan.displacements.push_back(is_last ? reversed(outward) : outward);
  }
  return fan;
}

}  // namespace

Nurbs extruded(const std::vector<Bezier>& curve, const Vec3& offset) {
  if (offset == Vec3(0)) throw Error("an extrusion needs a length");
  std::vector<Patch> patches;
  patches.reserve(curve.size());
  for (const Bezier& segment : curve) patches.push_back(ruled(segment, transformed(segment, translation(offset))));
  return nurbs_of_grid(patches, static_cast<int>(patches.size()));
}

bool is_loop(std::span<const Bezier> curve) {
  return glm::distance(evaluate(curve.front(), 0), evaluate(curve.back(), 1)) <=
         curve_rounding * box_of(curve).diagonal();
}

double tightest_radius(std::span<const Bezier> curve) {
  constexpr int steps = 32;
  double curvature = 0;
  for (const Bezier& segment : curve) {
    for (int k = 0; k < steps; ++k)
      curvature = std::max(curvature, glm::length(curvature_vector(segment, (k + 0.5) / steps)));
  }
  return curvature > 0 ? 1 / curvature : infinity;
}

Swept swept(const std::vector<Bezier>& profile, const std::vector<Bezier>& path, const Vec3& up, bool caps) {
  const Box around = box_of(profile);
  const double reach = max_norm(glm::max(glm::abs(around.min), glm::abs(around.max)));
  const Box along = box_of(path);
  const std::vector<Bezier> segments =
      without_points(path, curve_rounding * along.diagonal() + 1e-14 * max_norm(along.centre()));
  if (segments.empty()) throw Error("the path has no length");
  if (!(around.diagonal() > 0)) throw Error("the profile has no size");
  const bool closes = is_loop(segments);
  const PathFrames frames(segments, closes, up);
  std::vector<FittedPiece> pieces;
  for (std::size_t s = 0; s < segments.size(); ++s) {
    const auto frame = [&](double t) {
      const auto [x, y, z] = frames.at(s, t);
      // A flat profile has no use for the third, which would only keep a mitre from being exact.
      return std::vector{reach * x, reach * y, around.min.z == 0 && around.max.z == 0 ? Vec3(0) : reach * z};
    };
    for (FittedPiece& piece : fit_along(segments[s], 0, 1, frame, sampled_fit * std::max(along.diagonal(), reach)))
      pieces.push_back(std::move(piece));
  }
  constexpr std::size_t most_patches = 200'000;  // each has some thirty points, and is made again at each edit
  if (pieces.size() * profile.size() > most_patches)
    throw Error("the sweep would be past the limit of 200,000 patches");
  const bool folds =
      std::ranges::any_of(pieces, [&](const FittedPiece& piece) { return runs_backwards(profile, piece, reach); });
  if (caps && !closes) {
    pieces.push_back(fan_at(pieces.back(), true));
    pieces.insert(pieces.begin(), fan_at(pieces.front(), false));
  }
  std::vector<Patch> patches;
  for (const FittedPiece& piece : pieces) {
    for (const Bezier& segment : profile) patches.push_back(swept_patch(segment, piece, reach));
  }
  return {nurbs_of_grid(patches, static_cast<int>(profile.size())), folds};
}

}  // namespace patchlab
