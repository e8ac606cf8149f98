#include "patchlab/render/passes/use_store.h"

#include <map>

#include "patchlab/geometry/transform.h"
#include "patchlab/render/passes/mark_store.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/tessellation/stance.h"

namespace patchlab {
namespace {

// A driver holds all that one call draws, and llvmpipe its triangles too.
constexpr Index most_uses_in_batch = 256;

// The lines of a use that spans only a few pixels would cover it, and turn a large assembly black.
std::uint32_t edge_opacity(const Frame& frame, Index use) {
  constexpr double smallest_with_edges = 16;  // pixels across its box
  constexpr double smallest_in_full = 48;
  if (use == no_index) return 255;
  const Box& hull = frame.model->use_tree().box(use);
  const double pixels = hull.diagonal() / frame.view.pixel_size(hull.centre()) / frame.line_scale;
  const double share = (pixels - smallest_with_edges) / (smallest_in_full - smallest_with_edges);
  return static_cast<std::uint32_t>(255 * std::clamp(share, 0.0, 1.0));
}

std::uint32_t outlines_of(const Frame& frame, Index use) {
  if (!frame.has_outline()) return 0;
  return std::ranges::binary_search(frame.highlighted->uses, use) ? 2 : frame.highlighted->within == use ? 1 : 0;
}

bool is_cut_open(const Frame& frame, Index use) {
  const std::optional<Plane>& section = frame.shading.section;
  if (!section) return false;
  const Box hull = use == no_index ? frame.model->tree().bounds() : frame.model->use_tree().box(use);
  return section->height(hull.centre()) + glm::dot(hull.size(), glm::abs(section->normal)) / 2 >= 0;
}

// With the placement that changes nothing.
std::pair<UseStore::Record, UseBatch> describe_use(const Frame& frame, Index number) {
  const Use& use = frame.model->placed(number).use;
  const std::uint32_t edges = edge_opacity(frame, number);
  const UseStore::Record record{{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}},
                                {use.color ? pack_color(legible(*frame.model, *use.color)) : 0,
                                 pack_bytes(use.opacity ? clearness_of(*use.opacity) + 1 : 0,
                                            outlines_of(frame, number), number % depth_ranks, edges)}};
  // The orientation mode is for finding backs, so it leaves none out.
  const bool shows_backs =
      use.opacity.value_or(1) < 1 || is_cut_open(frame, number) || frame.shading.mode == ShadingMode::orientation;
  return {record, {.shows_backs = shows_backs, .has_edges = edges > 0}};
}

}  // namespace

void UseBatch::bind() const {
  using Record = UseStore::Record;
  constexpr GLuint first_row = 2;  // locations, as in use.glsl
  constexpr GLuint look = 5;
  glBindBuffer(GL_ARRAY_BUFFER, buffer->name());
  const std::size_t start = first * sizeof(Record);
  for (GLuint row = 0; row < 3; ++row)
    gl::set_attribute(first_row + row, 4, GL_FLOAT, sizeof(Record), start + row * sizeof(Texel));
  gl::set_attribute(look, 2, GL_UNSIGNED_INT, sizeof(Record), start + offsetof(Record, look));
  for (GLuint location = first_row; location <= look; ++location) glVertexAttribDivisor(location, 1);
}

UseBatch UseBatch::only(Index k) const {
  UseBatch one = *this;
  one.first += k;
  one.count = 1;
  return one;
}

Mat4 camera_placement(const View& view) {
  return {Vec4(view.right, 0), Vec4(view.up, 0), Vec4(-view.forward, 0), Vec4(view.eye, 1)};
}

ModelSpace camera_space(const View& view) { return space_about(Vec3(0), {Vec3(0), {0, 0, view.target_depth}}); }

void UseStore::clear() {
  records_.clear();
  uses_.clear();
}

UseBatch UseStore::add_alone(const Frame& frame, Index use, bool is_around_eye) {
  auto [record, batch] = describe_use(frame, use);
  batch.buffer = &buffer_;
  batch.first = static_cast<Index>(uses_.size());
  batch.count = 1;
  batch.shows_backs = batch.shows_backs || is_around_eye;
  records_.push_back(record);
  uses_.push_back(use);
  return batch;
}

void UseStore::add_together(const Frame& frame, std::span<const Index> uses, const ModelSpace& space,
                            std::vector<UseBatch>& batches) {
  struct Alike {
    UseBatch batch;
    std::vector<Record> records;
    std::vector<Index> uses;
  };
  std::map<std::tuple<bool, bool, bool, std::optional<bool>>, Alike> kinds;
  const View& view = frame.view;
  const double scale = camera_space(view).scale;
  const std::array axes{scale * view.right, scale * view.up, -scale * view.forward};
  const bool is_view_mirrored = is_mirroring(camera_placement(view));
  for (const Index number : uses) {
    const Use& use = frame.model->uses()[number];
    auto [record, batch] = describe_use(frame, number);
    const Vec3 origin = moved(space.origin, use.placement) - view.eye;
    const glm::dmat3 turn(use.placement);
    for (std::size_t row = 0; row < axes.size(); ++row)
      record.rows[row] = to_texel({axes[row] * turn / space.scale, glm::dot(axes[row], origin)});
    batch.is_mirrored = is_mirroring(use.placement) != is_view_mirrored;
    const auto is_opaque = use.opacity ? std::optional(*use.opacity == 1) : std::nullopt;
    Alike& alike = kinds[{batch.is_mirrored, batch.shows_backs, batch.has_edges, is_opaque}];
    alike.batch = batch;
    alike.records.push_back(record);
    alike.uses.push_back(number);
  }
  for (auto& [kind, alike] : kinds) {
    alike.batch.buffer = &buffer_;
    alike.batch.is_in_camera_space = true;
    for (Index done = 0; done < alike.uses.size(); done += most_uses_in_batch) {
      alike.batch.first = static_cast<Index>(uses_.size()) + done;
      alike.batch.count = std::min(most_uses_in_batch, static_cast<Index>(alike.uses.size()) - done);
      batches.push_back(alike.batch);
    }
    records_.insert(records_.end(), alike.records.begin(), alike.records.end());
    uses_.insert(uses_.end(), alike.uses.begin(), alike.uses.end());
  }
}

}  // namespace patchlab
