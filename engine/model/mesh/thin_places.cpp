#include "patchlab/model/mesh/thin_places.h"

#include "patchlab/geometry/query/intersect.h"
#include "patchlab/model/mesh/mesh_facts.h"

namespace patchlab {
namespace {

constexpr std::size_t most_probes = 50'000;    // a larger mesh is probed at every so many triangles
constexpr std::size_t triangles_in_a_box = 8;  // neighbours in the list are neighbours in space
// How far from parallel two sides may be. A wedge that is blunter than this is an edge, and such a cone is a tip.
constexpr double wall_taper = to_radians(5);
constexpr double rod_taper = to_radians(20);
constexpr int directions_in_half_a_turn = 12;
constexpr double least_shortfall = 1.05;  // as a factor; a mesh's chords make a part a little thinner than it is
// Thin spots that together are smaller than a wall is thick, and than this share of the area, are slivers of the mesh.
constexpr double sliver_area_share = 0.01;

// Measures along rays through the solid.
class Calipers {
 public:
  struct Exit {
    double distance = infinity;
    Vec3 normal{0};
  };

  explicit Calipers(const Mesh& mesh) : mesh_(mesh), shells_(shells_of(mesh)) {
    std::vector<Box> boxes((mesh.triangles.size() + triangles_in_a_box - 1) / triangles_in_a_box);
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
      for (const Index vertex : mesh.triangles[t].vertices) boxes[t / triangles_in_a_box].add(mesh.position_of(vertex));
    }
    tree_ = BoxTree(std::move(boxes));
  }

  // Where a ray leaves the solid that this triangle is on, if it does within `reach`.
  Exit exit(const Ray& ray, std::size_t triangle, double reach) const {
    Exit nearest;
    tree_.search([&](const Box& box) { return passes_through(box, ray, 0, std::min(reach, nearest.distance)); },
                 [&](Index box) {
                   const std::size_t end = std::min((box + 1) * triangles_in_a_box, mesh_.triangles.size());
                   for (std::size_t t = box * triangles_in_a_box; t < end; ++t) {
                     const Exit own = bound_one_solid(t, triangle) ? exit_through(ray, t) : Exit{};
                     if (own.distance < std::min(reach, nearest.distance)) nearest = own;
                   }
                 });
    return nearest;
  }

  // Whether some cross-section that holds the ray is under `width` all round. At the corner of a plate one is too, but
  // the solid then goes on to only one side of it.
  bool is_rod(const Ray& ray, std::size_t triangle, double width) const {
    const auto reach = [&](const Vec3& way) { return exit({ray.origin, way}, triangle, width).distance; };
    const auto turned = [](const Vec3& x, const Vec3& y, int step) {
      return std::cos(pi * step / directions_in_half_a_turn) * x + std::sin(pi * step / directions_in_half_a_turn) * y;
    };
    const Vec3 x = perpendicular(ray.direction);
    for (int k = 0; k < directions_in_half_a_turn; ++k) {
      const Vec3 across = turned(x, glm::cross(ray.direction, x), k);
      int step = 0;
      while (step < directions_in_half_a_turn &&
             reach(turned(across, ray.direction, step)) + reach(-turned(across, ray.direction, step)) < width)
        ++step;
      const Vec3 axis = glm::cross(ray.direction, across);
      if (step == directions_in_half_a_turn && (reach(axis) < width) == (reach(-axis) < width)) return true;
    }
    return false;
  }

 private:
  // Parts may overlap, as a handle does its mug, and the surface of one does not end the other. A cavity's does.
  bool bound_one_solid(std::size_t a, std::size_t b) const {
    const Index one = shells_.of_triangle[a];
    const Index other = shells_.of_triangle[b];
    return one == other || shells_.volumes[one] < 0 || shells_.volumes[other] < 0;
  }

  // After Möller and Trumbore, for a ray that comes from the triangle's back.
  Exit exit_through(const Ray& ray, std::size_t triangle) const {
    constexpr double overlap = 1e-9;  // so that no ray slips between two triangles
    const auto [a, b, c] = mesh_.triangles[triangle].vertices;
    const Vec3 ab = mesh_.position_of(b) - mesh_.position_of(a);
    const Vec3 ac = mesh_.position_of(c) - mesh_.position_of(a);
    const Vec3 across = glm::cross(ray.direction, ac);
    const double determinant = glm::dot(ab, across);
    if (determinant >= 0) return {};
    const Vec3 offset = ray.origin - mesh_.position_of(a);
    const Vec3 lever = glm::cross(offset, ab);
    const double u = glm::dot(offset, across) / determinant;
    const double v = glm::dot(ray.direction, lever) / determinant;
    const double distance = glm::dot(ac, lever) / determinant;
    if (std::min({u, v, 1 - u - v}) < -overlap || distance <= 0) return {};
    return {distance,
            (1 - u - v) * mesh_.vertices[a].normal + u * mesh_.vertices[b].normal + v * mesh_.vertices[c].normal};
  }

  const Mesh& mesh_;
  MeshShells shells_;
  BoxTree tree_;
};

}  // namespace

std::optional<ThinPlace> thinnest_place(const Mesh& mesh, const LeastThickness& least) {
  const Calipers calipers(mesh);
  const std::size_t stride = mesh.triangles.size() / most_probes + 1;
  const auto severity = [&](const ThinPlace& place) {
    return (place.is_rod ? least.rod : least.wall) / place.thickness;
  };
  std::optional<ThinPlace> worst;
  double area = 0;
  double thin_area = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); t += stride) {
    const auto [a, b, c] = mesh.triangles[t].vertices;
    const double own_area =
        static_cast<double>(stride) / 2 *
        glm::length(glm::cross(mesh.position_of(b) - mesh.position_of(a), mesh.position_of(c) - mesh.position_of(a)));
    area += own_area;
    const Ray inward{(mesh.position_of(a) + mesh.position_of(b) + mesh.position_of(c)) / 3.0,
                     -unit_or_zero(mesh.vertices[a].normal + mesh.vertices[b].normal + mesh.vertices[c].normal)};
    const auto [thickness, far_normal] = calipers.exit(inward, t, least.rod);
    const double taper = angle_between(inward.direction, far_normal);
    if (thickness == infinity || taper > rod_taper) continue;
    const Vec3 middle = inward.at(thickness / 2);
    const ThinPlace place{middle, thickness, calipers.is_rod({middle, inward.direction}, t, least.rod)};
    if (severity(place) < least_shortfall || (!place.is_rod && taper > wall_taper)) continue;
    thin_area += own_area;
    if (!worst || severity(place) > severity(*worst)) worst = place;
  }
  return thin_area >= std::min(least.wall * least.wall, sliver_area_share * area) ? worst : std::nullopt;
}

}  // namespace patchlab
