flat in vec4 particle_color;

vec4 shade(vec2 pixel) { return particle_color; }
