#version 410 core
#extension GL_GOOGLE_include_directive : require
// Sets the levels that the planner agreed with the neighbours, and loads a bicubic net, a column for each invocation.

#include "piece.glsl"

#ifdef BICUBIC
layout(vertices = 4) out;
#else
layout(vertices = 1) out;
#endif

in uvec4 vertex_shape[];
in uvec4 vertex_place[];

patch out uvec4 shape;
patch out uvec4 place;
#ifdef PLACED
in mat3x4 vertex_placement[];
patch out mat3x4 placement;
#endif
#ifdef BICUBIC
uniform samplerBuffer texels;
out vec4 net_x[], net_y[], net_z[];
#endif

void main() {
  shape = vertex_shape[0];
  place = vertex_place[0];
#ifdef PLACED
  placement = vertex_placement[0];
#endif
  vec4 outer = vec4(bytes_of(vertex_shape[0].y));
  vec4 inner = vec4(bytes_of(vertex_shape[0].z));
  for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = outer[i];
  for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = inner[i];
#ifdef BICUBIC
  int first = int(vertex_shape[0].x) + gl_InvocationID;
  net_x[gl_InvocationID] = texelFetch(texels, first);
  net_y[gl_InvocationID] = texelFetch(texels, first + 4);
  net_z[gl_InvocationID] = texelFetch(texels, first + 8);
#endif
}
