#version 410 core
#extension GL_GOOGLE_include_directive : require
// Evaluates a swatch at one vertex. On an edge, the position depends only on data that the neighbour has too.

#include "bezier.glsl"
#include "piece.glsl"
#include "edge_table.glsl"
#include "projection.glsl"

layout(quads, equal_spacing, ccw) in;

#ifdef QUAD
in uvec4 vertex_shape[], vertex_place[];
#define shape vertex_shape[0]
#define place vertex_place[0]
#else
patch in uvec4 shape;
patch in uvec4 place;
#endif

invariant gl_Position;  // a seam's two sides may be drawn by different programs
out vec3 position;
centroid out vec3 normal;  // or a sliver at the silhouette would extrapolate it, and sparkle
out vec2 uv;
flat out uint swatch;
flat out uint color;
flat out uint record;
flat out uint flags;

#ifdef CUT
uniform samplerBuffer trims;  // which starts with two texels for each swatch: where its table is, and its part of its patch
out vec2 trim_uv;
flat out ivec2 trim_table;
#endif

// Where a derivative vanishes on an edge, the normal this far inside is its limit.
const float nudge = fixed_step;

// Tessellators round their coordinates in their own ways. Going through the vertex's number, in integers, gives the
// same parameter from both sides of an edge, and from a piece and its halves. Doubled, it is that of a junction's halves.
ivec2 fixed_parameter(int doublings) {
  ivec4 outer = bytes_of(shape.y);
  ivec4 inner = bytes_of(shape.z);
  vec2 t = gl_TessCoord.xy;
  ivec2 level = ivec2(t.y == 0.0 ? outer.y : t.y == 1.0 ? outer.w : inner.x,
                      t.x == 0.0 ? outer.x : t.x == 1.0 ? outer.z : inner.y);
  uvec2 scaled = uvec2(t * vec2(level) + 0.5) * (uvec2(fixed_one << doublings) >> inner.zw);
  return ivec2((place.xy << doublings) + (scaled + uvec2(level >> 1)) / uvec2(level));
}

#ifdef BICUBIC

// One coordinate of each of the four columns, which run along v.
#ifdef QUAD
in mat4 quad_x[], quad_y[], quad_z[];
#define net_x quad_x[0]
#define net_y quad_y[0]
#define net_z quad_z[0]
#else
in vec4 net_x[], net_y[], net_z[];
#endif

int net_size() { return 12; }

vec3 quadratic_basis(vec2 st) { return vec3(st.x * st.x, 2.0 * st.x * st.y, st.y * st.y); }

void evaluate(vec2 u, vec2 v) {
  // Every vertex of a collapsed edge is its corner, to the last bit.
  bool hold_u = (v.y == 0.0 && is_collapsed(shape.w, 1)) || (v.x == 0.0 && is_collapsed(shape.w, 3));
  bool hold_v = (u.y == 0.0 && is_collapsed(shape.w, 0)) || (u.x == 0.0 && is_collapsed(shape.w, 2));
  vec4 bu = cubic_basis(hold_u ? vec2(1.0, 0.0) : u);
  vec4 bv = cubic_basis(hold_v ? vec2(1.0, 0.0) : v);
  u = max(u, nudge);
  v = max(v, nudge);
  vec4 cubic_u = cubic_basis(u);
  vec4 cubic_v = cubic_basis(v);
  vec3 slope_u = quadratic_basis(u);
  vec3 slope_v = quadratic_basis(v);
  vec3 du, dv;
  vec4 net[12] = vec4[](net_x[0], net_x[1], net_x[2], net_x[3], net_y[0], net_y[1], net_y[2], net_y[3],
                        net_z[0], net_z[1], net_z[2], net_z[3]);
  for (int c = 0; c < 3; ++c) {
    vec4 p0 = net[4 * c], p1 = net[4 * c + 1], p2 = net[4 * c + 2], p3 = net[4 * c + 3];
    vec4 column = cubic_sum(bu, p0, p1, p2, p3);
    position[c] = cubic_sum(bv, column.xxxx, column.yyyy, column.zzzz, column.wwww).x;
    // Differences come first, so that repeated points give exactly zero.
    precise mat3x4 across_u = mat3x4(p1 - p0, p2 - p1, p3 - p2);
    precise mat4x3 across_v = mat4x3(p0.yzw - p0.xyz, p1.yzw - p1.xyz, p2.yzw - p2.xyz, p3.yzw - p3.xyz);
    du[c] = dot(across_u * slope_u, cubic_v);
    dv[c] = dot(across_v * cubic_u, slope_v);
  }
  normal = unit_or_zero(cross(unit_or_zero(du), unit_or_zero(dv)));
}

#else

#include "general_patch.glsl"

// With constant degrees, the loops over the net unroll.
#ifndef DEGREES
#define DEGREES degrees_of(shape.w)
#endif

int net_size() { return general_size(DEGREES); }

void evaluate(vec2 u, vec2 v) {
  int base = int(shape.x);
  bool is_on_edge = u.x * u.y == 0.0 || v.x * v.y == 0.0;
  // Where the derivatives are parallel instead, float needs a longer step to tell them apart.
  for (float step_in = nudge; step_in < 0.01; step_in *= 2048.0) {
    Jet jet = general_jet(base, DEGREES, max(u, step_in), max(v, step_in));
    position = jet.position;
    normal = cross(unit_or_zero(jet.du), unit_or_zero(jet.dv));
    if (!is_on_edge || dot(normal, normal) > 1e-8) break;
  }
  normal = unit_or_zero(normal);
}

#endif

void main() {
  ivec2 at = fixed_parameter(0);
  uv = vec2(at) * fixed_step;
  evaluate(vec2(1.0 - uv.x, uv.x), vec2(1.0 - uv.y, uv.y));
#ifdef EDGE_TABLE
  if (any(equal(at & (fixed_one - 1), ivec2(0))))
    position = on_edge(int(shape.x) + net_size(), shape.w, at, fixed_parameter(1));
#endif
#ifdef CUT
  ivec4 table = ivec4(texelFetch(trims, 2 * int(place.z)));
  vec4 part = texelFetch(trims, 2 * int(place.z) + 1);
  trim_table = ivec2(table.x << 16 | table.y, table.z);
  trim_uv = part.xy + uv * part.zw;
#endif
  swatch = place.z;
  color = place.w;
  record = shape.x;
  flags = shape.w;
  gl_Position = to_clip(position);
}
