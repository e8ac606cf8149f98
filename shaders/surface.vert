#version 410 core
#extension GL_GOOGLE_include_directive : require
// One vertex is one piece.

#include "piece.glsl"
#if defined(SUBPATCH) || defined(PLACED)
#include "use.glsl"
#include "marks.glsl"
#endif

layout(location = 0) in uvec4 shape;
layout(location = 1) in uvec4 place;

out uvec4 vertex_shape;
out uvec4 vertex_place;
#ifdef PLACED
out mat3x4 vertex_placement;
#endif

#ifdef QUAD
// A whole bicubic subpatch whose levels are all 1 needs no control shader, and has no vertices but its corners.
#include "bezier.glsl"
#include "bicubic_patch.glsl"
out mat4x3 corners, corner_normals;
#endif

void main() {
  vertex_shape = shape;
  vertex_place = place;
#ifdef SUBPATCH
  apply_marks(place.z, vertex_shape.w, vertex_place.w);
#endif
#ifdef PLACED
  vertex_placement = use_placement;
  vertex_place.x += use_rank() << 24;
#endif
#ifdef QUAD
  vec4 net[12];
  for (int k = 0; k < 12; ++k) net[k] = texelFetch(texels, int(shape.x) + k);
  for (int k = 0; k < 4; ++k) {
    vec2 at = vec2(k & 1, k >> 1);
    vec3 point, unit_normal;
    evaluate_bicubic(net, 0u, vec2(1.0 - at.x, at.x), vec2(1.0 - at.y, at.y), point, unit_normal);
    corners[k] = point;
    corner_normals[k] = unit_normal;
  }
#endif
}
