#version 410 core
#extension GL_GOOGLE_include_directive : require
// One colour and no work, for silhouettes and for measuring the geometry alone.

#include "section.glsl"
#include "trim.glsl"


in vec3 position;
flat in uint color;
out vec4 pixel;

uniform vec3 silhouette;



void main() {
  apply_trim();
  apply_section(position);
  pixel = vec4(silhouette, unpackUnorm4x8(color).a);
}
