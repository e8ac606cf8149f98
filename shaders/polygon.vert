#version 410 core
#extension GL_GOOGLE_include_directive : require
// A corner of a flat face, as polygon_store.cpp lays it out.

#include "layers.glsl"
#include "use.glsl"
#include "marks.glsl"
#include "projection.glsl"
#include "placing.glsl"

layout(location = 0) in vec4 position_and_u;
layout(location = 1) in vec4 normal_and_v;
layout(location = 6) in uvec3 words;  // subpatch, colour and rank
layout(location = 7) in vec3 mitre;

// In pixels. Where a polygon takes a patch's vertices, the two compute them with different rounding.
uniform float overlap;

invariant gl_Position;
out vec3 position;
centroid out vec3 normal;
out vec2 uv, uv_remainder;
flat out uint subpatch;
flat out uint color;
flat out uint flags;

void main() {
  position = placed_point(position_and_u.xyz, use_placement);
  normal = placed_direction(normal_and_v.xyz, use_placement);
  uv = vec2(position_and_u.w, normal_and_v.w);
  uv_remainder = vec2(0.0);
  subpatch = words.x;
  color = words.y;
  flags = 0u;
  apply_marks(subpatch, flags, color);
  // A face that is seen edge on overlaps less, or its ends would stick out.
  float cosine = max(abs(dot(normal, normalize(way_to_eye(position)))), edge_on_cosine);
  vec3 drawn = position + overlap * pixel_size_at(position) / cosine * placed_direction(mitre, use_placement);
  gl_Position = is_in_layers(flags) ? to_clip(drawn, surface_lift(position, normal, words.z + use_rank())) : nowhere;
}
