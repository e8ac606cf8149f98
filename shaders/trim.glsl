// Drops the samples of a pixel that a cut patch's trim leaves out, as trim_table.cpp lays it out.
//
// A table starts with a square of cells, each (first texel, count, parity, 0). A sample is inside if the parity plus
// the number of the cell's conics that lie to its right is odd. That also holds a little beyond the cell.
// A conic is two texels:
//   its start and stop
//   what turns distances from and along its chord into barycentric coordinates (three numbers), and 4w^2

#ifdef CUT

uniform samplerBuffer trims;
// From the pixel's middle, for four samples at a time.
#ifndef SAMPLE_GROUPS
#define SAMPLE_GROUPS 1
#endif
uniform vec4 sample_x[SAMPLE_GROUPS], sample_y[SAMPLE_GROUPS];

in vec2 trim_uv;
flat in ivec2 trim_table;  // its first texel, and its cells each way

const float cell_reach = 0.699;  // from its middle, in cells: just within `cell_overlap` of trim_table.cpp

// 1 for each of four points that has the conic on its right.
vec4 lies_right(vec4 ends, vec4 form, vec4 u, vec4 v) {
  vec2 chord = ends.zw - ends.xy;
  vec4 x = u - ends.x, y = v - ends.y;
  vec4 height = chord.x * y - chord.y * x;
  vec4 left = step(0.0, height);
  vec4 b1 = height * form.x;
  vec4 b2 = (chord.x * x + chord.y * y) * form.y - b1 * form.z;
  vec4 b0 = 1.0 - b1 - b2;
  vec4 in_bulge = (form.x > 0.0 ? left : 1.0 - left) * step(0.0, b0) * (1.0 - step(form.w * b0 * b2, b1 * b1));
  return abs(step(ends.y, v) - step(ends.w, v)) * (chord.y > 0.0 ? left : 1.0 - left) + in_bulge;
}

// Samples mostly share a cell, whose conics are then read once. The loops test at their ends, because pixels run in
// lockstep, and some drivers then run a loop's body once more for a test at its start.
int kept_samples(vec4 u, vec4 v) {
  const float last_below_one = 0.99999994;
  u = clamp(u, 1.0 - last_below_one, last_below_one);
  v = clamp(v, 1.0 - last_below_one, last_below_one);
  vec4 x = u * float(trim_table.y), y = v * float(trim_table.y);
  vec4 kept = vec4(0.0), settled = vec4(0.0);
  do {
    vec4 first_open = (1.0 - settled) * vec4(1.0, settled.x, settled.x * settled.y, settled.x * settled.y * settled.z);
    vec2 cell = floor(vec2(dot(first_open, x), dot(first_open, y)));
    vec4 entry = texelFetch(trims, trim_table.x + int(cell.y) * trim_table.y + int(cell.x));
    vec4 crossings = entry.zzzz;
    int next = trim_table.x + int(entry.x), end = next + 2 * int(entry.y);
    if (next < end) {
      do {
        crossings += lies_right(texelFetch(trims, next), texelFetch(trims, next + 1), u, v);
      } while ((next += 2) < end);
    }
    vec4 from_middle = max(abs(x - (cell.x + 0.5)), abs(y - (cell.y + 0.5)));
    vec4 here = max(first_open, (1.0 - settled) * step(from_middle, vec4(cell_reach)));
    kept += here * mod(crossings, 2.0);
    settled += here;
  } while (any(lessThan(settled, vec4(1.0))));
  return int(dot(kept, vec4(1.0, 2.0, 4.0, 8.0)));
}

void apply_trim() {
  vec2 along_x = dFdx(trim_uv), along_y = dFdy(trim_uv);
  int mask = 0;
  for (int g = 0; g < SAMPLE_GROUPS; ++g) {
    mask |= kept_samples(trim_uv.x + along_x.x * sample_x[g] + along_y.x * sample_y[g],
                         trim_uv.y + along_x.y * sample_x[g] + along_y.y * sample_y[g]) << 4 * g;
  }
  if (mask == 0) discard;
  gl_SampleMask[0] = mask;
}

#else

void apply_trim() {}

#endif
