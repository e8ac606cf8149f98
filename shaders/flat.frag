#version 410 core
// One colour and no work, for silhouettes and for measuring the geometry alone.

out vec4 pixel;

#ifdef SECTION
in vec3 position;
uniform vec4 section_plane;
#endif

void main() {
#ifdef SECTION
  if (dot(section_plane, vec4(position, 1.0)) > 0.0) discard;
#endif
  pixel = vec4(1.0);
}
