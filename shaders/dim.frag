#version 410 core
// The factor by which ambient occlusion dims a surface.

in vec2 place;

out vec4 pixel;

uniform sampler2D light;

void main() { pixel = vec4(vec3(textureLod(light, place, 0.0).r), 1.0); }
