// The view at time zero.
#include "view.glsl"

vec4 shade(vec2 pixel) { return vec4(view(), 0); }
