// A step along a face's rim, which six vertices in a row draw as the two triangles of a quad. rim_store.cpp
// lays it out in eight texels, the first seven of which are a vector and a word:
//   0 its start, and what it is for   1 its chord, and its swatch   2 into its face, and the swatch's first texel
//   3, 4 the normals of the face across it, and the flags and colour   5, 6 its own normals   7 (u, v) at both ends
// A bridge has its corners as the first four vectors.

uniform usamplerBuffer steps;

const uint for_ribbon = 1u, for_bridge = 4u;
const vec4 nowhere = vec4(2.0, 2.0, 2.0, 1.0);

uvec4 step_texel(int number) { return texelFetch(steps, 8 * (gl_VertexID / 6) + number); }
vec3 vector_in(uvec4 texel) { return uintBitsToFloat(texel.xyz); }

// Two corners are at its start, then two at its stop. The triangles are 0, 1, 2 and 2, 1, 3, a hex digit each.
int quad_corner() { return 0x312210 >> 4 * (gl_VertexID % 6) & 3; }
bool is_at_stop() { return quad_corner() >= 2; }
bool is_second_of_pair() { return (quad_corner() & 1) != 0; }
