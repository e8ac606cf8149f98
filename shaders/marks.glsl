// What the selection and the shading mode make of a swatch's flags and colour, as mark_store.cpp lays it out: the
// palette, and then two bits for each swatch, highlighted and flipped.

uniform usamplerBuffer marks;
uniform bool colors_patches;

const int first_mark_word = 236;
const uvec3 highlight_color = uvec3(110, 170, 255);

uint mark_word(int number) { return texelFetch(marks, number >> 2)[number & 3]; }

void apply_marks(uint swatch, inout uint flags, inout uint color) {
  uint bits = mark_word(first_mark_word + int(swatch >> 4)) >> 2u * (swatch & 15u);
  if (colors_patches) color = mark_word(int(color >> 24));
  uvec3 rgb = uvec3(bytes_of(color));
  if ((bits & 1u) != 0u) rgb = (3u * rgb + 2u * highlight_color) / 5u;
  color = rgb.r | rgb.g << 8 | rgb.b << 16 | 255u << 24;
  flags |= (bits >> 1 & 1u) << 24;
}
