#version 410 core
// Darkens the background where the ray through a pixel meets the shadow on the ground.

in vec2 place;

out vec4 pixel;

uniform sampler2D cover;
// Each acts on (place, 1). Together they give the homogeneous place in `cover`.
uniform vec3 row_u;
uniform vec3 row_v;
uniform vec3 row_w;
uniform vec4 background;
uniform float strength;
uniform float fringe_share;  // how much of it fades towards the picture's border

void main() {
  vec3 p = vec3(place, 1.0);
  float w = dot(row_w, p);
  float shade = w > 0.0 ? textureLod(cover, vec2(dot(row_u, p), dot(row_v, p)) / w, 0.0).r : 0.0;
  const float fringe = 0.09;  // of the picture's side
  const float focus = 1.3;  // an exponent that gathers it under the model
  vec2 inside = smoothstep(0.0, fringe, min(place, 1.0 - place));
  float darkness = strength * pow(shade, focus) * mix(1.0, inside.x * inside.y, fringe_share);
  pixel = mix(background, vec4(0.0, 0.0, 0.0, 1.0), darkness);
}
