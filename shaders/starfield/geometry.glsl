#include <starfx/motion.glsl>

// A Gaussian is cut off this many lengths from its centre, and lowered to be zero there.
const float gaussian_reach = 2.4;

vec2 vanishing_point() { return param.center * fx.resolution; }

float roll() { return radians(swing(integral.spin, per_loop.spin)); }

float half_ray_angle() { return .5 * tau / float(param.rays); }

// A cosine this wide gives nearly the same sum wherever the pixels fall on it.
float smoothed_width(float half_width) {
  return sqrt(half_width * half_width + 2.6 * param.smoothing * param.smoothing + 1e-6);
}
