#version 410 core
// Ambient occlusion from pictures of depths and normals: how much of the sky above each pixel nearby surfaces hide. Neighbouring
// pixels look in different directions, and SMOOTH then averages a block of them.

in vec2 place;

out float light;

uniform sampler2D depths;
uniform sampler2D normals;  // as the mode of that name draws them
uniform sampler2D grainy;
uniform vec3 camera_right;
uniform vec3 camera_up;
uniform vec3 camera_back;
// Lengths are in units of the distance over which surfaces shade each other.
uniform vec2 planes;     // near and far
uniform vec2 view_size;  // at a depth of 1 in perspective
uniform bool perspective;

float stored_at(ivec2 texel) { return texelFetch(depths, clamp(texel, ivec2(0), textureSize(depths, 0) - 1), 0).r; }

// An orthographic view counts from its near plane, which keeps the numbers small.
float depth_of(float stored) {
  float span = stored * (planes.y - planes.x);
  return perspective ? planes.x * planes.y / (planes.y - span) : span;
}

vec3 point_at(ivec2 texel, float stored) {
  vec2 across = ((vec2(texel) + 0.5) / vec2(textureSize(depths, 0)) - 0.5) * view_size;
  float depth = depth_of(stored);
  return vec3(perspective ? across * depth : across, depth);
}

#ifdef SMOOTH

float stored_for(float depth) {
  return (perspective ? planes.y - planes.x * planes.y / max(depth, planes.x) : depth) / (planes.y - planes.x);
}

float light_at(ivec2 texel, float stored) {
  const float kinship = 0.25;  // neighbours further off than this in depth belong to another surface
  float depth = depth_of(stored);
  vec2 kin = vec2(stored_for(depth - kinship), min(stored_for(depth + kinship), 0.99999994));
  kin = vec2(min(kin.x, stored), max(kin.y, stored));  // whatever the rounding, a texel is its own kin
  vec4 sums = vec4(0.0), counts = vec4(0.0);
  for (int k = 0; k < 4; ++k) {
    vec2 between_four = vec2(texel + ivec2(k & 1, k >> 1) * 2 - 1) / vec2(textureSize(depths, 0));
    vec4 there = textureGather(depths, between_four);
    vec4 is_kin = step(kin.x, there) * step(there, vec4(kin.y));
    sums += is_kin * textureGather(grainy, between_four);
    counts += is_kin;
  }
  return dot(sums, vec4(1.0)) / dot(counts, vec4(1.0));
}

#else

// The surface's own, and not that of its triangles, which would show as facets.
vec3 normal_at(ivec2 texel, vec3 here) {
  vec3 n = 2.0 * texelFetch(normals, texel, 0).xyz - 1.0;
  n = normalize(vec3(dot(n, camera_right), dot(n, camera_up), -dot(n, camera_back)));
  return dot(n, perspective ? here : vec3(0.0, 0.0, 1.0)) > 0.0 ? -n : n;
}

float light_at(ivec2 texel, float stored) {
  const int block = 4;  // the side of the square that SMOOTH averages
  const int taps = 14;
  const float golden_angle = 2.3999632;
  const float least_sine = 0.12;  // of a horizon that counts: the triangles of a smooth hollow stay below it
  const float strength = 1.7;
  const float darkest = 0.4;
  const float widest = 0.2;  // as a share of the picture's height

  vec3 here = point_at(texel, stored);
  vec3 normal = normal_at(texel, here);
  float height = float(textureSize(depths, 0).y);
  float reach = height * min(1.0 / (view_size.y * (perspective ? here.z : 1.0)), widest);
  float noise = 4.0 * (depth_of(stored + 1.2e-7) - here.z);  // a few steps of the depth buffer
  // 7 is prime to 16, and scatters the block's numbers.
  float phase = float(7 * (texel.x % block + block * (texel.y % block)) % 16) / 16.0;

  float hidden = 0.0;
  for (int k = 0; k < taps; ++k) {
    float turn = golden_angle * float(k) + 6.2831853 * phase;
    float share = (float(k) + 0.3 + fract(3.0 * phase)) / float(taps);
    ivec2 other = texel + ivec2(round(share * reach * vec2(cos(turn), sin(turn))));
    float there = stored_at(other);
    vec3 way = point_at(other, there) - here;
    float far = max(length(way), 1e-9);
    bool is_known = there < 1.0 && other == clamp(other, ivec2(0), textureSize(depths, 0) - 1);
    if (is_known) hidden += max((dot(way, normal) - noise) / far - least_sine, 0.0) * smoothstep(0.0, 1.0, 1.8 - far);
  }
  return max(1.0 - strength * hidden / float(taps), darkest);
}

#endif

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  float stored = stored_at(texel);
  light = 1.0;
  if (stored < 1.0) light = light_at(texel, stored);
}
