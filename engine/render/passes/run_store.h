// A buffer that holds items for each cluster from frame to frame, and the draws that cover the clusters in view.
#pragma once

#include <algorithm>
#include <array>

#include "patchlab/gl/uploader.h"
#include "patchlab/scene/scene.h"

namespace patchlab {

class RunStore {
 public:
  // Mesa's tessellator numbers a draw's vertices in 16 bits. Short draws also bound the memory of a capture.
  static constexpr Index most_vertices_in_run = 15'000;

  template <class Item>
  struct Entry {
    std::uint32_t kind;  // only items of one kind are drawn together, and kinds in their order
    Index vertices;      // at most
    Item item;
  };

  // The runs of one kind.
  struct Draws {
    std::uint32_t kind;
    std::vector<GLint> firsts;
    std::vector<GLsizei> counts;
    std::vector<Index> vertices;
  };

  explicit RunStore(std::size_t item_bytes) : item_bytes_(item_bytes) {}

  // Forgets everything. A cluster's home lies next to its neighbour's, so that full ones make one run. With more items
  // than it holds, the cluster moves to a spare place.
  void lay_out(std::span<const Index> home_sizes);

  // Replaces the cluster's items. It sorts `entries`.
  template <class Item>
  void write(Index cluster, std::vector<Entry<Item>>& entries, gl::Uploader& uploader) {
    const auto by_kind = [](const Entry<Item>& a, const Entry<Item>& b) { return a.kind < b.kind; };
    if (!std::is_sorted(entries.begin(), entries.end(), by_kind))
      std::stable_sort(entries.begin(), entries.end(), by_kind);
    Slot& slot = find_place(cluster, entries.size(), uploader);
    std::vector<Item> items;
    items.reserve(entries.size());
    for (const auto& [kind, vertices, item] : entries) {
      if (slot.runs.empty() || slot.runs.back().kind != kind ||
          slot.runs.back().vertices + vertices > most_vertices_in_run)
        slot.runs.push_back({static_cast<Index>(slot.first + items.size()), 0, 0, kind});
      ++slot.runs.back().count;
      slot.runs.back().vertices += vertices;
      items.push_back(item);
    }
    uploader.write<Item>(buffer_, slot.first, items);
  }

  void list_draws(std::span<const Index> visible);
  std::span<const Draws> draws() const { return draws_; }

  // Writing may replace it with a larger one.
  const gl::Buffer& buffer() const { return buffer_; }
  std::size_t capacity() const { return capacity_; }

 private:
  struct Run {
    Index first;
    Index count;
    Index vertices;
    std::uint32_t kind;
  };
  struct Slot {
    Index home = 0;
    Index home_size = 0;
    Index first = 0;
    int spare_size = -1;  // as a power of two
    std::vector<Run> runs;
  };

  Slot& find_place(Index cluster, std::size_t count, gl::Uploader& uploader);
  void grow();

  std::size_t item_bytes_;
  std::vector<Slot> slots_;
  std::array<std::vector<Index>, 32> free_places_;  // by size
  std::size_t used_ = 0;
  std::size_t capacity_ = 0;
  std::vector<Draws> draws_;
  gl::Buffer buffer_;
};

}  // namespace patchlab
