#version 410 core
// Darkens the background where the ray through a pixel meets the shadow on the ground.

in vec2 place;

out vec4 pixel;

uniform sampler2D cover;
// Each acts on (place, 1). Together they give the homogeneous place in `cover`.
uniform vec3 row_u;
uniform vec3 row_v;
uniform vec3 row_w;
uniform float strength;

void main() {
  vec3 p = vec3(place, 1.0);
  float w = dot(row_w, p);
  float shade = w > 0.0 ? textureLod(cover, vec2(dot(row_u, p), dot(row_v, p)) / w, 0.0).r : 0.0;
  // It fades towards the picture's border, where it would otherwise draw a frame on the page.
  const float fringe = 0.09;
  const float focus = 1.3;  // an exponent that gathers it under the model
  vec2 inside = smoothstep(0.0, fringe, min(place, 1.0 - place));
  pixel = vec4(0.0, 0.0, 0.0, strength * pow(shade, focus) * inside.x * inside.y);
}
