#version 410 core
#extension GL_GOOGLE_include_directive : require
// One colour and no work, for silhouettes and for measuring the geometry alone.

#include "section.glsl"
#include "trim.glsl"

#ifdef SECTION  // the benchmark's peers give no position
in vec3 position;
#endif
flat in uint color;
out vec4 pixel;

uniform vec3 silhouette;

void main() {
  apply_trim();
#ifdef SECTION
  apply_section(position);
#endif
  pixel = vec4(silhouette, unpackUnorm4x8(color).a);
}
