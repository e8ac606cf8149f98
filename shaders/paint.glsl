// A surface's colour in the modes that need only its normal.

#include "lighting.glsl"

uniform float wire_opacity;
uniform vec3 unpainted, theme_paint;  // the colour that stands for none, and the one that it is shown in
uniform vec3 part_x, part_y, part_z;  // the directions of the part's axes in the scene

vec4 painted(vec3 position, vec3 normal, uint color) {
  vec4 paint = unpackUnorm4x8(color);
  if (all(lessThan(abs(paint.rgb - unpainted), vec3(0.002)))) paint.rgb = theme_paint;
  vec3 view = towards_eye(position);
  vec3 n = dot(normal, normal) > 1e-12 ? normalize(normal) : view;
#if defined(NORMALS)
  return vec4(mat3(part_x, part_y, part_z) * n * 0.5 + 0.5, paint.a);
#elif defined(ORIENTATION)
  return vec4(studio(shows_front(n, view) ? vec3(0.35, 0.62, 0.92) : vec3(0.95, 0.55, 0.2), n, view), paint.a);
#elif defined(WIRE)
  return vec4(0.07, 0.08, 0.1, 1.0) * wire_opacity;
#else
  return vec4(studio(paint.rgb, n, view), paint.a);
#endif
}
