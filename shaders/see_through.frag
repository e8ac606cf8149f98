#version 410 core
// Lays the see-through surfaces over the picture. The nearest one at a pixel is exact, and so is a second. Any more
// behind the nearest are mixed by their opacities, whatever their order.

out vec4 pixel;

// Each pair is what surface.frag gives with SEE_THROUGH: summed over all surfaces, and for the nearest.
uniform sampler2D all_colors, all_depths, nearest_color, nearest_depth;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec2 depths = texelFetch(all_depths, at, 0).rg;
#ifdef MARK
  if (depths.y < 0.5) discard;
  pixel = vec4(0.0);
#else
  vec4 nearest = texelFetch(nearest_color, at, 0);
  vec4 rest = max(texelFetch(all_colors, at, 0) - nearest, 0.0);
  float rest_opacity = 1.0 - exp(-max(depths.x - texelFetch(nearest_depth, at, 0).r, 0.0));
  vec3 rest_color = min(rest.rgb / max(rest.a, 1e-4), 1.0);
  pixel = nearest + (1.0 - nearest.a) * rest_opacity * vec4(rest_color, 1.0);
#endif
}
