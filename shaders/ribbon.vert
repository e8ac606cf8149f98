#version 410 core
#extension GL_GOOGLE_include_directive : require
// A ribbon's corners come placed, with all that the surfaces' fragment shaders read.

#include "piece.glsl"
#include "marks.glsl"
#include "projection.glsl"

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 corner_normal;
layout(location = 2) in vec2 corner_uv;
layout(location = 3) in uvec4 words;

out vec3 position;
centroid out vec3 normal;
out vec2 uv;
flat out uint color;
flat out uint record;
flat out uint flags;

void main() {
  position = corner;
  normal = corner_normal;
  uv = corner_uv;
  record = words.x;
  flags = words.y;
  color = words.z;
  apply_marks(words.w, flags, color);
  gl_Position = to_clip(corner);
}
