#version 410 core
#extension GL_GOOGLE_include_directive : require
// The modes that need only the interpolated normal.

#include "layers.glsl"
#include "paint.glsl"
#include "section.glsl"
#include "trim.glsl"

in vec3 position;
#ifdef SKIRT
centroid in vec4 skirt_paint;
#else
centroid in vec3 normal;
flat in uint color;
#endif

layout(location = 0) out vec4 pixel;
#ifdef SEE_THROUGH
flat in uint flags;
// Its optical depth, which adds up from layer to layer, and 1 if it is selected.
layout(location = 1) out vec4 depth_and_mark;
#endif

void main() {
  apply_trim();
  apply_section(position);
#ifdef SKIRT
  pixel = skirt_paint;
#else
  pixel = painted(position, normal, color);
#endif
#ifdef SEE_THROUGH
  float opacity = opacity_of(flags);
  depth_and_mark = vec4(-log(1.0 - opacity), 1.0 - pixel.a, 0.0, 0.0);
  pixel = opacity * vec4(pixel.rgb, 1.0);
#endif
}
