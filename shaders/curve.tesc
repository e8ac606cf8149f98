#version 410 core
// One piece of a curve is one isoline. It arrives as a surface piece does: (first texel, level, degree) and its place.

layout(vertices = 1) out;

in uvec4 vertex_shape[];
in uvec4 vertex_place[];

patch out uvec4 shape;
patch out uvec4 place;

void main() {
  shape = vertex_shape[0];
  place = vertex_place[0];
  gl_TessLevelOuter[0] = 1.0;
  gl_TessLevelOuter[1] = float(vertex_shape[0].y);
}
