// The use of a part that an instance draws, as use_store.cpp lays it out.

layout(location = 2) in mat3x4 use_placement;  // the rows of a similarity
// Its colour, or 0 for the part's own. Then a byte each: 1 more than its clearness, or 0 for the part's own; what is
// outlined (nothing, the highlighted subpatches, or all); its depth rank; the opacity of its edges.
layout(location = 5) in uvec2 use_look;

uint use_clearness() { return use_look.y & 255u; }
uint use_outlines() { return use_look.y >> 8 & 255u; }
uint use_rank() { return use_look.y >> 16 & 255u; }
float use_edge_opacity() { return float(use_look.y >> 24) / 255.0; }
