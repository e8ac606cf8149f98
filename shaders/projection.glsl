// From model space, which is centred on a nearby origin and scaled to about 1, to clip space.

uniform vec3 eye;
uniform vec3 eye_remainder;  // what rounding the eye to float left over
uniform vec4 clip_x;
uniform vec4 clip_y;
uniform vec4 clip_z;
uniform vec4 clip_w;

float apply_row(vec4 row, vec3 d) {
  precise float sum = (row.x * d.x + row.y * d.y) + (row.z * d.z + row.w);
  return sum;
}

// Precise, so that every program puts a shared vertex on the same pixel.
vec4 to_clip(vec3 position) {
  precise vec3 d = (position - eye) - eye_remainder;
  return vec4(apply_row(clip_x, d), apply_row(clip_y, d), apply_row(clip_z, d), apply_row(clip_w, d));
}
