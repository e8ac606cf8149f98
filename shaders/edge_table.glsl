// A subpatch's edges as its neighbours have them. The table has an entry for each side, then one for the second half of
// each side that is a junction. An entry leads to the curve's two welded corners, which its points follow.

// `at` is a fixed-point parameter on the subpatch's boundary, and `doubled` is twice that, with one more bit.
vec3 on_edge(int table, uint flags, ivec2 at, ivec2 doubled) {
  bool at_u_end = at.x == 0 || at.x == fixed_one;
  int side = at_u_end ? (at.x == 0 ? 0 : 2) : (at.y == 0 ? 1 : 3);
  ivec2 along = is_halved(flags, side) ? doubled : at;
  int t = at_u_end ? along.y : along.x;
  int second = t > fixed_one ? 1 : 0;
  t -= second * fixed_one;

  ivec4 edge = ivec4(texelFetch(texels, table + side + 4 * second));  // offset, degree, reversed, plain cubic
  if (edge.z != 0) t = fixed_one - t;
  int corners = table + edge.x;
  if (t == 0 || t == fixed_one || is_collapsed(flags, side)) return texelFetch(texels, corners + min(t, 1)).xyz;
  int first = corners + 2;
  vec2 st = vec2(fixed_one - t, t) * fixed_step;
  if (edge.w == 0) return rational_curve(first, edge.y, st);
  return cubic_sum(cubic_basis(st), texelFetch(texels, first), texelFetch(texels, first + 1),
                   texelFetch(texels, first + 2), texelFetch(texels, first + 3)).xyz;
}
