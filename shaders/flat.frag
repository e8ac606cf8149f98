#version 410 core
#extension GL_GOOGLE_include_directive : require
// One colour and no work, for silhouettes and for measuring the geometry alone.

#include "trim.glsl"

flat in uint color;
out vec4 pixel;

uniform vec3 silhouette;

#ifdef SECTION
in vec3 position;
uniform vec4 section_plane;
#endif

void main() {
  apply_trim();
#ifdef SECTION
  if (dot(section_plane, vec4(position, 1.0)) > 0.0) discard;
#endif
  pixel = vec4(silhouette, unpackUnorm4x8(color).a);
}
