#version 410 core
// One colour and no work, for measuring the geometry alone.

out vec4 pixel;

void main() { pixel = vec4(1.0); }
