#version 410 core
#extension GL_GOOGLE_include_directive : require
// Makes a step of a coedge into a capsule for sketch.frag.

#include "bezier.glsl"
#include "use.glsl"
#include "projection.glsl"
#include "placing.glsl"
#include "coedge.glsl"

uniform vec2 half_viewport;
uniform float radius;  // in pixels
uniform float magnification;  // the target's pixels along one of the picture's
uniform vec3 line_ink;
uniform vec2 lifts;  // the least and the most, in pixels
#ifdef SECTION
uniform vec4 section_plane;
#endif

out vec4 shape;
out vec4 ink;

// A face that is seen edge on counts as facing the eye.
const float least_facing = -0.02;
// Along the line of sight, a curved face's triangles may lie this many gaps before it.
const float depth_gaps = 5.0;
// In the target's pixels: how far a strip reaches past the line's radius. The soft border takes half a pixel, and the
// rest covers most samples of the pixels in it.
const float fringe = 0.7;

// On a solid, an outer edge shows if either face does, and an inner one only if both do. The normals point out.
bool can_show(vec3 point, vec3 own, vec3 other, vec3 inward) {
  vec3 sight = sight_from(point);
  bvec2 fronts = greaterThan(vec2(dot(own, sight), dot(other, sight)), vec2(least_facing));
  return dot(inward, other) > 0.0 ? all(fronts) : any(fronts);
}

// How steeply a face comes towards the eye as it leaves the edge, or 0 if it does not lie on the side of `across`.
float rise_of(vec3 normal, vec3 inward, vec3 across, vec3 sight) {
  float facing = dot(normal, sight);
  return dot(inward, across) > 0.0 ? max(-dot(normal, across) * facing, 0.0) / max(facing * facing, 1e-6) : 0.0;
}

void main() {
  uvec4 first = step_texel(0);
  vec3 start = point_in(first), onward = vector_in(step_texel(1)), inward = vector_in(step_texel(2));
  vec3 stop = start + onward;
  vec3 others[2] = vec3[](direction_in(step_texel(3)), direction_in(step_texel(4)));
  vec3 normals[2] = vec3[](direction_in(step_texel(5)), direction_in(step_texel(6)));
  bool shows = !hides_backs || can_show(start, outward * normals[0], outward * others[0], inward) ||
               can_show(stop, outward * normals[1], outward * others[1], inward);

  // Each side is lifted only as far as its own faces would cover it, or the line would show through a thin wall.
  vec3 sight = sight_from(is_at_stop() ? stop : start);
  vec3 own = is_at_stop() ? normals[1] : normals[0], other = is_at_stop() ? others[1] : others[0];
  bool is_mirrored = dot(cross(camera_right, camera_up), camera_back) < 0.0;
  vec3 across = unit_or_zero(cross(sight, onward)) * (is_second_of_pair() != is_mirrored ? 1.0 : -1.0);
  vec3 other_inward = cross(onward, other) * sign(dot(cross(own, onward), inward));
  float slope = max(rise_of(own, inward, across, sight), rise_of(other, other_inward, across, sight));
  // An end reaches on just far enough to close a corner, and less on a line that runs towards the eye.
  float steepness = abs(dot(onward, sight)) / max(length(cross(sight, onward)), 1e-30);
  float end_reach = min(radius, lifts.x / max(steepness, 1e-6));
  bool is_between_flats = (first.w & (on_flat_face | beside_flat_face)) == (on_flat_face | beside_flat_face);
  float lift = (radius + 1.0) * slope + end_reach * steepness + (is_between_flats ? 0.0 : depth_gaps * gap);
  lift = clamp(lift, lifts.x, lifts.y);
#ifdef SECTION
  vec2 heights = vec2(dot(section_plane, vec4(start, 1.0)), dot(section_plane, vec4(stop, 1.0)));
  vec3 crossing = mix(start, stop, heights.x / (heights.x - heights.y));
  shows = shows && min(heights.x, heights.y) <= 0.0;
  if (heights.x > 0.0) start = crossing;
  if (heights.y > 0.0) stop = crossing;
#endif
  vec4 from = to_clip(start, lift), to = to_clip(stop, lift);
  vec2 chord = (to.xy / to.w - from.xy / from.w) * half_viewport;
  float span = length(chord);
  vec2 heading = span > 1e-6 ? chord / span : vec2(1.0, 0.0);
  vec2 local = vec2(end_reach, radius + fringe / magnification) * vec2(is_at_stop() ? 1.0 : -1.0, is_second_of_pair() ? 1.0 : -1.0);
  vec4 end = is_at_stop() ? to : from;
  vec2 offset = local.x * heading + local.y * vec2(-heading.y, heading.x);
  // A step that reaches behind the eye is far shorter than anything that shows.
  gl_Position = shows && min(from.w, to.w) > 0.0 ? vec4(end.xyz / end.w + vec3(offset / half_viewport, 0.0), 1.0) : nowhere;
  shape = vec4(local.x + (is_at_stop() ? span : 0.0), local.y, span, radius);
  ink = vec4(line_ink, use_edge_opacity());
}
