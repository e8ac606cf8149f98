#version 410 core
#extension GL_GOOGLE_include_directive : require
// The inspection modes. They evaluate the patch itself at every pixel, so no triangle shows at any zoom.

#include "bezier.glsl"
#include "general_patch.glsl"
#include "lighting.glsl"
#include "piece.glsl"
#include "section.glsl"
#include "trim.glsl"
#ifdef DRAFT_CHECK
#include "draft_check.glsl"
#endif

in vec3 position;
in vec2 uv;
flat in uint record;
flat in uint flags;
flat in uint color;

out vec4 pixel;

uniform int mode;  // counted from zebra, in the order of ShadingMode
uniform float stripes;
uniform vec3 direction;  // the stripes' axis, or the pull
uniform float range;     // the value at either end of the colour map, in model space
uniform sampler1D color_map;
uniform vec4 turn_rows[3];  // from the axes of the nets to those of `position`

const float pi = 3.14159265;

#ifdef BICUBIC
Jet patch_jet(vec2 u, vec2 v) {
  vec4 bu = cubic_basis(u), bv = cubic_basis(v);
  vec3 qu = 3.0 * vec3(u.x * u.x, 2.0 * u.x * u.y, u.y * u.y), qv = 3.0 * vec3(v.x * v.x, 2.0 * v.x * v.y, v.y * v.y);
  Jet jet;
  for (int c = 0; c < 3; ++c) {
    int first = int(record) + 4 * c;
    vec4 p0 = texelFetch(texels, first), p1 = texelFetch(texels, first + 1);
    vec4 p2 = texelFetch(texels, first + 2), p3 = texelFetch(texels, first + 3);
    precise mat3x4 across_u = mat3x4(p1 - p0, p2 - p1, p3 - p2);
    precise mat4x3 across_v = mat4x3(p0.yzw - p0.xyz, p1.yzw - p1.xyz, p2.yzw - p2.xyz, p3.yzw - p3.xyz);
    vec4 slopes_u = across_u * qu;
    vec3 slopes_v = across_v * bu;
    jet.du[c] = dot(slopes_u, bv);
    jet.dv[c] = dot(slopes_v, qv);
    jet.duu[c] = 6.0 * dot(u.x * (across_u[1] - across_u[0]) + u.y * (across_u[2] - across_u[1]), bv);
    jet.duv[c] = dot(slopes_u.yzw - slopes_u.xyz, qv);
    jet.dvv[c] = 6.0 * dot(slopes_v.yz - slopes_v.xy, v);
  }
  jet.position = position;
  return jet;
}
#else
Jet patch_jet(vec2 u, vec2 v) { return general_jet(int(record), degrees_of(flags), u, v); }
#endif

// Gaussian, mean, least and greatest. The shape operator is taken in an orthonormal frame, which keeps the principal
// curvatures accurate where they are nearly equal.
vec4 curvatures(Jet jet, vec3 n) {
  vec3 x = unit_or_zero(jet.du);
  vec3 y = cross(unit_or_zero(cross(x, jet.dv)), x);
  float a = 1.0 / dot(jet.du, x), c = 1.0 / dot(jet.dv, y), b = -dot(jet.dv, x) * a * c;
  vec3 second = -vec3(dot(jet.duu, n), dot(jet.duv, n), dot(jet.dvv, n));
  float xx = second.x * a * a;
  float xy = a * (second.x * b + second.y * c);
  float yy = second.x * b * b + 2.0 * second.y * b * c + second.z * c * c;
  float mean = 0.5 * (xx + yy);
  float spread = length(vec2(0.5 * (xx - yy), xy));
  return vec4(xx * yy - xy * xy, mean, mean - spread, mean + spread);
}

// A square wave averaged over the pixel, so that dense stripes fade to grey.
float bands(float phase) {
  float width = max(fwidth(phase), 1e-4);
  vec2 ends = phase + vec2(-0.5, 0.5) * width;
  vec2 covered = 0.5 * floor(ends) + max(fract(ends) - 0.5, 0.0);
  return clamp((covered.y - covered.x) / width, 0.0, 1.0);
}

vec3 mapped(float value) {
  float size = float(textureSize(color_map, 0));
  float share = isnan(value) ? 0.5 : clamp(0.5 + 0.5 * value / range, 0.0, 1.0);
  return textureLod(color_map, (0.5 + share * (size - 1.0)) / size, 0.0).rgb;
}

// Enough light to keep the form. It is 1 where the surface faces the eye, so that colours there are the legend's own.
float form_light(vec3 normal, vec3 view) {
  const vec2 key = vec2(-0.1, 0.13);  // from the upper left, as in the studio
  vec3 n = shows_front(normal, view) ? normal : -normal;
  return min(mix(0.5, 1.0, max(dot(n, view), 0.0)) + dot(to_camera(n - view).xy, key), 1.0);
}

void main() {
  // Curvature at a pole is a limit, which float can only approach this far.
  vec2 inside = clamp(uv, 2e-4, 1.0 - 2e-4);
  vec2 at = mode < 2 ? clamp(uv, fixed_step, 1.0 - fixed_step) : inside;
  Jet jet = patch_jet(vec2(1.0 - at.x, at.x), vec2(1.0 - at.y, at.y));
  vec3 of_net = unit_or_zero(cross(unit_or_zero(jet.du), unit_or_zero(jet.dv)));
  vec3 own = of_net * mat3(turn_rows[0].xyz, turn_rows[1].xyz, turn_rows[2].xyz);
  vec3 n = is_flipped(flags) ? -own : own;
  vec3 view = towards_eye(position);
  vec3 shown;
  if (mode < 2) {
    // Zebra shows circles around `direction` mirrored in the surface; isophotes, the normal's angle to it.
    vec3 ray = mode == 0 ? reflect(-view, n) : shows_front(own, view) ? own : -own;
    float light = bands(stripes * acos(clamp(dot(ray, direction), -1.0, 1.0)) / pi + 0.25);
    shown = studio(mix(vec3(0.1, 0.11, 0.13), vec3(1.0), light), own, view) * 0.45 + 0.55 * mix(0.04, 1.0, light);
  } else if (mode == 6) {
    float angle = degrees(asin(clamp(dot(n, direction), -1.0, 1.0)));
#ifdef DRAFT_CHECK
    // A triangle lies up to the gap inside the surface, where the maps would find it covered by its own wall.
    float pixel_size = min(length(dFdx(position)), length(dFdy(position)));
    shown = draft_verdict(position + 1.5 * pixel_size * (shows_front(own, view) ? own : -own), angle);
#else
    shown = mapped(angle);
#endif
  } else {
    shown = mapped(curvatures(jet, is_flipped(flags) ? -of_net : of_net)[mode - 2]);
  }
  if (mode >= 2) shown *= form_light(own, view);
  apply_trim();
  apply_section(position);
  pixel = vec4(shown, unpackUnorm4x8(color).a);
}
