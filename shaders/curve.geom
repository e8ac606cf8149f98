#version 410 core
// Widens each line to a quad of even width on screen, since core OpenGL has no wide lines.

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

flat in uint color[];

noperspective out vec2 local;  // pixels along and across the line
flat out float span;
flat out vec4 ink;

uniform vec2 half_viewport;
uniform float radius;
uniform vec4 outline;  // with an alpha of 1, only selected curves are drawn, in this colour

void main() {
  vec4 own = unpackUnorm4x8(color[0]);
  if (outline.a > 0.5 && own.a > 0.5) return;
  vec4 a = gl_in[0].gl_Position, b = gl_in[1].gl_Position;
  float depth_a = a.z + a.w, depth_b = b.z + b.w;  // beyond the near plane
  if (max(depth_a, depth_b) <= 0.0) return;
  vec4 crossing = mix(a, b, depth_a / (depth_a - depth_b));
  if (depth_a < 0.0) a = crossing;
  if (depth_b < 0.0) b = crossing;
  vec2 line = (b.xy / b.w - a.xy / a.w) * half_viewport;
  vec2 heading = length(line) > 1e-4 ? normalize(line) : vec2(1.0, 0.0);
  for (int i = 0; i < 4; ++i) {
    vec2 corner = radius * vec2(i < 2 ? -1.0 : 1.0, (i & 1) == 0 ? -1.0 : 1.0);
    vec4 end = i < 2 ? a : b;
    vec2 offset = (corner.x * heading + corner.y * vec2(-heading.y, heading.x)) / half_viewport;
    gl_Position = vec4(end.xyz / end.w + vec3(offset, 0.0), 1.0);
    span = length(line);
    local = corner + vec2(i < 2 ? 0.0 : span, 0.0);
    ink = outline.a > 0.5 ? outline : vec4(own.rgb, 1.0);
    EmitVertex();
  }
}
