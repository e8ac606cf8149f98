#include "patchlab/render/passes/coedge_store.h"

#include "patchlab/render/passes/piece_store.h"
#include "patchlab/render/passes/texture_units.h"
#include "patchlab/tessellation/bridges.h"

namespace patchlab {
namespace {

// What a step is for. Some of these go by the kind of its run, and coedge.glsl reads the others.
constexpr std::uint32_t for_line = 2;
constexpr std::uint32_t for_bridge = 4;
constexpr std::uint32_t beside_flat_face = 8;
constexpr std::uint32_t on_flat_face = 16;
constexpr std::uint32_t for_both_faces = 32;
constexpr std::uint32_t spare = 64;
constexpr std::uint32_t along_sides = 128;
constexpr Index step_vertices = 4;
constexpr std::array<Index, 6> quad_indices{0, 1, 2, 2, 1, 3};

Index subpatch_at(const PatchAdjacency& adjacency, Index patch, const Vec2& uv) {
  Index subpatch = patch;
  while (adjacency.next_subpatch_of_patch(subpatch) != no_index &&
         uv != glm::clamp(uv, adjacency.rect(subpatch).min, adjacency.rect(subpatch).max))
    subpatch = adjacency.next_subpatch_of_patch(subpatch);
  return subpatch;
}

}  // namespace

std::uint32_t CoedgeStore::Kind::number() const {
  return page | stance.bits() << 16 | (has_lines ? 1U << 19 : 0) | (is_on_flat_face ? 1U << 20 : 0) |
         (is_bicubic ? 1U << 21 : 0) | (runs_along_sides ? 1U << 22 : 0) | (is_spare ? 1U << 23 : 0);
}

CoedgeStore::Kind CoedgeStore::Kind::numbered(std::uint32_t number) {
  const auto has = [&](int bit) { return (number >> bit & 1) != 0; };
  return {static_cast<std::uint16_t>(number), has(21), has(19), has(20), has(22), has(23),
          Stance::of_bits(number >> 16)};
}

void CoedgeStore::add(const Model& model, const SubpatchStore& subpatches, const Shortcuts& shortcuts,
                      const CoedgePoint& from, const CoedgePoint& to, const std::array<Vec3, 5>& vectors,
                      std::uint32_t uses) {
  const Index subpatch = subpatch_at(model.adjacency(), from.patch, (from.uv + to.uv) / 2.0);
  const SubpatchRecord& record = subpatches.records()[subpatch];
  const auto [first_texel, flags, color] = subpatch_words(model, subpatch, record);
  const auto row = [](const Vec3& vector, std::uint32_t word = 0) {
    const Texel t = to_texel({vector, 0});
    return Row{{t[0], t[1], t[2]}, word};
  };
  const Rect rect = model.adjacency().rect(subpatch);
  const Kind kind{record.page,
                  record.path != SubpatchPath::general,
                  (uses & for_line) != 0,
                  (uses & on_flat_face) != 0,
                  (uses & along_sides) != 0,
                  (uses & spare) != 0,
                  shortcuts.stance(from.patch)};
  entries_.push_back(
      {kind.number(),
       step_vertices,
       {{row(vectors[0], uses), row(vectors[1], subpatch), row(vectors[2], first_texel), row(vectors[3], flags),
         row(vectors[4], color), row(space_.direction(from.normal)), row(space_.direction(to.normal))},
        to_texel({rect.local(from.uv), rect.local(to.uv)})}});
}

void CoedgeStore::bind_buffer() {
  gl::require_texels(runs_.capacity() * sizeof(PackedStep) / sizeof(Texel), "edges");
  glActiveTexture(GL_TEXTURE0 + steps_unit);
  glBindTexture(GL_TEXTURE_BUFFER, texture_.name());
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, runs_.buffer().name());
  if (indexed_steps_ >= runs_.capacity()) return;
  // For the whole buffer, since some drivers leave a base vertex out of gl_VertexID.
  std::vector<Index> indices;
  for (Index step = 0; step < runs_.capacity(); ++step) {
    for (const Index corner : quad_indices) indices.push_back(step_vertices * step + corner);
  }
  glBindVertexArray(array_.name());
  gl::fill<Index>(indices_, GL_ELEMENT_ARRAY_BUFFER, indices);
  indexed_steps_ = runs_.capacity();
}

