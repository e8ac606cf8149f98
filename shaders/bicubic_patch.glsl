// A polynomial bicubic patch.

vec3 quadratic_basis(vec2 st) { return vec3(st.x * st.x, 2.0 * st.x * st.y, st.y * st.y); }

// `net` holds one coordinate of a column in each vec4, as subpatch_record.cpp lays it out. The columns run along v.
void evaluate_bicubic(vec4 net[12], uint sides, vec2 u, vec2 v, out vec3 point, out vec3 unit_normal) {
  // Every vertex of a collapsed edge is its corner, to the last bit.
  bool hold_u = (v.y == 0.0 && is_collapsed(sides, 1)) || (v.x == 0.0 && is_collapsed(sides, 3));
  bool hold_v = (u.y == 0.0 && is_collapsed(sides, 0)) || (u.x == 0.0 && is_collapsed(sides, 2));
  vec4 bu = cubic_basis(hold_u ? vec2(1.0, 0.0) : u);
  vec4 bv = cubic_basis(hold_v ? vec2(1.0, 0.0) : v);
  u = max(u, nudge);
  v = max(v, nudge);
  vec4 cubic_u = cubic_basis(u);
  vec4 cubic_v = cubic_basis(v);
  vec3 slope_u = quadratic_basis(u);
  vec3 slope_v = quadratic_basis(v);
  vec3 du, dv;
  for (int c = 0; c < 3; ++c) {
    vec4 p0 = net[4 * c], p1 = net[4 * c + 1], p2 = net[4 * c + 2], p3 = net[4 * c + 3];
    vec4 column = cubic_sum(bu, p0, p1, p2, p3);
    point[c] = cubic_sum(bv, column.xxxx, column.yyyy, column.zzzz, column.wwww).x;
    // Differences come first, so that repeated points give exactly zero.
    precise mat3x4 across_u = mat3x4(p1 - p0, p2 - p1, p3 - p2);
    precise mat4x3 across_v = mat4x3(p0.yzw - p0.xyz, p1.yzw - p1.xyz, p2.yzw - p2.xyz, p3.yzw - p3.xyz);
    du[c] = dot(across_u * slope_u, cubic_v);
    dv[c] = dot(across_v * cubic_u, slope_v);
  }
  unit_normal = unit_or_zero(cross(unit_or_zero(du), unit_or_zero(dv)));
}
