// For --alpha: the stars' light, ready to be laid over something else.
#include <starfx/color.glsl>

vec4 shade(vec2 pixel) { return light_as_layer(sky.rgb); }
