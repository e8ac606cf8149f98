#version 410 core
#extension GL_GOOGLE_include_directive : require
// Widens a step of a coedge into a skirt that faces the eye, with all that the surfaces' fragment shaders read.

#include "bezier.glsl"
#include "layers.glsl"
#include "piece.glsl"
#include "use.glsl"
#include "marks.glsl"
#include "projection.glsl"
#include "placing.glsl"
#include "coedge.glsl"

uniform float pixel_at_unit_depth;
uniform float closest;

out vec3 position;
centroid out vec3 normal;
out vec2 uv;
flat out uint color;
flat out uint record;
flat out uint flags;

// These are shares of the gap. A step is within the first of its coedge, and its skirt reaches past it by the second so as
// to overlap its neighbour's. One that is seen from the back lies the third further off, so that where solids touch, the
// outside wins.
uniform float trace_share;
const float overlap_share = 0.5, sunk_share = 2.0;
uniform float snapping_pixels;
// Seen at a smaller cosine than the first, a face's triangles may lie on either side of its coedge. Below the second, it
// is not even known which side the face is on.
const float grazing_cosine = 0.25, edge_on_cosine = 0.05;

// Where one face turns its back and the other its front, both lie on one side of the edge and no crack can open. Nor
// does one show on the far side of a solid.
bool is_out_of_sight(vec3 point, vec3 own, vec3 other) {
  vec3 sight = sight_from(point);
  vec2 facing = vec2(dot(own, sight), dot(other, sight)) * (outward < 0.0 ? -1.0 : 1.0);
  return facing.x < 0.0 && facing.y > 0.0 || hides_backs && max(facing.x, facing.y) < -grazing_cosine;
}

vec3 skirt_corner(vec3 start, vec3 chord, vec3 inward, vec3 normals[2], bool is_alone) {
  vec3 sight = sight_from(start + 0.5 * chord);
  vec2 facing = vec2(dot(normals[0], sight), dot(normals[1], sight));
  float cosine = facing.x * facing.y < 0.0 ? 0.0 : min(abs(facing.x), abs(facing.y));
  // Across the chord on screen, and towards the face unless that is seen edge on.
  vec3 across = unit_or_zero(cross(sight, chord));
  across = dot(across, inward) < 0.0 ? -across : across;
  // A flat face has no skirt of its own, so its neighbour's reaches further.
  float outer = (cosine < grazing_cosine || is_alone ? 1.0 - trace_share : overlap_share) * gap;
  // Into its face it covers the gap, its own error, and snapping.
  float inner = cosine < edge_on_cosine ? outer : (1.0 + trace_share) * gap + snapping_pixels;
  vec3 onward = unit_or_zero(chord - dot(chord, sight) * sight) * (is_at_stop() ? 1.0 : -1.0);
  vec3 point = is_at_stop() ? start + chord : start;
  float sunk = (is_at_stop() ? facing.y : facing.x) * (outward < 0.0 ? -1.0 : 1.0) < 0.0 ? sunk_share : 0.0;
  float pixel = pixel_at_unit_depth * (perspective > 0.5 ? max(dot(eye_from(point), camera_back), closest) : 1.0);
  vec3 shift = gap * (overlap_share * onward - sunk * sight_from(point));
  return point + pixel * (shift + (is_second_of_pair() ? -outer : inner) * across);
}

void main() {
  uvec4 a = step_texel(0), b = step_texel(1), c = step_texel(2), d = step_texel(3), e = step_texel(4);
  vec3 normals[2] = vec3[](direction_in(step_texel(5)), direction_in(step_texel(6)));
  vec4 uvs = uintBitsToFloat(step_texel(7));
  vec3 start = point_in(a), chord = vector_in(b);
  bool is_needed = (a.w & for_skirt) != 0u && !(is_out_of_sight(start, normals[0], direction_in(d)) &&
                                                is_out_of_sight(start + chord, normals[1], direction_in(e)));
  position = a.w != for_bridge ? skirt_corner(start, chord, vector_in(c), normals, (a.w & beside_flat_face) != 0u)
                               : point_in(is_at_stop() ? (is_second_of_pair() ? d : c) : (is_second_of_pair() ? b : a));
  normal = is_at_stop() ? normals[1] : normals[0];
  uv = is_at_stop() ? uvs.zw : uvs.xy;
  record = c.w;
  flags = d.w;
  color = e.w;
  apply_marks(b.w, flags, color);
  gl_Position = (is_needed || a.w == for_bridge) && is_in_layers(flags) ? to_clip(position, surface_lift(position, normal, 0u))
                                                                        : nowhere;
}
