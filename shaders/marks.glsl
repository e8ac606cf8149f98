// What the selection and the shading mode make of a subpatch's flags and colour, as mark_store.cpp lays it out: the
// palette, and then two bits for each subpatch, highlighted and flipped. If any is see-through, a byte for each follows.

uniform usamplerBuffer marks;
uniform bool colors_patches;
uniform vec4 use_color;  // with an alpha of 1, it stands in for the part's own colours
uniform int outlines;    // 0 for nothing, 1 for the highlighted subpatches, 2 for the whole use
uniform int first_clearness_word;  // 0 if there are none
uniform int use_clearness;  // unless it is negative, it stands in for them

const int first_mark_word = 236;

uint mark_word(int number) { return texelFetch(marks, number >> 2)[number & 3]; }

void apply_marks(uint subpatch, inout uint flags, inout uint color) {
  uint bits = mark_word(first_mark_word + int(subpatch >> 4)) >> 2u * (subpatch & 15u);
  if (use_color.a > 0.5) color = packUnorm4x8(vec4(use_color.rgb, unpackUnorm4x8(color).a));
  if (colors_patches) color = mark_word(int(color >> 24));
  // An alpha of 0 tells outline.frag what is selected.
  color = color & 0xFFFFFFu | (outlines + int(bits & 1u) > 1 ? 0u : 255u << 24);
  flags |= (bits >> 1 & 1u) << 24;
  uint clearness = uint(max(use_clearness, 0));
  if (use_clearness < 0 && first_clearness_word > 0)
    clearness = mark_word(first_clearness_word + int(subpatch >> 2)) >> 8u * (subpatch & 3u) & 255u;
  flags |= clearness << 25;  // as layers.glsl reads it
}
