#include <starfx/motion.glsl>

vec2 vanishing_point() { return param.center * fx.resolution; }

float roll() { return radians(swing(integral.spin, per_loop.spin)); }
