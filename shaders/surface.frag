#version 410 core
#extension GL_GOOGLE_include_directive : require
// The modes that need only the interpolated normal.

#include "lighting.glsl"
#include "trim.glsl"

in vec3 position;
centroid in vec3 normal;
flat in uint color;

out vec4 pixel;

uniform float wire_opacity;
uniform vec3 part_x, part_y, part_z;  // the directions of the part's axes in the scene

void main() {
  apply_trim();
  apply_section(position);
  vec4 paint = unpackUnorm4x8(color);
  vec3 view = towards_eye(position);
  vec3 n = dot(normal, normal) > 1e-12 ? normalize(normal) : view;
#if defined(NORMALS)
  pixel = vec4(mat3(part_x, part_y, part_z) * n * 0.5 + 0.5, paint.a);
#elif defined(ORIENTATION)
  pixel = vec4(studio(shows_front(n, view) ? vec3(0.35, 0.62, 0.92) : vec3(0.95, 0.55, 0.2), n, view), paint.a);
#elif defined(WIRE)
  pixel = vec4(0.07, 0.08, 0.1, 1.0) * wire_opacity;
#else
  pixel = vec4(studio(paint.rgb, n, view), paint.a);
#endif
}
