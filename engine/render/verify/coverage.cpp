#include "patchlab/render/verify/coverage.h"

#include "patchlab/geometry/bounds.h"
#include "patchlab/geometry/differential.h"
#include "patchlab/geometry/weights.h"
#include "patchlab/model/analysis/raycast.h"
#include "patchlab/model/placed_search.h"
#include "patchlab/render/projection.h"
#include "patchlab/render/verify/open_edges.h"
#include "patchlab/tessellation/splitter.h"

namespace patchlab {
namespace {

// Patches are halved down to this many pixels. Rays are cast only where a part's hull does not explain the picture.
constexpr double part_pixels = 6;
constexpr int most_halvings = 120;
// A surface that falls away faster than this on screen is near its outline.
constexpr double steepest_slope = 4;
// The planner allows five gaps along the line of sight, and a steep surface that slides by one gap adds its slope.
constexpr double depth_gaps = 5 + steepest_slope + 1;
// A few steps of a 24-bit depth buffer, whose values run from -1 to 1.
constexpr double depth_resolution = 1e-6;
// Where a face is narrower than its skirt, the skirt reaches this many times as far past it.
constexpr double skirt_reaches = 1.5;
constexpr double crease_degrees = 20;
constexpr int rays_around = 8;

// A rectangle of a patch, or with no number a stretch of a curve.
struct Part {
  Patch patch;  // in the scene's coordinates
  const Model* model = nullptr;
  Index number = no_index;
  Rect rect;
  int halvings = 0;
};

std::array<Part, 2> halves_of(const Part& part) {
  const bool by_weight = !has_positive_weights(part.patch) || has_uneven_weights(part.patch.points);
  const Direction direction = by_weight ? most_uneven_weights(part.patch) : longer_direction(part.patch);
  auto [low, high] = split(part.patch, direction, 0.5);
  const auto [low_rect, high_rect] = split(part.rect, direction);
  return {Part{std::move(low), part.model, part.number, low_rect, part.halvings + 1},
          Part{std::move(high), part.model, part.number, high_rect, part.halvings + 1}};
}

class TileCheck {
 public:
  TileCheck(const Frame& frame, const Projection& projection, std::span<const double> depths,
            const FreeEdges& free_edges)
      : model_(*frame.model),
        view_(frame.view),
        projection_(projection),
        tile_(projection.tile),
        depths_(depths),
        free_edges_(free_edges),
        reach_(frame.gap + snapping_pixels),
        curve_reach_(reach_ + curve_width * frame.line_scale),
        closest_(view_.orthographic ? -infinity : 2 * Splitter::closest_depth(model_, view_)),
        marks_(depths.size(), 0) {}

  void count(WrongPixels& wrong) {
    const Frustum frustum(view_, {tile_.min - curve_reach_, tile_.max + curve_reach_});
    const auto is_in_tile = [&](const Box& box) { return frustum.classify(box) != Coverage::outside; };
    search_patches(model_, is_in_tile, [&](const PlacedPart& placed, Index p) {
      explain(frustum, {placed_patch(placed, p), &placed.part, p}, wrong);
    });
    search_uses(model_, is_in_tile, [&](const PlacedPart& placed) {
      for (const Model::Curve& curve : placed.part.curves()) {
        for (const Bezier& segment : curve.segments) {
          if (!placed.part.object(curve.object).hidden)
            explain(frustum, {as_patch(transformed(segment, placed.use.placement))}, wrong);
        }
      }
    });
    for_pixels(tile_, [&](std::size_t k, const Vec2& pixel) {
      if (wrong.missing + wrong.stray < WrongPixels::most && is_suspect(k, pixel)) judge(k, pixel, wrong);
    });
  }

 private:
  enum Mark : std::uint8_t { explained = 1, too_far = 2, near_curve = 4 };

  // Those of the tile whose middles lie in the rectangle.
  template <class Visit>
  void for_pixels(const Rect& rect, const Visit& visit) const {
    const glm::ivec2 size(tile_.max - tile_.min);
    const glm::ivec2 first(glm::clamp(glm::ceil(rect.min - tile_.min - 0.5), Vec2(0), Vec2(size)));
    const glm::ivec2 last(glm::clamp(glm::floor(rect.max - tile_.min - 0.5), Vec2(-1), Vec2(size - 1)));
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x)
        visit(static_cast<std::size_t>(y) * size.x + x, tile_.min + Vec2(x, y) + 0.5);
    }
  }

  // The depths that may be drawn for a surface at these.
  DepthRange allowed(const DepthRange& depths) const {
    const auto moved = [&](double depth, double sign) {
      const double shifted = depth + sign * depth_gaps * reach_ / view_.pixels_per_unit(depth);
      const double device = projection_.device_depth(depth) + sign * depth_resolution;
      const double stored = std::abs(device) < 1 ? projection_.depth_at(device) : depth;
      return sign > 0 ? std::max(shifted, stored) : std::min(shifted, stored);
    };
    return {moved(depths.nearest, -1), moved(depths.farthest, 1)};
  }

