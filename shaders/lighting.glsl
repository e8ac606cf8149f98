// Studio lighting that travels with the camera, in linear colour.

#include "camera.glsl"

vec3 to_camera(vec3 v) { return vec3(dot(v, camera_right), dot(v, camera_up), dot(v, camera_back)); }

vec3 towards_eye(vec3 position) { return perspective > 0.5 ? normalize(eye - position) : camera_back; }

// Whether du x dv is on the viewer's side. At a silhouette the triangle knows; elsewhere the normal does.
bool shows_front(vec3 normal, vec3 view) {
  float facing = dot(normal, view);
#ifdef SKIRT
  return facing > 0.0;
#else
  return abs(facing) > 0.25 ? facing > 0.0 : gl_FrontFacing;
#endif
}

vec3 to_linear(vec3 srgb) { return srgb * (srgb * (srgb * 0.3053 + 0.6822) + 0.0125); }

vec3 to_srgb(vec3 linear) {
  return mix(12.92 * linear, 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, linear));
}

// The GGX distribution, scaled to 1 at its peak.
float highlight(vec3 n, vec3 v, vec3 light, float roughness) {
  float cosine = max(dot(n, normalize(v + light)), 0.0);
  float a2 = roughness * roughness;
  float spread = a2 / (cosine * cosine * (a2 - 1.0) + 1.0);
  return spread * spread * clamp(4.0 * dot(n, light), 0.0, 1.0);
}

// Takes and gives sRGB. `normal` and `view` are unit vectors in model space.
vec3 studio(vec3 color, vec3 normal, vec3 view) {
  const vec3 key = vec3(-0.4924, 0.6155, 0.6155);
  const vec3 fill = vec3(0.8427, 0.0936, 0.5301);
  const vec3 rim = vec3(0.4650, 0.5812, -0.6678);
  vec3 n = to_camera(shows_front(normal, view) ? normal : -normal);
  vec3 v = to_camera(view);
  float grazing = 1.0 - clamp(dot(n, v), 0.0, 1.0);
  float wrapped_key = max(dot(n, key) * 0.8 + 0.2, 0.0);
  vec3 light = mix(vec3(0.075, 0.07, 0.075), vec3(0.15, 0.17, 0.21), n.y * 0.5 + 0.5);
  light += vec3(1.0, 0.95, 0.88) * wrapped_key * wrapped_key;
  light += vec3(0.17, 0.20, 0.26) * max(dot(n, fill), 0.0);
  light += vec3(0.30, 0.33, 0.38) * max(dot(n, rim), 0.0);
  vec3 gloss = vec3(0.75, 0.72, 0.68) * highlight(n, v, key, 0.09) + vec3(0.07, 0.08, 0.1) * highlight(n, v, fill, 0.2);
  gloss += vec3(0.07, 0.085, 0.11) * grazing * grazing * grazing;
  vec3 radiance = to_linear(color) * light + gloss;
  return to_srgb(min(1.12 * radiance * inversesqrt(1.0 + 0.45 * radiance * radiance), 1.0));
}
