#include "patchlab/tessellation/trim_table.h"

#include <bit>
#include <optional>

namespace patchlab {
namespace {

constexpr int most_halvings = 20;
// Cells each way: enough that few hold more than two curves, and so few that a pixel's samples mostly share one.
constexpr unsigned fewest_cells = 4;
constexpr unsigned most_cells = 128;
constexpr double cells_for_root_of_count = 2;
// As a share of a cell: how far beyond its borders its list holds. trim.glsl counts on a little less, for rounding.
constexpr double cell_overlap = 0.2;
// A u to the right of every patch.
constexpr double beyond = 2;

// A conic's side of a point takes no root finding. With b the point's barycentric coordinates in the triangle of the
// three control points, it lies between chord and curve if b1 > 0 and b1² < 4w² b0 b2.
struct Conic {
  Arc arc;  // what it stands for
  Vec2 apex{0};
  double four_w_squared = 0;  // 0 for a line

  Vec3 barycentric(const Vec2& p) const {
    const Vec2 chord = arc.to - arc.from;
    const double b1 = cross(chord, p - arc.from) / cross(chord, apex - arc.from);
    const double b2 = glm::dot(chord, p - arc.from - b1 * (apex - arc.from)) / glm::dot(chord, chord);
    return {1 - b1 - b2, b1, b2};
  }

  // To first order.
  double distance_to(const Vec2& p) const {
    const Vec2 chord = arc.to - arc.from;
    if (four_w_squared == 0) return std::abs(cross(chord, p - arc.from)) / glm::length(chord);
    const auto excess = [&](const Vec2& q) {
      const Vec3 b = barycentric(q);
      return b.y * b.y - four_w_squared * b.x * b.z;
    };
    const Vec2 slope(excess(p + Vec2(trim_table_error, 0)) - excess(p - Vec2(trim_table_error, 0)),
                     excess(p + Vec2(0, trim_table_error)) - excess(p - Vec2(0, trim_table_error)));
    return barycentric(p).y > 0 ? 2 * trim_table_error * std::abs(excess(p)) / glm::length(slope) : infinity;
  }

  bool fits() const {
    const int samples = 2 * arc.curve.degree() + 1;
    for (int k = 0; k < samples; ++k) {
      if (!(distance_to(arc.at((k + 0.5) / samples)) <= trim_table_error)) return false;
    }
    return true;
  }
};

// With the arc's ends and end tangents, through its middle. There is none if the arc inflects.
std::optional<Conic> conic_through(const Arc& arc) {
  const Vec2 chord = arc.to - arc.from;
  const Vec2 leaving = tangent(arc.curve, 0);
  const Vec2 arriving = tangent(arc.curve, 1);
  const Vec2 legs = Vec2(cross(chord, arriving), cross(leaving, chord)) / cross(leaving, arriving);
  if (!(legs.x > 0 && legs.y > 0 && legs.x + legs.y < infinity)) return std::nullopt;
  Conic conic{arc, arc.from + legs.x * leaving};
  const Vec3 b = conic.barycentric(arc.at(0.5));
  conic.four_w_squared = b.y * b.y / (b.x * b.z);
  return b.x > 0 && b.y > 0 && b.z > 0 ? std::optional(conic) : std::nullopt;
}

void fit_conics(const Arc& arc, int halvings, std::vector<Conic>& conics) {
  if (arc.from == arc.to) return;
  if (const Conic line{arc}; halvings == most_halvings || line.fits()) return conics.push_back(line);
  if (const std::optional<Conic> conic = conic_through(arc); conic && conic->fits()) return conics.push_back(*conic);
  for (const Arc& half : halves(arc)) fit_conics(half, halvings + 1, conics);
}

// The two texels that trim.glsl describes.
void append_conic(const Conic& conic, std::vector<Texel>& texels) {
  const Vec2 chord = conic.arc.to - conic.arc.from;
  const Vec2 leg = conic.apex - conic.arc.from;
  texels.push_back(to_texel({conic.arc.from, conic.arc.to}));
  texels.push_back(conic.four_w_squared == 0
                       ? Texel{}
                       : to_texel({1 / cross(chord, leg), 1 / glm::dot(chord, chord),
                                   glm::dot(chord, leg) / glm::dot(chord, chord), conic.four_w_squared}));
}

// A curve, and the columns that it passes through in one row.
struct Passage {
  const Conic* conic;
  int first;
  int last;
};

// From right to left. What lies to the right of a cell matters to it only by the heights at which it starts and stops.
void append_row(std::span<const Passage> passages, std::vector<double> wall, int row, int cells, std::size_t table,
                std::vector<Texel>& texels) {
  const double low = (row - cell_overlap) / cells;
  const double high = (row + 1 + cell_overlap) / cells;
  for (int column = cells - 1; column >= 0; --column) {
    const std::size_t first = texels.size();
    const std::size_t before = wall.size();
    for (const auto& [conic, first_column, last_column] : passages) {
      if (first_column <= column && column <= last_column) append_conic(*conic, texels);
      if (first_column == column + 1) wall.insert(wall.end(), {conic->arc.from.y, conic->arc.to.y});
    }
    if (wall.size() > before) cancel_pairs(wall);
    const auto above = std::upper_bound(wall.begin(), wall.end(), low);
    for (auto height = above; height < wall.end() && *height < high;
         height += std::min<std::ptrdiff_t>(2, wall.end() - height)) {
      texels.push_back(to_texel({beyond, *height, beyond, height + 1 < wall.end() ? height[1] : beyond}));
      texels.emplace_back();
    }
    texels[table + static_cast<std::size_t>(row) * cells + column] =
        to_texel({first - table, (texels.size() - first) / 2, (above - wall.begin()) % 2, 0});
  }
}

}  // namespace

int encode_trim(const TrimRegion& region, std::vector<Texel>& texels) {
  std::vector<Conic> conics;
  for (const Arc& arc : region.arcs) fit_conics(arc, 0, conics);
  const auto wanted = static_cast<unsigned>(cells_for_root_of_count * std::sqrt(conics.size()));
  const auto cells = static_cast<int>(std::clamp(std::bit_ceil(wanted), fewest_cells, most_cells));
  const auto cell_of = [&](double t) { return std::clamp(static_cast<int>(t * cells), 0, cells - 1); };

  const double cell_margin = cell_overlap / cells;
  std::vector<std::vector<Passage>> rows(cells);
  for (const Conic& conic : conics) {
    const Rect box = conic.arc.bounds();
    const int first_row = cell_of(box.min.y - cell_margin);
    const int last_row = cell_of(box.max.y + cell_margin);
    for (int row = first_row; row <= last_row && box.min.y < box.max.y; ++row) {
      const Vec2 ends(conic.arc.crossing(1, static_cast<double>(row) / cells - cell_margin),
                      conic.arc.crossing(1, (row + 1.0) / cells + cell_margin));
      rows[row].push_back(
          {&conic, cell_of(std::min(ends.x, ends.y) - cell_margin), cell_of(std::max(ends.x, ends.y) + cell_margin)});
    }
  }
  const std::size_t table = texels.size();
  texels.resize(table + static_cast<std::size_t>(cells) * cells);
  for (int row = 0; row < cells; ++row) append_row(rows[row], region.wall, row, cells, table, texels);
  return cells;
}

}  // namespace patchlab
