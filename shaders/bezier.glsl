// Bezier evaluation. Parameters come as the pair (1 - t, t), so that both ends are equally accurate.

uniform samplerBuffer texels;

// The next two functions give the same bits when the points and the pair are both reversed.
vec4 cubic_basis(vec2 st) {
  precise vec2 squares = st * st;
  precise vec4 basis = vec4(squares.x * st.x, (3.0 * squares.x) * st.y, (3.0 * squares.y) * st.x, squares.y * st.y);
  return basis;
}

vec4 cubic_sum(vec4 basis, vec4 a, vec4 b, vec4 c, vec4 d) {
  precise vec4 sum = (basis.x * a + basis.w * d) + (basis.y * b + basis.z * c);
  return sum;
}

// Horner's scheme in Bernstein form, on homogeneous points.
vec3 rational_curve(int first, int degree, vec2 st) {
  precise vec4 sum = vec4(0.0);
  precise float factor = 1.0;
  for (int i = 0; i <= degree; ++i) {
    sum = sum * st.x + factor * texelFetch(texels, first + i);
    factor *= st.y * float(degree - i) / float(i + 1);
  }
  precise vec3 point = sum.xyz / sum.w;
  return point;
}

// Scaling first keeps the tiny derivatives near a collapsed edge from underflowing.
vec3 unit_or_zero(vec3 v) {
  vec3 scaled = v / max(max(abs(v.x), abs(v.y)), max(abs(v.z), 1e-36));
  return scaled * inversesqrt(max(dot(scaled, scaled), 1e-30));
}
