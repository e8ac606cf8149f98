#version 410 core
// Overlay shapes arrive projected, in pixels.

layout(location = 0) in vec3 point;
layout(location = 1) in vec4 form;
layout(location = 2) in vec4 tint;

out vec4 shape;
out vec4 ink;

uniform vec4 tile;  // left, top, width, height

void main() {
  vec2 share = (point.xy - tile.xy) / tile.zw;
  gl_Position = vec4(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y, point.z, 1.0);
  shape = form;
  ink = tint;
}
