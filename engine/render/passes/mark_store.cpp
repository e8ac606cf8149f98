#include "patchlab/render/passes/mark_store.h"

#include <algorithm>

#include "patchlab/render/color.h"
#include "patchlab/render/passes/piece_stream.h"
#include "patchlab/render/passes/texture_units.h"

namespace patchlab {
namespace {

// As in marks.glsl.
constexpr std::size_t first_mark_word = 236;
constexpr std::size_t subpatches_in_word = 16;
static_assert(MarkStore::palette_size <= first_mark_word);

// It takes a word at a time, where comparing takes a bit.
std::size_t hash_of(const std::vector<bool>* bits) {
  return bits != nullptr ? std::hash<std::vector<bool>>()(*bits) : 0;
}

}  // namespace

std::uint32_t clearness_of(double opacity) {
  constexpr double steps = 127;
  return opacity < 1 ? static_cast<std::uint32_t>(std::max(1L, std::lround(steps * (1 - opacity)))) : 0;
}

void MarkStore::update(const Frame& frame, Index part, gl::Uploader& uploader) {
  const Model& model = frame.model->part(part);
  const SeamReport* seams = frame.seams != nullptr ? frame.seams->of(model) : nullptr;
  const std::vector<bool>* flipped = seams != nullptr ? &seams->flipped : nullptr;
  const std::vector<Index> none;
  const std::vector<Index>& highlighted =
      frame.highlighted != nullptr && frame.model->placed(frame.highlighted->within).use.part == part
          ? frame.highlighted->objects
          : none;
  const std::tuple<std::uint64_t, std::uint64_t, const std::vector<Index>&, std::size_t> source(
      model.generation(), model.styling(), highlighted, hash_of(flipped));
  if (made_from_ == source) return;
  made_from_ = source;

  const PatchAdjacency& adjacency = model.adjacency();
  const auto has_shown = [&](bool opaque) {
    return std::ranges::any_of(model.content().objects,
                               [&](const Item& o) { return !o.hidden && (o.opacity == 1) == opaque; });
  };
  const std::size_t marks_end = first_mark_word + adjacency.subpatch_count() / subpatches_in_word + 1;
  has_opaque_ = has_shown(true);
  first_clearness_word_ = has_shown(false) ? marks_end : 0;
  std::vector<Words> texels((marks_end + (first_clearness_word_ > 0 ? adjacency.subpatch_count() / 4 : 0)) / 4 + 1);
  const auto word = [&](std::size_t number) -> std::uint32_t& { return texels[number / 4][number % 4]; };
  for (Index k = 0; k < palette_size; ++k) word(k) = pack_color(palette_color(k));
  const auto mark = [&](Index patch, std::uint32_t bit) {
    for (Index subpatch = patch; subpatch != no_index; subpatch = adjacency.next_subpatch_of_patch(subpatch))
      word(first_mark_word + subpatch / subpatches_in_word) |= bit << 2 * (subpatch % subpatches_in_word);
  };
  for (const Index i : highlighted) {
    for (Index patch = model.first_patch(i); patch < model.first_patch(i + 1); ++patch) mark(patch, 1);
  }
  for (Index patch = 0; flipped != nullptr && patch < model.patch_count(); ++patch) {
    if ((*flipped)[patch]) mark(patch, 2);
  }
  for (Index k = 0; first_clearness_word_ > 0 && k < adjacency.subpatch_count(); ++k)
    word(first_clearness_word_ + k / 4) |= clearness_of(model.object(model.object_of(adjacency.patch_of(k))).opacity)
                                           << 8 * (k % 4);

  if (texels.size() != texels_.size()) {
    buffer_.allocate(texels.size(), texels.data(), GL_DYNAMIC_DRAW, GL_RGBA32UI);
  } else {
    for (std::size_t k = 0; k < texels.size(); ++k) {
      if (texels[k] != texels_[k]) uploader.write<Words>(buffer_.buffer(), k, {&texels[k], 1});
    }
  }
  texels_ = std::move(texels);
}

bool MarkStore::has(Layers layers, const Use& use) const {
  if (layers == Layers::all) return true;
  if (use.opacity) return (*use.opacity == 1) == (layers == Layers::opaque);
  return layers == Layers::opaque ? has_opaque_ : first_clearness_word_ > 0;
}

void MarkStore::apply(const gl::Program& program, const Frame& frame) const {
  buffer_.bind(marks_unit);
  program.set("marks", marks_unit);
  program.set("first_clearness_word", static_cast<int>(first_clearness_word_));
  program.set("colors_patches", frame.shading.mode == ShadingMode::patches ? 1 : 0);
}

}  // namespace patchlab
