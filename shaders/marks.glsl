// What the selection and the shading mode make of a subpatch's flags and colour, as mark_store.cpp lays it out: the
// palette, and then two bits for each subpatch, highlighted and flipped.

uniform usamplerBuffer marks;
uniform bool colors_patches;
uniform bool outlines;

const int first_mark_word = 236;

uint mark_word(int number) { return texelFetch(marks, number >> 2)[number & 3]; }

void apply_marks(uint subpatch, inout uint flags, inout uint color) {
  uint bits = mark_word(first_mark_word + int(subpatch >> 4)) >> 2u * (subpatch & 15u);
  if (colors_patches) color = mark_word(int(color >> 24));
  // An alpha of 0 tells outline.frag what is selected.
  color = color & 0xFFFFFFu | (outlines && (bits & 1u) != 0u ? 0u : 255u << 24);
  flags |= (bits >> 1 & 1u) << 24;
}
