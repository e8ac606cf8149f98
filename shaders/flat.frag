#version 410 core
#extension GL_GOOGLE_include_directive : require
// One colour and no work, for silhouettes and for measuring the geometry alone.

#include "trim.glsl"

out vec4 pixel;

#ifdef SECTION
in vec3 position;
uniform vec4 section_plane;
#endif

void main() {
  apply_trim();
#ifdef SECTION
  if (dot(section_plane, vec4(position, 1.0)) > 0.0) discard;
#endif
  pixel = vec4(1.0);
}
