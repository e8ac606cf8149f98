#include "patchlab/render/face_record.h"

#include "patchlab/geometry/differential.h"
#include "patchlab/render/error_bound.h"

namespace patchlab {
namespace {

double largest_weight(std::span<const Vec4> points) {
  double largest = 0;
  for (const Vec4& p : points) largest = std::max(largest, std::abs(p.w));
  return largest;
}

bool is_plain_cubic(const Bezier& curve) { return curve.degree() == 3 && is_polynomial(curve.points); }

// In the master's direction. A function of the seam alone, so every face on it gets the same bits.
Bezier seam_curve(const Model& model, Index edge, const Patch& own) {
  const Index master = model.quilt().edge(edge).master;
  const Index face = Quilt::face_of(master);
  const Side side = Quilt::side_of(master);
  Bezier curve = face == Quilt::face_of(edge) ? boundary(own, side) : boundary(model.face_patch(face), side);
  if (const double largest = largest_weight(curve.points); largest != 1) {
    for (Vec4& p : curve.points) p /= largest;
  }
  if (is_polynomial(curve.points)) curve = elevated(std::move(curve), 3);
  const bool collapsed = model.quilt().edge(edge).collapsed;
  for (int k = 0; k <= curve.degree(); ++k) {
    if (!collapsed && k > 0 && k < curve.degree()) continue;
    curve.points[k] = curve.points[k].w * Vec4(model.quilt().corner(face, corner_of(side, k > 0 ? 1 : 0)), 1);
  }
  return curve;
}

double distance_between(const Bezier& a, const Bezier& b) {
  if (a == b) return 0;
  double largest = 0;
  const int samples = 2 * std::max(a.degree(), b.degree());
  for (int i = 0; i <= samples; ++i) {
    const double t = static_cast<double>(i) / samples;
    largest = std::max(largest, glm::distance(evaluate(a, t), evaluate(b, t)));
  }
  return largest;
}

// The tuned shader takes normals from differences of rounded points. That fails where points nearly, but not exactly,
// coincide, and where the two derivatives are nearly parallel. The general shader has more digits for both.
bool normals_survive(const Patch& own, const Patch& welded, double doubt) {
  const auto trusted_step = [&](int from, int to) {
    const double step = max_norm(Vec3(own.points[to] - own.points[from]));
    return step == 0 ? welded.points[to] == welded.points[from] : doubt <= 1e-3 * step;
  };
  for (const Side side : all_sides) {
    for (int k = 0; k < 4; ++k) {
      const int at = own.side_index(side, k);
      if (!trusted_step(at, own.side_index(side, k, 1)) || (k > 0 && !trusted_step(at, own.side_index(side, k - 1))))
        return false;
    }
  }
  for (int c = 0; c < 4; ++c) {
    const auto leg = [&](int i, int j) {  // from the corner towards its neighbour (i, j)
      return Vec3(own.at(c & 1 ? 3 - i : i, c & 2 ? 3 - j : j) - own.corner(c));
    };
    // Along a vanishing leg, the direction just inside the corner is that of the next differences.
    const Vec3 du = leg(1, 0) != Vec3(0) ? leg(1, 0) : 2.0 * leg(2, 0) + 3.0 * (leg(1, 1) - leg(0, 1));
    const Vec3 dv = leg(0, 1) != Vec3(0) ? leg(0, 1) : 2.0 * leg(0, 2) + 3.0 * (leg(1, 1) - leg(1, 0));
    const double area = glm::length(glm::cross(du, dv));
    const double longer = std::max(glm::length(du), glm::length(dv));
    if (area <= 1e3 * doubt * longer || area < 1e-2 * glm::length(du) * glm::length(dv)) return false;
  }
  return true;
}

void append_bicubic(const Patch& patch, const ModelSpace& space, std::vector<Texel>& texels) {
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < 4; ++i) {
      const Vec4 column(patch.at(i, 0)[c], patch.at(i, 1)[c], patch.at(i, 2)[c], patch.at(i, 3)[c]);
      texels.push_back(to_texel((column - space.origin[c]) * space.scale));
    }
  }
}

// The layout that general_patch.glsl reads.
void append_general(const Model& model, Index face, const Patch& patch, const std::array<Bezier, 4>& seams,
                    const ModelSpace& space, std::vector<Texel>& texels) {
  for (int c = 0; c < 4; ++c) texels.push_back(to_texel({space.from_world(model.quilt().corner(face, c)), 1}));
  for (int c = 0; c < 4; ++c) texels.push_back(to_texel({space.from_world(cartesian(patch.corner(c))), 1}));
  std::size_t offset = 12 + 4 * patch.points.size();
  for (const Side side : all_sides) {
    const Bezier& seam = seams[index_of(side)];
    const bool flipped = model.quilt().edge(Quilt::edge_id(face, side)).flipped;
    texels.push_back(to_texel({offset, seam.degree(), flipped ? 1 : 0, is_plain_cubic(seam) ? 1 : 0}));
    offset += seam.points.size();
  }
  const Vec4 scale = Vec4(Vec3(space.scale), 1) / largest_weight(patch.points);
  for (int c = 0; c < 4; ++c) {
    for (const Vec4& p : centred_on_corner(patch, c).points) texels.push_back(to_texel(p * scale));
  }
  for (const Bezier& seam : seams) {
    for (const Vec4& p : seam.points) texels.push_back(to_texel(space.from_world(p)));
  }
}

}  // namespace

FaceRecord encode_face(const Model& model, Index face, const ModelSpace& space, std::vector<Texel>& texels) {
  const Patch patch = model.face_patch(face);
  FaceRecord record;
  record.degree_u = static_cast<std::uint8_t>(patch.degree_u);
  record.degree_v = static_cast<std::uint8_t>(patch.degree_v);
  record.bend = bend_of(patch, space.scale);
  record.bicubic = patch.degree_u <= 3 && patch.degree_v <= 3 && is_polynomial(patch.points) && patch.points[0].w == 1;
  const Patch own = record.bicubic && patch.points.size() != 16 ? elevated(patch, 3, 3) : patch;

  Patch welded = own;
  std::array<Bezier, 4> seams;
  double shift = 0;
  for (const Side side : all_sides) {
    const Index id = Quilt::edge_id(face, side);
    const Quilt::Edge& edge = model.quilt().edge(id);
    const Bezier& seam = seams[index_of(side)] = seam_curve(model, id, patch);
    const Bezier aligned = edge.flipped ? reversed(seam) : seam;
    shift = std::max(shift, distance_between(aligned, boundary(own, side)));
    if (edge.collapsed) record.collapsed_sides |= 1 << index_of(side);
    record.bicubic = record.bicubic && is_plain_cubic(seam);
    for (int k = 0; record.bicubic && k < 4; ++k) welded.points[welded.side_index(side, k)] = aligned.points[k];
  }
  record.weld_shift = static_cast<float>(shift * space.scale);

  const Box& hull = model.tree().box(model.quilt().patch_of(face));
  const double reach = std::max(max_norm(hull.min - space.origin), max_norm(hull.max - space.origin));
  record.bicubic = record.bicubic && normals_survive(own, welded, 3 * shift + 1e-7 * reach);
  if (record.bicubic) {
    append_bicubic(welded, space, texels);
  } else {
    append_general(model, face, patch, seams, space, texels);
  }
  return record;
}

}  // namespace patchlab
