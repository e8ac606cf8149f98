#version 410 core
#extension GL_GOOGLE_include_directive : require
// Evaluates a subpatch at one vertex. On an edge, the position depends only on data that the neighbour has too.

#include "bezier.glsl"
#include "layers.glsl"
#include "piece.glsl"
#include "edge_table.glsl"
#include "projection.glsl"
#include "placing.glsl"
#ifdef CLOSE_UP
#include "close_up.glsl"
#endif

layout(quads, equal_spacing, ccw) in;

#ifdef QUAD
in uvec4 vertex_shape[], vertex_place[];
#define shape vertex_shape[0]
#define place vertex_place[0]
#else
patch in uvec4 shape;
patch in uvec4 place;
#endif

#if defined(PLACED) && defined(QUAD)
in mat3x4 vertex_placement[];
#define placement vertex_placement[0]
#elif defined(PLACED)
patch in mat3x4 placement;
#endif

invariant gl_Position;  // a seam's two sides may be drawn by different programs
out vec3 position;
centroid out vec3 normal;  // or a sliver at the silhouette would extrapolate it, and sparkle
out vec2 uv;
out vec2 uv_remainder;  // what rounding it to float left over, for verify
flat out uint subpatch;
flat out uint color;
flat out uint record;
flat out uint flags;

#ifdef CUT
uniform samplerBuffer trims;  // which starts with two texels for each subpatch: where its table is, and its part of its patch
out vec2 trim_uv;
flat out ivec2 trim_table;
#endif

// Tessellators round their coordinates in their own ways. Going through the vertex's number, in integers, gives the
// same parameter from both sides of an edge, and from a piece and its halves. Doubled, it is that of a junction's halves.
ivec2 fixed_parameter(int doublings) {
  ivec4 outer = bytes_of(shape.y);
  ivec4 inner = bytes_of(shape.z);
  vec2 t = gl_TessCoord.xy;
  ivec2 level = ivec2(t.y == 0.0 ? outer.y : t.y == 1.0 ? outer.w : inner.x,
                      t.x == 0.0 ? outer.x : t.x == 1.0 ? outer.z : inner.y);
  // At an inner level of 1, OpenGL still makes a row at one half. That goes down to the side, as piece_store.cpp intends.
  uvec2 number = uvec2(t * vec2(level) + 0.25), segments = uvec2(level);
  uvec2 span = uvec2(parameter_one << doublings) >> inner.zw;
  uvec2 start = (place.xy & uint(fixed_one - 1)) << (extra_bits + doublings);
#ifdef CLOSE_UP  // or the product below would overflow
  start += number * (span / segments);
  span %= segments;
#endif
  return ivec2(start + (number * span + (segments >> 1)) / segments);
}

#if defined(QUAD)

// All four vertices are corners, which the vertex shader has evaluated.
in mat4x3 corners[], corner_normals[];

void evaluate(int first, vec2 u, vec2 v) {
  vec4 which = vec4(u * v.x, u * v.y);
  position = corners[0] * which;
  normal = corner_normals[0] * which;
}

#elif defined(BICUBIC)

#include "bicubic_patch.glsl"

in vec4 net_x[], net_y[], net_z[];

int net_size() { return 12; }

void evaluate(int first, vec2 u, vec2 v) {
  vec4 net[12] = vec4[](net_x[0], net_x[1], net_x[2], net_x[3], net_y[0], net_y[1], net_y[2], net_y[3],
                        net_z[0], net_z[1], net_z[2], net_z[3]);
  evaluate_bicubic(net, shape.w, u, v, position, normal);
}

#else

#include "general_patch.glsl"

// With constant degrees, the loops over the net unroll.
#ifndef DEGREES
#define DEGREES degrees_of(shape.w)
#endif

int net_size() { return general_size(DEGREES); }

void evaluate(int first, vec2 u, vec2 v) {
  bool is_on_edge = u.x * u.y == 0.0 || v.x * v.y == 0.0;
  // Where the derivatives are parallel instead, float needs a longer step to tell them apart.
  float step_in = nudge;
  do {
    Jet jet = general_jet(first, DEGREES, max(u, step_in), max(v, step_in));
    position = jet.position;
    normal = cross(unit_or_zero(jet.du), unit_or_zero(jet.dv));
    step_in *= 2048.0;
  } while (is_on_edge && !(dot(normal, normal) > 1e-8) && step_in < 0.01);
  normal = unit_or_zero(normal);
}

#endif

void main() {
#ifdef QUAD
  ivec2 at = ivec2(gl_TessCoord.xy) * fixed_one;
#else
  ivec2 at = fixed_parameter(0);
#endif
  subpatch = place.z;
  color = place.w;
  record = shape.x;
  flags = shape.w;
  uv = vec2(at) / float(parameter_one);
  uv_remainder = vec2(at - ivec2(uv * float(parameter_one))) / float(parameter_one);
#if defined(CUT) && defined(OWN_TRIM)
  vec4 header = texelFetch(trims, int(shape.x));  // the table's cells each way, and the subpatch's first texel
  record = uint(header.y);
  trim_table = ivec2(shape.x + 1u, header.x);
  trim_uv = vec2((at - ivec2((place.xy & uint(fixed_one - 1)) << extra_bits)) << bytes_of(shape.z).zw) / float(parameter_one);
#elif defined(CUT)
  ivec4 table = ivec4(texelFetch(trims, 2 * int(place.z)));
  vec4 part = texelFetch(trims, 2 * int(place.z) + 1);
  trim_table = ivec2(table.x << 16 | table.y, table.z);
  trim_uv = part.xy + uv * part.zw;
#endif
  evaluate(int(record), vec2(1.0 - uv.x, uv.x), vec2(1.0 - uv.y, uv.y));
#if defined(CLOSE_UP)
  position = close_up_point(int(record) + net_size(), flags, at, fixed_parameter(1));
  normal = turned_direction(normal);
#elif defined(EDGE_TABLE)
  if (is_on_boundary(at)) position = point_on_edge(place_on_edge(int(record) + net_size(), flags, at, fixed_parameter(1)));
#endif
#ifdef PLACED
  position = placed_point(position, placement);
  normal = placed_direction(normal, placement);
  vec4 projected = to_clip(position, surface_lift(position, normal, place.x >> 24));
#else
  vec4 projected = to_clip(position);
#endif
  gl_Position = is_in_layers(flags) ? projected : nowhere;
}
