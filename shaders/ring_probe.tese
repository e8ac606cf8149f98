#version 410 core
#extension GL_GOOGLE_include_directive : require
// Reports the tessellator's own coordinates, so that the planner can learn how it triangulates the outer ring.

#include "piece.glsl"

layout(quads, equal_spacing, ccw) in;

patch in uvec4 shape;
patch in uvec4 place;

out vec3 probe;  // u, v and the number of the piece

void main() {
  probe = vec3(gl_TessCoord.xy, float(place.z));
  gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
