#include "peer.h"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace patchlab::bench {
namespace {

std::vector<gl::Stage> with_flat_fragments(std::vector<gl::Stage> stages) {
  stages.push_back(gl::load_stage("flat.frag"));
  return stages;
}

std::array<float, 16> to_float_matrix(const Mat4& matrix) {
  std::array<float, 16> floats{};
  for (int i = 0; i < 16; ++i) floats[i] = static_cast<float>(matrix[i / 4][i % 4]);
  return floats;
}

}  // namespace

Peer::Peer(const Model& model, std::vector<gl::Stage> stages)
    : hull_(model.hull()),
      capturing_(stages, {"seen_position", "seen_place"}),
      drawing_(with_flat_fragments(std::move(stages))) {
  for (Index p = 0; p < model.patch_count(); ++p) {
    for (const Vec4& h : model.patch(p).points)
      points_.push_back({static_cast<float>(h.x), static_cast<float>(h.y), static_cast<float>(h.z)});
  }
}

Peer::Matrices Peer::use(const gl::Program& program, const View& view) const {
  const double far = view.depth(hull_.centre()) + hull_.diagonal();
  const Matrices matrices{to_float_matrix(glm::lookAt(view.eye, view.eye + view.forward, view.up)),
                          to_float_matrix(glm::perspective(2 * std::atan(view.size.y / 2 / view.focal),
                                                           view.size.x / view.size.y, far / 100, far))};
  program.use();
  glUniformMatrix4fv(glGetUniformLocation(program.name(), "model_view"), 1, GL_FALSE, matrices.view.data());
  glUniformMatrix4fv(glGetUniformLocation(program.name(), "projection"), 1, GL_FALSE, matrices.projection.data());
  return matrices;
}

void Peer::draw(const View& view, double setting) {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  submit(drawing_, use(drawing_, view), setting, 0, static_cast<Index>(points_.size() / 16));
}

void Peer::capture(const View& view, double setting, const TriangleVisitor& visit) {
  const Matrices matrices = use(capturing_, view);
  const auto total = static_cast<Index>(points_.size() / 16);
  const Index batch = total / 100 + 1;
  std::vector<std::array<float, 6>> vertices(30'000);
  for (Index first = 0; first < total;) {
    const std::size_t count = gl::capture(GL_TRIANGLES, std::span(vertices), [&] {
      submit(capturing_, matrices, setting, first, std::min(batch, total - first));
    });
    if (3 * count == vertices.size()) {
      vertices.resize(4 * vertices.size());
      continue;
    }
    const auto drawn = [&](std::size_t i) {
      const std::array<float, 6>& v = vertices[i];
      return DrawnVertex{{v[3], v[4]}, {v[0], v[1], v[2]}, Vec3(0)};
    };
    for (std::size_t i = 0; i < 3 * count; i += 3)
      visit(std::lround(vertices[i][5]), {drawn(i), drawn(i + 1), drawn(i + 2)});
    first += batch;
  }
}

}  // namespace patchlab::bench
