#include "patchlab/render/passes/run_store.h"

#include <bit>

namespace patchlab {
namespace {

// When the buffer grows, it gets this share more than it needs.
constexpr std::size_t headroom_divisor = 4;

}  // namespace

void RunStore::lay_out(std::span<const Index> home_sizes) {
  slots_.clear();
  free_places_ = {};
  used_ = capacity_ = 0;
  for (const Index size : home_sizes) slots_.push_back({static_cast<Index>(std::exchange(used_, used_ + size)), size});
}

RunStore::Slot& RunStore::find_place(Index cluster, std::size_t count, gl::Uploader& uploader) {
  Slot& slot = slots_[cluster];
  slot.runs.clear();
  if (slot.spare_size >= 0) free_places_[slot.spare_size].push_back(slot.first);
  slot.spare_size = count <= slot.home_size ? -1 : static_cast<int>(std::bit_width(count - 1));
  if (slot.spare_size < 0) {
    slot.first = slot.home;
  } else if (std::vector<Index>& places = free_places_[slot.spare_size]; !places.empty()) {
    slot.first = places.back();
    places.pop_back();
  } else {
    slot.first = static_cast<Index>(std::exchange(used_, used_ + (std::size_t{1} << slot.spare_size)));
  }
  if (used_ > capacity_) {
    uploader.flush();
    grow();
  }
  return slot;
}

void RunStore::grow() {
  const auto bytes = [&](std::size_t items) { return static_cast<GLsizeiptr>(items * item_bytes_); };
  const std::size_t kept = std::exchange(capacity_, used_ + used_ / headroom_divisor);
  gl::Buffer larger;
  glBindBuffer(GL_COPY_WRITE_BUFFER, larger.name());
  glBufferData(GL_COPY_WRITE_BUFFER, bytes(capacity_), nullptr, GL_DYNAMIC_COPY);
  glBindBuffer(GL_COPY_READ_BUFFER, buffer_.name());
  if (kept > 0) glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, bytes(kept));
  buffer_ = std::move(larger);
}

void RunStore::list_draws(std::span<const Index> visible) {
  for (Draws& draws : draws_) {  // they keep their memory
    draws.firsts.clear();
    draws.counts.clear();
    draws.vertices.clear();
  }
  for (const Index cluster : visible) {
    for (const Run& run : slots_[cluster].runs) {
      auto draws =
          std::partition_point(draws_.begin(), draws_.end(), [&](const Draws& d) { return d.kind < run.kind; });
      if (draws == draws_.end() || draws->kind != run.kind) draws = draws_.insert(draws, {run.kind});
      const auto first = static_cast<GLint>(run.first);
      if (draws->firsts.empty() || draws->firsts.back() + draws->counts.back() != first ||
          draws->vertices.back() + run.vertices > most_vertices_in_run) {
        draws->firsts.push_back(first);
        draws->counts.push_back(0);
        draws->vertices.push_back(0);
      }
      draws->counts.back() += static_cast<GLsizei>(run.count);
      draws->vertices.back() += run.vertices;
    }
  }
  std::erase_if(draws_, [](const Draws& draws) { return draws.firsts.empty(); });
}

}  // namespace patchlab