  static Coverage kept(const Part& part) {
    return part.number == no_index ? Coverage::inside : part.model->coverage(part.number, part.rect);
  }

  void explain(const Frustum& frustum, const Part& piece, WrongPixels& wrong) {
    const Patch& part = piece.patch;
    if (has_positive_weights(part)) {
      if (frustum.classify(part.points) == Coverage::outside) return;
      Box pixels;
      DepthRange depths;
      for (const Vec4& h : part.points) {
        const Vec3 p = cartesian(h);
        depths.add({view_.depth(p), view_.depth(p)});
        pixels.add({view_.project(p), 0});
      }
      if (depths.farthest < closest_) return;
      const bool is_ahead = depths.nearest >= closest_ / 2;
      if (is_ahead && max_norm(pixels.size()) <= part_pixels) {
        const Rect rect{Vec2(pixels.min), Vec2(pixels.max)};
        if (part.degree_v == 0) return mark_curve(part, rect, allowed(depths), wrong);
        return mark_surface(rect, allowed(depths), kept(piece));
      }
    }
    if (piece.halvings == most_halvings || kept(piece) == Coverage::outside) return;
    for (const Part& half : halves_of(piece)) explain(frustum, half, wrong);
  }

  // A part that a trim runs through explains nothing, and leaves its pixels to the rays.
  void mark_surface(const Rect& rect, const DepthRange& depths, Coverage coverage) {
    if (coverage == Coverage::outside) return;
    for_pixels({rect.min - reach_, rect.max + reach_}, [&](std::size_t k, const Vec2& pixel) {
      if (coverage == Coverage::inside && depths_[k] >= depths.nearest && depths_[k] <= depths.farthest)
        marks_[k] |= explained;
      if (depths_[k] > depths.farthest && pixel == glm::clamp(pixel, rect.min, rect.max)) marks_[k] |= too_far;
    });
  }

  // No ray hits a curve, so a point of each part has to have a drawn pixel near it.
  void mark_curve(const Patch& part, const Rect& rect, const DepthRange& depths, WrongPixels& wrong) {
    for_pixels({rect.min - curve_reach_, rect.max + curve_reach_},
               [&](std::size_t k, const Vec2&) { marks_[k] |= near_curve; });
    const Vec2 point = view_.project(cartesian(part.points[0]));
    if (point != glm::clamp(point, tile_.min + reach_, tile_.max - reach_) || depths.nearest < closest_) return;
    bool drawn = false;
    for_pixels({point - reach_ - 1.0, point + reach_ + 1.0},
               [&](std::size_t k, const Vec2&) { drawn = drawn || depths_[k] <= depths.farthest; });
    if (!drawn && wrong.missing < WrongPixels::most) ++wrong.missing;
  }

  bool is_suspect(std::size_t k, const Vec2& pixel) const {
    if ((marks_[k] & too_far) != 0) return true;
    if (depths_[k] == infinity || (marks_[k] & near_curve) != 0) return false;
    bool on_outline = false;  // where a hull explains more than its part covers
    for_pixels({pixel - 1.0, pixel + 1.0},
               [&](std::size_t other, const Vec2&) { on_outline = on_outline || depths_[other] == infinity; });
    return on_outline || (marks_[k] & explained) == 0;
  }

  std::optional<SurfaceHit> hit_at(const Vec2& pixel) const {
    const Ray ray = view_.ray(pixel);
    return cast_ray(model_, ray, closest_ / glm::dot(ray.direction, view_.forward));
  }

  // Far enough out that their polygon holds the circle of the gap.
  Vec2 around(const Vec2& pixel, int k) const {
    const double angle = 2 * pi * k / rays_around;
    return pixel + reach_ / std::cos(pi / rays_around) * Vec2(std::cos(angle), std::sin(angle));
  }

  // A slit between two free edges can be too thin for any ray to find.
  bool is_near_free_edge(const SurfaceHit& hit, const Vec3& point) const {
    const PlacedPart placed = model_.placed(hit.use);
    const double reach = steepest_slope * reach_ * view_.pixel_size(point) / scale_of(placed.use.placement);
    const Vec3 own = moved(point, inverse_of(placed.use.placement));
    return std::ranges::any_of(
        free_edges_at(placed.part, hit.patch, free_edges_.at(placed.use.part)),
        [&](const EdgeSpan& span) { return distance_to(placed.part, span, own, reach) <= reach; });
  }

  Vec3 normal_at(const SurfaceHit& hit) const {
    return normal(placed_patch(model_.placed(hit.use), hit.patch), hit.uv);
  }

  // Most edges of faces are creases. One between two that are far from edge on is no outline.
  bool is_square_on(const SurfaceHit& hit, const Vec3& facing) const {
    const Vec3 sight = view_.ray(view_.project(hit.position)).direction;
    return model_.placed(hit.use).part.is_on_face(hit.patch) && std::abs(glm::dot(facing, sight)) > 1 / steepest_slope;
  }

