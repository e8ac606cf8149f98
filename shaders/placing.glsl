// Moves a part's points to where its use stands, and keeps faces that touch apart in depth. It needs projection.glsl.

uniform float pixel_at_unit_depth;
uniform float closest;      // the least depth that is drawn
uniform float back_depth;   // in pixels: how far the back of a solid is drawn behind its place
uniform float outward;      // 1 if the normal points out of a solid, -1 if into one, or else 0

const float rank_pixels = 0.01;  // far above rounding, and far below what shows
const float edge_on_cosine = 0.05;  // between a face's normal and the line of sight

// Precise, so that both sides of an edge still agree to the bit.
vec3 placed_point(vec3 p, mat3x4 rows) { return vec3(apply_row(rows[0], p), apply_row(rows[1], p), apply_row(rows[2], p)); }
vec3 placed_vector(vec3 v, mat3x4 rows) { return v * mat3(rows); }
vec3 placed_direction(vec3 v, mat3x4 rows) { return v * mat3(rows) / length(rows[0].xyz); }

vec3 eye_from(vec3 point) { return (eye - point) + eye_remainder; }
vec3 way_to_eye(vec3 point) { return perspective > 0.5 ? eye_from(point) : camera_back; }

float pixel_size_at(vec3 point) {
  return pixel_at_unit_depth * (perspective > 0.5 ? max(dot(eye_from(point), camera_back), closest) : 1.0);
}

// Where two solids touch, the front of one then shows and not the back of the other.
float surface_lift(vec3 point, vec3 normal, uint rank) {
  return rank_pixels * float(rank) - (outward * dot(normal, way_to_eye(point)) < 0.0 ? back_depth : 0.0);
}
