// A step along a face's coedge, which four vertices in a row draw: two at its start, then two at its stop.
// coedge_store.cpp lays it out in eight texels, the first seven of which are a vector and a word:
//   0 its start, and what it is for   1 its chord, and its subpatch   2 into its face, and the subpatch's first texel
//   3, 4 the normals of the face across it, and the flags and colour   5, 6 its own normals   7 (u, v) at both ends
// A bridge has its corners as the first four vectors.

uniform usamplerBuffer steps;

const uint for_skirt = 1u, for_bridge = 4u;
const vec4 nowhere = vec4(2.0, 2.0, 2.0, 1.0);

uvec4 step_texel(int number) { return texelFetch(steps, 8 * (gl_VertexID >> 2) + number); }
vec3 vector_in(uvec4 texel) { return uintBitsToFloat(texel.xyz); }

bool is_at_stop() { return (gl_VertexID & 2) != 0; }
bool is_second_of_pair() { return (gl_VertexID & 1) != 0; }
