// From model space, which is centred on a nearby origin and scaled to about 1, to clip space.

#include "camera.glsl"

uniform vec3 eye_remainder;  // what rounding the eye to float left over
uniform vec4 clip_x;
uniform vec4 clip_y;
uniform vec4 clip_z;
uniform vec4 clip_w;
uniform float clip_z_for_pixel;

// A triangle with all its vertices here has no area. One outside the view would take the slower way through clipping.
const vec4 nowhere = vec4(-1.0, -1.0, 0.0, 1.0);

float apply_row(vec4 row, vec3 d) {
  precise float sum = (row.x * d.x + row.y * d.y) + (row.z * d.z + row.w);
  return sum;
}

// Precise, so that every program puts a shared vertex on the same pixel.
vec4 to_clip(vec3 position) {
  precise vec3 d = (position - eye) - eye_remainder;
  return vec4(apply_row(clip_x, d), apply_row(clip_y, d), apply_row(clip_z, d), apply_row(clip_w, d));
}

// As if it were this many pixels nearer to the eye.
vec4 to_clip(vec3 position, float lift) {
  vec4 clip = to_clip(position);
  precise float z = clip.z - lift * clip_z_for_pixel;
  return vec4(clip.xy, z, clip.w);
}
