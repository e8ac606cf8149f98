// Where the camera stands and how it is turned, in the coordinates that are drawn in.
#ifndef CAMERA_GLSL
#define CAMERA_GLSL

uniform vec3 eye;
uniform vec3 camera_right, camera_up, camera_back;
uniform float perspective;  // 1 or 0

#endif
