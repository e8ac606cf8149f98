#version 410 core
// Draws a line around the pixels that marks.glsl gave an alpha of 0.

out vec4 pixel;

uniform sampler2D picture;
uniform float width;  // in pixels
uniform vec3 ink;

float selected(vec2 offset) {
  return 1.0 - textureLod(picture, (gl_FragCoord.xy + offset) / vec2(textureSize(picture, 0)), 0.0).a;
}

void main() {
  const int taps = 8;
  const float turn = 6.2831853 / float(taps);
  float near = 0.0;
  for (int k = 0; k < taps; ++k) near = max(near, selected(width * vec2(cos(turn * float(k)), sin(turn * float(k)))));
  pixel = vec4(ink, 1.0) * max(near - selected(vec2(0.0)), 0.0);
}
