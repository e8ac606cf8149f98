#version 410 core
#extension GL_GOOGLE_include_directive : require
// Makes a step of a coedge into a capsule for sketch.frag.

#include "projection.glsl"
#include "coedge.glsl"

uniform vec2 half_viewport;
uniform float radius;  // in pixels
uniform vec4 line_ink;
#ifdef SECTION
uniform vec4 section_plane;
#endif

out vec4 shape;
out vec4 ink;

void main() {
  vec3 start = vector_in(step_texel(0));
  vec3 stop = start + vector_in(step_texel(1));
  bool shows = true;
#ifdef SECTION
  vec2 heights = vec2(dot(section_plane, vec4(start, 1.0)), dot(section_plane, vec4(stop, 1.0)));
  vec3 crossing = mix(start, stop, heights.x / (heights.x - heights.y));
  shows = min(heights.x, heights.y) <= 0.0;
  if (heights.x > 0.0) start = crossing;
  if (heights.y > 0.0) stop = crossing;
#endif
  vec4 from = to_clip(start), to = to_clip(stop);
  vec2 chord = (to.xy / to.w - from.xy / from.w) * half_viewport;
  float span = length(chord);
  vec2 heading = span > 1e-6 ? chord / span : vec2(1.0, 0.0);
  vec2 local = (radius + 1.0) * vec2(is_at_stop() ? 1.0 : -1.0, is_second_of_pair() ? 1.0 : -1.0);
  vec4 end = is_at_stop() ? to : from;
  vec2 offset = local.x * heading + local.y * vec2(-heading.y, heading.x);
  // A step that reaches behind the eye is far shorter than anything that shows.
  gl_Position = shows && min(from.w, to.w) > 0.0 ? vec4(end.xyz / end.w + vec3(offset / half_viewport, 0.0), 1.0) : nowhere;
  shape = vec4(local.x + (is_at_stop() ? span : 0.0), local.y, span, radius);
  ink = line_ink;
}
