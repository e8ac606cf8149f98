#version 410 core
// Lines and dots are capsules with a soft edge; text comes from the glyph atlas.

// A capsule's (along, across, length, radius). A negative radius marks a glyph at texture coordinates xy.
in vec4 shape;
in vec4 ink;

out vec4 pixel;

#ifdef GLYPHS  // a sampler must have a texture of its own bound even where it is never read
uniform sampler2D glyphs;
#endif
uniform float opacity;
uniform float magnification;  // the target's pixels along one of the picture's

void main() {
  float distance = length(vec2(shape.x - clamp(shape.x, 0.0, max(shape.z, 0.0)), shape.y));
  float edge = (shape.w - distance) * magnification;
  float coverage = clamp(edge + 0.5, 0.0, 1.0);
#ifdef GLYPHS
  if (shape.w < 0.0) coverage = textureLod(glyphs, shape.xy, 0.0).r;
#endif
  pixel = vec4(ink.rgb, 1.0) * (ink.a * coverage * opacity);
}