  // Whether one sheet lies under the pixel and all within the gap of it.
  bool is_well_inside(const Vec2& pixel, const SurfaceHit& hit) const {
    const Vec3 facing = normal_at(hit);
    const double step = reach_ * view_.pixel_size(hit.position);
    for (int k = 0; k < rays_around; ++k) {
      const std::optional<SurfaceHit> other = hit_at(around(pixel, k));
      if (!other || glm::distance(other->position, hit.position) > steepest_slope * step) return false;
      const Vec3 beside = normal_at(*other);
      const bool is_crease = std::abs(glm::dot(facing, beside)) < std::cos(to_radians(crease_degrees));
      if (is_crease && !(is_square_on(hit, facing) && is_square_on(*other, beside))) return false;
      if ((other->patch != hit.patch || other->use != hit.use) && is_near_free_edge(*other, hit.position)) return false;
    }
    return !is_near_free_edge(hit, hit.position);
  }

  // Whether a surface comes within the gap of the pixel, at the depth that it shows or any before it.
  bool has_surface_near(const Frustum& disc, const Part& part, double drawn) const {
    if (has_positive_weights(part.patch)) {
      if (disc.classify(part.patch.points) == Coverage::outside || kept(part) == Coverage::outside) return false;
      const Box hull = hull_box(part.patch);
      const double depth = view_.depth(hull.centre());
      if (allowed({depth, depth}).nearest - hull.diagonal() > drawn) return false;
      if (part.halvings == most_halvings || hull.diagonal() <= reach_ / 2 * view_.pixel_size(hull.centre()))
        return true;
    }
    const auto [low, high] = halves_of(part);
    return has_surface_near(disc, low, drawn) || has_surface_near(disc, high, drawn);
  }

  // What closes a file's own gap is on no surface.
  bool is_on_bridge(const PlacedPart& placed, const Vec3& drawn) const {
    const Vec3 point = moved(drawn, inverse_of(placed.use.placement));
    const double slack = reach_ * view_.pixel_size(drawn) / scale_of(placed.use.placement);
    const Sewing& sewing = placed.part.sewing();
    const auto is_on = [&](const Edge& s) {
      return s.is_shared() && s.gap > slack / 2 && sewing.coedges()[s.coedges[0]].foot(point, 2 * s.gap + slack);
    };
    const auto is_at = [&](const Sewing::Corner& c) {
      return c.radius > slack / 4 && glm::distance(c.centre, point) <= c.radius + slack;
    };
    return std::ranges::any_of(sewing.edges(), is_on) || std::ranges::any_of(sewing.corners(), is_at);
  }

  bool is_stray(const Vec2& pixel, double drawn) const {
    const bool has_skirts = !model_.sewing().coedges().empty() || !model_.uses().empty();
    const double reach = has_skirts ? skirt_reaches * reach_ : reach_;
    const Frustum disc(view_, {pixel - reach, pixel + reach});
    bool found = drawn < closest_;
    const auto is_near = [&](const Box& box) { return !found && disc.classify(box) != Coverage::outside; };
    search_patches(model_, is_near, [&](const PlacedPart& placed, Index p) {
      found = found || has_surface_near(disc, {placed_patch(placed, p), &placed.part, p}, drawn);
    });
    search_uses(model_, is_near, [&](const PlacedPart& placed) {
      found = found || is_on_bridge(placed, view_.unproject(pixel, drawn));
    });
    return !found;
  }

  void judge(std::size_t k, const Vec2& pixel, WrongPixels& wrong) const {
    const std::optional<SurfaceHit> hit = hit_at(pixel);
    const double depth = hit ? view_.depth(hit->position) : 0;
    const DepthRange right = hit ? allowed({depth, depth}) : DepthRange{infinity, infinity};
    if (hit && depths_[k] > right.farthest && is_well_inside(pixel, *hit)) ++wrong.missing;
    if (depths_[k] < right.nearest && (marks_[k] & near_curve) == 0 && is_stray(pixel, depths_[k])) ++wrong.stray;
  }

  const Model& model_;
  const View& view_;
  const Projection& projection_;
  Rect tile_;
  std::span<const double> depths_;
  const FreeEdges& free_edges_;
  double reach_;  // in pixels: how far a drawn surface may be from the true one
  double curve_reach_;
  double closest_;
  std::vector<std::uint8_t> marks_;
};

}  // namespace

WrongPixels check_coverage(Renderer& renderer, const Frame& frame, const FreeEdges& free_edges) {
  WrongPixels wrong;
  renderer.render_depths(frame, [&](const Rect& tile, std::span<const double> depths) {
    const Projection projection(frame.view, tile, renderer.stats().depths);
    TileCheck(frame, projection, depths, free_edges).count(wrong);
  });
  return wrong;
}

}  // namespace patchlab
