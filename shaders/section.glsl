// Drops the pixels that a section cuts away.

#ifdef SECTION
uniform vec4 section_plane;
#endif

void apply_section(vec3 position) {
#ifdef SECTION
  if (dot(section_plane, vec4(position, 1.0)) > 0.0) discard;
#endif
}
