#version 410 core
#extension GL_GOOGLE_include_directive : require
// Widens a step of a coedge into a skirt that faces the eye, with all that the surfaces' fragment shaders read.

#ifndef SKIRT
#define SKIRT
#endif

#include "bezier.glsl"
#include "layers.glsl"
#include "piece.glsl"
#include "use.glsl"
#include "marks.glsl"
#include "projection.glsl"
#include "placing.glsl"
#include "coedge.glsl"
#include "paint.glsl"

uniform bool shares_skirts;  // a step may then draw the skirt of the face across its edge too
uniform bool has_fitted_polygons;

out vec3 position;
// A skirt is about a pixel wide, so it has far fewer vertices than the blocks of pixels that it touches.
centroid out vec4 skirt_paint;
out vec2 uv;
flat out uint color;
flat out uint record;
flat out uint flags;

// These are shares of the gap. A step is within the first of its coedge, and its skirt reaches past it by the second so as
// to overlap its neighbour's. One that is seen from the back lies the third further off, so that where solids touch, the
// outside wins. So does one on a smooth edge, where it would show as a line through a highlight.
uniform float trace_share;
const float overlap_share = 0.5, sunk_share = 2.0;
uniform float snapping_pixels;
// Seen at a smaller cosine than this, a face's triangles may lie on either side of its coedge. Once it is edge on, it
// is not even known which side the face is on.
const float grazing_cosine = 0.25;
const float smooth_cosine = 0.99;  // between the normals of two faces

// Where one face turns its back and the other its front, both lie on one side of the edge and no crack can open. Nor
// does one show on the far side of a solid. But a fitted polygon beyond a very thin back may be a whole gap away.
bool is_out_of_sight(vec3 point, vec3 own, vec3 other, bool is_alone) {
  vec3 sight = sight_from(point);
  vec2 facing = vec2(dot(own, sight), dot(other, sight)) * (outward < 0.0 ? -1.0 : 1.0);
  bool is_behind_other = facing.x < 0.0 && facing.y > 0.0 && !(is_alone && has_fitted_polygons);
  return is_behind_other || hides_backs && max(facing.x, facing.y) < -grazing_cosine;
}

// What one face needs of a step.
struct Need {
  vec2 reach;     // in pixels, into the face and away from it; 0 if it needs no skirt
  float facing;   // the cosine between its normal and the line of sight, or 0 if that changes its sign
  vec3 normal;    // at this vertex's end
};

Need need_of(vec3 start, vec3 chord, vec3 own[2], vec3 others[2], bool is_alone) {
  vec3 sight = sight_from(start + 0.5 * chord);
  vec2 cosines = vec2(dot(own[0], sight), dot(own[1], sight));
  float cosine = cosines.x * cosines.y < 0.0 ? 0.0 : min(abs(cosines.x), abs(cosines.y));
  // A flat face has no skirt of its own, so its neighbour's reaches further.
  float outer = (cosine < grazing_cosine || is_alone ? 1.0 - trace_share : overlap_share) * gap;
  // Into its face it covers the gap, its own error, and snapping.
  float inner = cosine < edge_on_cosine ? outer : (1.0 + trace_share) * gap + snapping_pixels;
  bool is_hidden =
      is_out_of_sight(start, own[0], others[0], is_alone) && is_out_of_sight(start + chord, own[1], others[1], is_alone);
  return Need(is_hidden ? vec2(0.0) : vec2(inner, outer), sign(cosines.x) * cosine, is_at_stop() ? own[1] : own[0]);
}

// One skirt that covers what each of the two would. Each of its sides is shaded like the face that lies there.
Need joined(Need own, Need other) {
  bool is_across = own.facing * other.facing >= 0.0;
  vec2 reach = abs(own.facing) < edge_on_cosine ? other.reach.xx : is_across ? other.reach.yx : other.reach;
  bool takes_other = own.reach.x == 0.0 || (is_second_of_pair() && is_across && other.reach.x > 0.0);
  return Need(max(own.reach, reach), own.facing, takes_other ? other.normal : own.normal);
}

vec3 skirt_corner(vec3 start, vec3 chord, vec3 inward, Need need, bool is_smooth) {
  vec3 sight = sight_from(start + 0.5 * chord);
  // Across the chord on screen, and towards the face unless that is seen edge on.
  vec3 across = unit_or_zero(cross(sight, chord));
  across = dot(across, inward) < 0.0 ? -across : across;
  vec3 onward = unit_or_zero(chord - dot(chord, sight) * sight) * (is_at_stop() ? 1.0 : -1.0);
  vec3 point = is_at_stop() ? start + chord : start;
  float sunk = dot(need.normal, sight) * (outward < 0.0 ? -1.0 : 1.0) < 0.0 || is_smooth ? sunk_share : 0.0;
  vec3 shift = gap * (overlap_share * onward - sunk * sight_from(point));
  return point + pixel_size_at(point) * (shift + (is_second_of_pair() ? -need.reach.y : need.reach.x) * across);
}

// Where a solid's face has turned away, its skirt must not be lit as its inside would be.
vec3 turned_to_front(vec3 normal, vec3 other, vec3 point) {
  vec3 sight = outward * sight_from(point);
  if (dot(normal, sight) < 0.0 && dot(other, sight) > 0.0) return other;
  return hides_backs ? normal + max(edge_on_cosine - dot(normal, sight), 0.0) * sight : normal;
}

void main() {
  uvec4 a = step_texel(0), b = step_texel(1), c = step_texel(2), d = step_texel(3), e = step_texel(4);
  vec3 normals[2] = vec3[](direction_in(step_texel(5)), direction_in(step_texel(6)));
  vec3 others[2] = vec3[](direction_in(d), direction_in(e));
  vec4 uvs = uintBitsToFloat(step_texel(7));
  vec3 start = point_in(a), chord = vector_in(b);
  Need need = need_of(start, chord, normals, others, (a.w & beside_flat_face) != 0u);
  if (shares_skirts && (a.w & for_both_faces) != 0u) need = joined(need, need_of(start, chord, others, normals, false));
  bool is_smooth = min(dot(normals[0], others[0]), dot(normals[1], others[1])) > smooth_cosine;
  bool is_needed = need.reach.x > 0.0;
  position = a.w != for_bridge ? skirt_corner(start, chord, vector_in(c), need, is_smooth)
                               : point_in(is_at_stop() ? (is_second_of_pair() ? d : c) : (is_second_of_pair() ? b : a));
  uv = is_at_stop() ? uvs.zw : uvs.xy;
  record = c.w;
  flags = d.w;
  color = e.w;
  apply_marks(b.w, flags, color);
  skirt_paint = painted(position, turned_to_front(need.normal, is_at_stop() ? others[1] : others[0], position), color);
  bool shows = (is_needed || a.w == for_bridge) && is_in_layers(flags);
  gl_Position = shows ? to_clip(position, surface_lift(position, need.normal, 0u)) : nowhere;
}
