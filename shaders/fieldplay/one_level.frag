// What a step takes off the trails.
vec4 shade(vec2 pixel) { return vec4(1. / 255.); }
