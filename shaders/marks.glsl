// What the selection and the shading mode make of a subpatch's flags and colour, as mark_store.cpp lays it out: the
// palette, and then two bits for each subpatch, highlighted and flipped. If any is see-through, a byte for each follows.
// It needs use.glsl.

uniform usamplerBuffer marks;
uniform bool colors_patches;
uniform int first_clearness_word;  // 0 if there are none

const int first_mark_word = 236;

uint mark_word(int number) { return texelFetch(marks, number >> 2)[number & 3]; }

void apply_marks(uint subpatch, inout uint flags, inout uint color) {
  uint bits = mark_word(first_mark_word + int(subpatch >> 4)) >> 2u * (subpatch & 15u);
  if (use_look.x != 0u) color = use_look.x & 0xFFFFFFu | color & 255u << 24;
  if (colors_patches) color = mark_word(int(color >> 24));
  // An alpha of 0 tells outline.frag what is selected.
  color = color & 0xFFFFFFu | (use_outlines() + (bits & 1u) > 1u ? 0u : 255u << 24);
  flags |= (bits >> 1 & 1u) << 24;
  uint clearness = max(use_clearness(), 1u) - 1u;
  if (use_clearness() == 0u && first_clearness_word > 0)
    clearness = mark_word(first_clearness_word + int(subpatch >> 2)) >> 8u * (subpatch & 3u) & 255u;
  flags |= clearness << 25;  // as layers.glsl reads it
}
