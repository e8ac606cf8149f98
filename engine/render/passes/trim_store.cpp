#include "patchlab/render/passes/trim_store.h"

#include <fmt/format.h>

#include "patchlab/model/parallel.h"
#include "patchlab/render/passes/texture_units.h"
#include "patchlab/tessellation/trim_table.h"

namespace patchlab {
namespace {

constexpr int most_sample_groups = 4;
constexpr std::size_t tables_for_a_thread = 16;

struct Table {
  Index patch;
  int cells = 0;
  std::vector<Texel> texels;
};

}  // namespace

void TrimStore::update(const Model& model) {
  if (generation_ == model.generation() || !model.has_faces()) return;
  const PatchAdjacency& adjacency = model.adjacency();
  std::vector<Table> tables;
  for (Index patch = 0; patch < model.patch_count(); ++patch) {
    if (model.region(patch) != nullptr) tables.push_back({patch});
  }
  for_each_in_parallel(tables.size(), tables_for_a_thread, [&](std::size_t k) {
    tables[k].cells = encode_trim(*model.region(tables[k].patch), tables[k].texels);
  });
  std::vector<Texel> texels(2 * adjacency.subpatch_count());
  for (const auto& [patch, cells, own] : tables) {
    const std::size_t first = texels.size();
    texels.insert(texels.end(), own.begin(), own.end());
    for (Index subpatch = patch; subpatch != no_index; subpatch = adjacency.next_subpatch_of_patch(subpatch)) {
      const Rect part = adjacency.rect(subpatch);
      texels[2UL * subpatch] =
          to_texel({first >> 16, first & 0xFFFF, cells, 0});  // in halves, which a float holds exactly
      texels[2UL * subpatch + 1] = to_texel({part.min, part.max - part.min});
    }
  }
  gl::require_texels(texels.size(), "trims");
  buffer_.allocate(texels.size(), texels.data(), GL_STATIC_DRAW);
  generation_ = model.generation();
}

int TrimStore::sample_groups() { return std::clamp((gl::get_integer(GL_SAMPLES) + 3) / 4, 1, most_sample_groups); }

void TrimStore::apply(const gl::Program& program) const {
  buffer_.bind(trims_unit);
  program.set("trims", trims_unit);
  const int samples = gl::get_integer(GL_SAMPLES);
  for (int group = 0; group < sample_groups(); ++group) {
    std::array<Vec4, 2> offsets{};
    for (int k = 0; k < 4 && samples > 1; ++k) {
      std::array<float, 2> place{};
      glGetMultisamplefv(GL_SAMPLE_POSITION, (4 * group + k) % samples, place.data());
      for (const int d : {0, 1}) offsets[d][k] = place[d] - 0.5;
    }
    program.set(fmt::format("sample_x[{}]", group).c_str(), offsets[0]);
    program.set(fmt::format("sample_y[{}]", group).c_str(), offsets[1]);
  }
}

}  // namespace patchlab
