#version 410 core
#extension GL_GOOGLE_include_directive : require
// Sets the levels that the planner agreed with the neighbours, and loads a bicubic net once for all its vertices.

#include "piece.glsl"

layout(vertices = 1) out;

in uvec4 vertex_shape[];
in uvec4 vertex_place[];

patch out uvec4 shape;
patch out uvec4 place;
#ifdef BICUBIC
uniform samplerBuffer texels;
patch out vec4 net[12];
#endif

void main() {
  shape = vertex_shape[0];
  place = vertex_place[0];
  vec4 outer = vec4(bytes_of(vertex_shape[0].y));
  vec4 inner = vec4(bytes_of(vertex_shape[0].z));
  for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = outer[i];
  for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = inner[i];
#ifdef BICUBIC
  for (int i = 0; i < 12; ++i) net[i] = texelFetch(texels, int(vertex_shape[0].x) + i);
#endif
}
