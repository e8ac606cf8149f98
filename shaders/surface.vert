#version 410 core
#extension GL_GOOGLE_include_directive : require
// One vertex is one piece.

#include "piece.glsl"

layout(location = 0) in uvec4 shape;
layout(location = 1) in uvec4 place;

out uvec4 vertex_shape;
out uvec4 vertex_place;

void main() {
  vertex_shape = shape;
  vertex_place = place;
}