GapLimit CoedgeStore::update(const Frame& frame, const TurnedSpace& space, const SubpatchStore& subpatches,
                             const Shortcuts& shortcuts, gl::Uploader& uploader) {
  const Model& model = *frame.model;
  if (std::exchange(space_, space) != space) planner_.forget_steps();
  const CoedgePlanner::Outcome* plan = planner_.plan(model, frame.view, frame.gap, frame.lifetime);
  if (plan == nullptr) return limit_;
  const Index bridges = planner_.cluster_count();  // they are one cluster more
  if (plan->is_new_layout) runs_.lay_out(std::vector<Index>(bridges + 1, 0));
  for (const Index cluster : plan->stale) {
    entries_.clear();
    planner_.trace(model, cluster, [&](const CoedgeStep& step) {
      const auto& [from, to, others, edge, other_object, is_first, is_line, can_share_skirt] = step;
      const bool is_on_flat = shortcuts.is_flat(model.object_of(from.patch));
      const bool is_beside_flat = shortcuts.is_flat(other_object);
      const std::uint32_t sharing = !can_share_skirt || is_on_flat || is_beside_flat ? 0
                                    : is_first                                       ? for_both_faces
                                                                                     : spare;
      add(model, subpatches, shortcuts, from, to,
          {space.point(from.position), space.direction(space.space.scale * (to.position - from.position)),
           space.direction(from.inward() + to.inward()), space.direction(others[0]), space.direction(others[1])},
          (is_line ? for_line : 0) | (is_beside_flat ? beside_flat_face : 0) | (is_on_flat ? on_flat_face : 0) |
              sharing | (shortcuts.runs_along_sides(edge) ? along_sides : 0));
    });
    runs_.write(cluster, entries_, uploader);
  }
  entries_.clear();
  limit_ = plan_bridges(model, frame.view, frame.gap, frame.lifetime, plan->parted, [&](const Bridge& bridge) {
    std::array<Vec3, 5> corners{};
    for (std::size_t k = 0; k < bridge.corners.size(); ++k) corners[k] = space.point(bridge.corners[k]);
    add(model, subpatches, shortcuts, bridge.from, bridge.to, corners, for_bridge);
  });
  runs_.write(bridges, entries_, uploader);
  uploader.flush();

  std::vector<Index> visible = plan->visible;
  visible.push_back(bridges);
  runs_.list_draws(visible);
  if (!draws().empty()) bind_buffer();
  return limit_;
}

void CoedgeStore::apply(const gl::Program& program, double gap) const {
  glActiveTexture(GL_TEXTURE0 + steps_unit);
  glBindTexture(GL_TEXTURE_BUFFER, texture_.name());
  program.set("steps", steps_unit);
  program.set("gap", gap);
  program.set("trace_share", trace_share);
  program.set("snapping_pixels", snapping_pixels);
}

void CoedgeStore::draw(const RunStore::Draws& draws, const UseBatch& uses) const {
  std::vector<GLsizei> counts;
  std::vector<const void*> offsets;
  for (std::size_t run = 0; run < draws.firsts.size(); ++run) {
    counts.push_back(draws.counts[run] * static_cast<GLsizei>(quad_indices.size()));
    offsets.push_back(gl::at_offset(draws.firsts[run] * sizeof(quad_indices)));
  }
  glBindVertexArray(array_.name());
  uses.bind();
  if (uses.count == 1)
    return glMultiDrawElements(GL_TRIANGLES, counts.data(), GL_UNSIGNED_INT, offsets.data(),
                               static_cast<GLsizei>(counts.size()));
  for (std::size_t run = 0; run < counts.size(); ++run)
    glDrawElementsInstanced(GL_TRIANGLES, counts[run], GL_UNSIGNED_INT, offsets[run], static_cast<GLsizei>(uses.count));
}

}  // namespace patchlab
