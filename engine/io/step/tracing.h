// Finds an edge's trim curve: its image in the parameters of a face's surface.
#pragma once

#include "patchlab/io/step/surface.h"

namespace patchlab::step {

// An edge as one face uses it, in space.
struct FaceEdge {
  std::vector<Bezier> segments;
  Vec3 start;  // its vertices, which the curve may miss
  Vec3 stop;
  std::uint32_t number = 0;  // as in TrimCurve
};

// An edge, or its stretch between poles, in (u, v).
struct TracedCurve {
  Vec2 start() const { return cartesian(segments.front().points.front()); }
  Vec2 stop() const { return cartesian(segments.back().points.back()); }

  std::vector<Bezier> segments;
  std::uint32_t number = 0;
  const Pole* start_pole = nullptr;
  const Pole* stop_pole = nullptr;
};

class Tracer {
 public:
  // `box` holds the face's edges, and `uncertainty` is the file's.
  Tracer(const Surface& surface, const Box& box, double uncertainty);

  // Exact on a plane, and for an edge that runs along u or v. Any other is fitted. Each curve is in one piece, in the
  // period in which the one before it stops.
  void trace(const FaceEdge& edge, std::vector<TracedCurve>& loop);

  // What a fit is held to, unless the edge itself is further from the surface than ten times that.
  double tolerance() const { return tolerance_; }
  // The furthest that a trim curve has been found from its edge or its vertices.
  double widest_gap() const { return widest_gap_; }

 private:
  static constexpr int degree = 6;  // every other of its places is a cubic's

  struct Sample {
    Vec2 uv;
    Vec3 on_surface;
    double height;  // of the edge above that
  };
  using Samples = std::array<Sample, degree + 1>;

  void flatten(const FaceEdge& edge, std::vector<TracedCurve>& loop);
  void trace_between_poles(std::span<const Bezier> run, double reach, std::vector<TracedCurve>& loop);
  Sample sample(const Bezier& segment, double t, const std::optional<Vec2>& near) const;
  const Pole* move_to_pole(const Bezier& segment, bool at_stop, double reach, Samples& samples);
  std::optional<Bezier> straight_image(std::span<const Samples> all, double size);
  void fit(const Bezier& segment, const Vec2& range, const Samples& samples, std::vector<Bezier>& fitted);

  const Surface& surface_;
  double tolerance_;
  double pole_reach_;
  double widest_gap_ = 0;
  // Of the edge that is being traced.
  double miss_at_pole_ = 0;
  std::size_t halvings_left_ = 0;
};

}  // namespace patchlab::step
