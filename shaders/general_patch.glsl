// A rational patch of any degree, as subpatch_record.cpp lays it out.

const int first_net = 4;  // after the corners

int general_size(ivec2 degree) { return first_net + 4 * (degree.x + 1) * (degree.y + 1); }

struct Jet {
  vec3 position;
  vec3 du, dv;
  vec3 duu, duv, dvv;
};

// Horner's scheme for a value and its derivatives, which take differences of points so that repeated points give
// exactly zero.
struct Horner {
  vec4 value, first, second;
  vec4 last, last_step;
  vec3 factors;
};

Horner horner_start(vec4 point, int degree, vec2 st) {
  float n = float(degree);
  return Horner(point, vec4(0.0), vec4(0.0), point, vec4(0.0), vec3(n * st.y, n, n * (n - 1.0)));
}

void horner_add(inout Horner h, vec4 point, int i, int degree, vec2 st) {
  vec4 difference = point - h.last;
  float growth = st.y * float(degree - i);
  h.value = h.value * st.x + h.factors.x * point;
  h.first = h.first * st.x + h.factors.y * difference;
  h.factors.xy *= growth / vec2(i + 1, i);
  if (i > 1) {
    h.second = h.second * st.x + h.factors.z * (difference - h.last_step);
    h.factors.z *= growth / float(i - 1);
  }
  h.last = point;
  h.last_step = difference;
}

Horner horner_row(int first, int degree, vec2 st) {
  Horner row = horner_start(texelFetch(texels, first), degree, st);
  for (int i = 1; i <= degree; ++i) horner_add(row, texelFetch(texels, first + i), i, degree, st);
  return row;
}

// The net is stored once about each corner. The nearest copy keeps the digits that matter near a pole.
Jet general_jet(int record, ivec2 degree, vec2 u, vec2 v) {
  int corner = (u.y > 0.5 ? 1 : 0) + (v.y > 0.5 ? 2 : 0);
  int net = record + first_net + corner * (degree.x + 1) * (degree.y + 1);
  Horner row = horner_row(net, degree.x, u);
  Horner h = horner_start(row.value, degree.y, v);
  Horner hu = horner_start(row.first, degree.y, v);
  Horner huu = horner_start(row.second, degree.y, v);
  for (int j = 1; j <= degree.y; ++j) {
    row = horner_row(net + j * (degree.x + 1), degree.x, u);
    horner_add(h, row.value, j, degree.y, v);
    horner_add(hu, row.first, j, degree.y, v);
    horner_add(huu, row.second, j, degree.y, v);
  }
  float w = h.value.w;
  vec3 p = h.value.xyz / w;
  Jet jet;
  jet.position = texelFetch(texels, record + corner).xyz + p;
  jet.du = (hu.value.xyz - hu.value.w * p) / w;
  jet.dv = (h.first.xyz - h.first.w * p) / w;
  jet.duu = (huu.value.xyz - 2.0 * hu.value.w * jet.du - huu.value.w * p) / w;
  jet.duv = (hu.first.xyz - hu.value.w * jet.dv - h.first.w * jet.du - hu.first.w * p) / w;
  jet.dvv = (h.second.xyz - 2.0 * h.first.w * jet.dv - h.second.w * p) / w;
  return jet;
}
