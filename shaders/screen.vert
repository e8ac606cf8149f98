#version 410 core
// One triangle that covers the target, at the far plane.

out vec2 place;  // in the whole picture, from 0 to 1, with y up

uniform vec4 window;  // the target's lower left corner and size, likewise

void main() {
  vec2 corner = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
  place = window.xy + corner * window.zw;
  gl_Position = vec4(2.0 * corner - 1.0, 1.0, 1.0);
}
