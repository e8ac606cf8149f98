// See-through pieces are drawn apart from opaque ones. marks.glsl puts how clear each is into its flags.

uniform int layers;  // 0 for all pieces, 1 for the opaque ones, 2 for the see-through ones

const int first_clearness_bit = 25;
const float clearness_steps = 127.0;

float opacity_of(uint flags) { return 1.0 - float(flags >> first_clearness_bit) / clearness_steps; }
bool is_in_layers(uint flags) { return layers == 0 || (flags >> first_clearness_bit != 0u) == (layers == 2); }
