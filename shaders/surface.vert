#version 410 core
#extension GL_GOOGLE_include_directive : require
// One vertex is one piece.

#include "piece.glsl"
#ifdef SWATCH
#include "marks.glsl"
#endif

layout(location = 0) in uvec4 shape;
layout(location = 1) in uvec4 place;

out uvec4 vertex_shape;
out uvec4 vertex_place;

#ifdef QUAD
// A bicubic piece whose levels are all 1 needs no control shader, so its net is loaded here.
uniform samplerBuffer texels;
out mat4 quad_x, quad_y, quad_z;

mat4 columns_from(int first) {
  return mat4(texelFetch(texels, first), texelFetch(texels, first + 1), texelFetch(texels, first + 2),
              texelFetch(texels, first + 3));
}
#endif

void main() {
  vertex_shape = shape;
  vertex_place = place;
#ifdef SWATCH
  apply_marks(place.z, vertex_shape.w, vertex_place.w);
#endif
#ifdef QUAD
  quad_x = columns_from(int(shape.x));
  quad_y = columns_from(int(shape.x) + 4);
  quad_z = columns_from(int(shape.x) + 8);
#endif
}
