#version 410 core
#extension GL_GOOGLE_include_directive : require
// Evaluates a face at one vertex. On an edge, the position depends only on data that the neighbour has too.

#include "bezier.glsl"
#include "piece.glsl"
#include "projection.glsl"

layout(quads, equal_spacing, ccw) in;

patch in uvec4 shape;
patch in uvec4 place;

out vec3 position;
centroid out vec3 normal;  // or a sliver at the silhouette would extrapolate it, and sparkle
out vec2 uv;
flat out uint face;
flat out uint color;
flat out uint record;
flat out uint flags;

// Where a derivative vanishes on an edge, the normal this far inside is its limit.
const float nudge = fixed_step;

// Tessellators round their coordinates in their own ways. Going through the vertex's number, in integers, gives the
// same parameter from both sides of an edge, and from a piece and its halves.
ivec2 fixed_parameter() {
  ivec4 outer = bytes_of(shape.y);
  ivec4 inner = bytes_of(shape.z);
  vec2 t = gl_TessCoord.xy;
  ivec2 level = ivec2(t.y == 0.0 ? outer.y : t.y == 1.0 ? outer.w : inner.x,
                      t.x == 0.0 ? outer.x : t.x == 1.0 ? outer.z : inner.y);
  ivec2 number = ivec2(t * vec2(level) + 0.5);
  return ivec2(place.xy) + (number * (ivec2(fixed_one) >> inner.zw) + (level >> 1)) / level;
}

#ifdef BICUBIC

// One coordinate of each of the four columns, which run along v.
in vec4 net_x[], net_y[], net_z[];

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

vec3 on_edge(int base, vec2 u, vec2 v) {
  bool at_u_end = u.x * u.y == 0.0;
  int side = at_u_end ? (u.y == 0.0 ? 0 : 2) : (v.y == 0.0 ? 1 : 3);
  vec2 st = at_u_end ? v : u;
  if (st.x * st.y == 0.0 || is_collapsed(shape.w, side)) {
    return texelFetch(texels, base + welded_corners + (u.x == 0.0 ? 1 : 0) + (v.x == 0.0 ? 2 : 0)).xyz;
  }
  ivec4 edge = ivec4(texelFetch(texels, base + edge_table + side));  // offset, degree, reversed, plain cubic
  int first = base + edge.x;
  if (edge.z != 0) st = st.yx;
  if (edge.w == 0) return rational_curve(first, edge.y, st);
  return cubic_sum(cubic_basis(st), texelFetch(texels, first), texelFetch(texels, first + 1),
                   texelFetch(texels, first + 2), texelFetch(texels, first + 3)).xyz;
}

void evaluate(vec2 u, vec2 v) {
  int base = int(shape.x);
  bool is_on_edge = u.x * u.y == 0.0 || v.x * v.y == 0.0;
  // Where the derivatives are parallel instead, float needs a longer step to tell them apart.
  for (float step_in = nudge; step_in < 0.01; step_in *= 2048.0) {
    Jet jet = general_jet(base, degrees_of(shape.w), max(u, step_in), max(v, step_in));
    position = jet.position;
    normal = cross(unit_or_zero(jet.du), unit_or_zero(jet.dv));
    if (!is_on_edge || dot(normal, normal) > 1e-8) break;
  }
  normal = unit_or_zero(normal);
  if (is_on_edge) position = on_edge(base, u, v);
}

#endif

void main() {
  uv = vec2(fixed_parameter()) * fixed_step;
  evaluate(vec2(1.0 - uv.x, uv.x), vec2(1.0 - uv.y, uv.y));
  face = place.z;
  color = place.w;
  record = shape.x;
  flags = shape.w;
  gl_Position = to_clip(position);
}
