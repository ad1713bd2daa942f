// The haze at the frame's size, for the stars to be added to.
vec4 shade(vec2 pixel) { return textureLod(haze, pixel * (1. / fx.resolution), 0.); }
