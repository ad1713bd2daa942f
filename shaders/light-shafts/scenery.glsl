// What the scene's passes share. Lengths are in frame widths, from the sun's place in the landscape.
#include "camera.glsl"

vec2 landscape_origin() { return param.light * fx.resolution - heading() * focal_length() * fx.resolution.x; }

// How far the nearest trees have moved.
float passed() { return .03 * swing(integral.speed, per_loop.speed); }

vec3 mist() { return mix(param.sky_color, param.horizon_color, .42); }

// The share of a pixel that lies within an edge, from its distance inside it.
float covered(float inside) { return clamp(inside * fx.resolution.x + .5, 0., 1.); }

// A cheap wave from -1 to 1 with a period of 1.
float wave(float x) {
  float ramp = abs(2. * fract(x) - 1.);
  return ramp * ramp * (6. - 4. * ramp) - 1.;
}
