#version 410 core
// Rounds the ends of each quad, which makes smooth joints.

noperspective in vec2 local;
flat in float span;
flat in vec4 ink;

out vec4 pixel;

uniform float radius;

void main() {
  float beyond = local.x - clamp(local.x, 0.0, span);
  if (beyond != 0.0 && length(vec2(beyond, local.y)) > radius) discard;
  pixel = ink;
}
