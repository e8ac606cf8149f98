// A tessellator of the tests' own, so that planning needs no driver.
#pragma once

#include "patchlab/tessellation/ring_spans.h"
#include "support/shapes.h"

namespace patchlab {

// Joins each side to the middle row step by step, except for one side, which it fans out from a corner.
inline std::vector<RingSpans::Vertex> tessellate_with_a_fan(std::span<const Piece> pieces, std::optional<Side> fanned) {
  std::vector<RingSpans::Vertex> vertices;
  for (const Piece& piece : pieces) {
    for (const Side side : all_sides) {
      const int d = index_of(along(side));
      const int outer = piece.outer[index_of(side)];
      const int inner = piece.inner[d];
      const auto add = [&](const Vec2& uv) {
        vertices.push_back({static_cast<float>(uv.x), static_cast<float>(uv.y), static_cast<float>(piece.subpatch)});
      };
      const auto add_inner = [&](int i) {
        Vec2 uv = on_side(side, 1.0 * i / inner);
        uv[1 - d] += (is_far(side) ? -1.0 : 1.0) / piece.inner[1 - d];
        add(uv);
      };
      for (int o = 0, i = 1; o < outer || i < inner - 1;) {
        const bool lags = (2 * o + 1) * inner <= (2 * i + 1) * outer && (side != fanned || outer == inner);
        add(on_side(side, 1.0 * o / outer));
        add_inner(i);
        if (i == inner - 1 || (o < outer && lags)) {
          add(on_side(side, 1.0 * ++o / outer));
        } else {
          add_inner(++i);
        }
      }
    }
  }
  return vertices;
}

inline RingSpans spans_with(std::optional<Side> fanned = std::nullopt) {
  return RingSpans::measured([=](std::span<const Piece> pieces) { return tessellate_with_a_fan(pieces, fanned); });
}

}  // namespace patchlab
