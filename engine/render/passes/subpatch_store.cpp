#include "patchlab/render/passes/subpatch_store.h"

#include "patchlab/model/parallel.h"

namespace patchlab {
namespace {

// A thread takes this many patches at a time, which is several times the cost of starting it.
constexpr std::size_t patches_in_a_share = 128;
// This bounds the memory for texels that wait for their page.
constexpr std::size_t patches_at_once = 8192;

struct Encoded {
  std::vector<Index> subpatches;
  std::vector<Texel> texels;  // of each in turn
};

// Sets their records, but for the places.
std::vector<Encoded> encode_patches(const Model& model, std::span<const Index> patches, const ModelSpace& space,
                                    std::span<SubpatchRecord> records) {
  std::vector<Encoded> shares((patches.size() + patches_in_a_share - 1) / patches_in_a_share);
  for_each_in_parallel(shares.size(), 1, [&](std::size_t k) {
    auto& [subpatches, texels] = shares[k];
    const std::span<const Index> rest = patches.subspan(k * patches_in_a_share);
    for (const Index patch : rest.first(std::min(rest.size(), patches_in_a_share))) {
      for (Index subpatch = patch; subpatch != no_index;
           subpatch = model.adjacency().next_subpatch_of_patch(subpatch)) {
        const std::size_t before = texels.size();
        records[subpatch] = encode_subpatch(model, subpatch, space, texels);
        records[subpatch].capacity = static_cast<std::uint16_t>(texels.size() - before);
        subpatches.push_back(subpatch);
      }
    }
  });
  return shares;
}

}  // namespace

SubpatchStore::SubpatchStore(std::size_t page_texels)
    : page_texels_(std::min<std::size_t>(page_texels, gl::get_integer(GL_MAX_TEXTURE_BUFFER_SIZE))) {}

void SubpatchStore::add_page(std::size_t capacity, const Texel* texels) {
  pages_.emplace_back().capacity = capacity;
  pages_.back().buffer.allocate(capacity, texels, GL_DYNAMIC_DRAW);
}

void SubpatchStore::upload_all(const Model& model) {
  pages_.clear();
  close_up_records_.clear();
  records_.resize(model.adjacency().subpatch_count());
  std::vector<Texel> texels;
  const auto flush = [&] {
    add_page(texels.size(), texels.data());
    pages_.back().used = texels.size();
    texels.clear();
  };
  const auto add = [&](SubpatchRecord& record, std::span<const Texel> own) {
    if (!texels.empty() && texels.size() + own.size() > page_texels_) flush();
    record.first_texel = static_cast<std::uint32_t>(texels.size());
    record.page = static_cast<std::uint16_t>(pages_.size());
    texels.insert(texels.end(), own.begin(), own.end());
  };
  // In the order of the clusters, so that each is drawn from one page or two.
  for (std::span<const Index> rest = model.tree().order(); !rest.empty();) {
    const std::size_t count = std::min(rest.size(), patches_at_once);
    for (const Encoded& encoded : encode_patches(model, rest.first(count), space_, records_)) {
      std::size_t first = 0;
      for (const Index subpatch : encoded.subpatches) {
        SubpatchRecord& record = records_[subpatch];
        add(record, std::span(encoded.texels).subspan(std::exchange(first, first + record.capacity), record.capacity));
      }
    }
    rest = rest.subspan(count);
  }
  if (!texels.empty()) flush();
}

void SubpatchStore::upload_one(const Model& model, Index subpatch, Precision precision, SubpatchRecord& record,
                               gl::Uploader& uploader) {
  std::vector<Texel> texels;
  const SubpatchRecord old = std::exchange(record, encode_subpatch(model, subpatch, space_, texels, precision));
  record.first_texel = old.first_texel;
  record.capacity = old.capacity;
  record.page = old.page;
  if (texels.size() > old.capacity) {
    if (pages_.back().used + texels.size() > pages_.back().capacity) {
      add_page(std::max(texels.size(), std::min<std::size_t>(page_texels_, 1 << 16)), nullptr);
    }
    record.first_texel = static_cast<std::uint32_t>(pages_.back().used);
    record.capacity = static_cast<std::uint16_t>(texels.size());
    record.page = static_cast<std::uint16_t>(pages_.size() - 1);
    pages_.back().used += texels.size();
  }
  uploader.write<Texel>(pages_[record.page].buffer.buffer(), record.first_texel, texels);
}

const SubpatchRecord& SubpatchStore::close_up_record(const Model& model, Index subpatch, gl::Uploader& uploader) {
  const auto [entry, is_new] = close_up_records_.try_emplace(subpatch);
  if (is_new) upload_one(model, subpatch, Precision::close_up, entry->second, uploader);
  return entry->second;
}

std::size_t SubpatchStore::update(const Model& model, const View& view, double gap, gl::Uploader& uploader) {
  const Box hull = model.hull();
  const bool new_model = generation_ != model.generation();
  if (new_model) space_ = space_about(hull.centre(), hull);

  // Moving the origin only helps once it is further from what is seen than the patches there are wide.
  const Vec3 target = view.eye + view.target_depth * view.forward;
  const Vec3 seen = hull.empty() ? target : glm::clamp(target, hull.min, hull.max);
  const double offset = max_norm(seen - space_.origin);
  const double rounding =
      float_error * offset * view.pixels_per_unit(std::max(view.target_depth, glm::distance(view.eye, seen)));
  const bool recentre = rounding > 0.2 * gap && offset > 8 * model.typical_patch_size() && model.patch_count() > 0;
  if (recentre) space_.origin = seen;

  const std::size_t first_change = std::exchange(changes_seen_, model.changed_subpatches().size());
  generation_ = model.generation();
  if (new_model || recentre) {
    upload_all(model);
    return records_.size();
  }
  std::vector<Index> subpatches(model.changed_subpatches().begin() + static_cast<std::ptrdiff_t>(first_change),
                                model.changed_subpatches().end());
  // By their places, so that neighbours are copied as one.
  std::sort(subpatches.begin(), subpatches.end(), [&](Index a, Index b) {
    return std::pair(records_[a].page, records_[a].first_texel) < std::pair(records_[b].page, records_[b].first_texel);
  });
  subpatches.erase(std::unique(subpatches.begin(), subpatches.end()), subpatches.end());
  for (const Index subpatch : subpatches) {
    upload_one(model, subpatch, Precision::single, records_[subpatch], uploader);
    if (const auto found = close_up_records_.find(subpatch); found != close_up_records_.end())
      upload_one(model, subpatch, Precision::close_up, found->second, uploader);
  }
  return subpatches.size();
}

}  // namespace patchlab
