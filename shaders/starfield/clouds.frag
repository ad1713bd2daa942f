// Distant clouds around the vanishing point: their density in red, and their wisps in green.
#include <starfx/noise.glsl>

vec4 shade(vec2 pixel) {
  vec2 p = pixel / fx.size * 2. - 1.;
  uint key = hash(uint(fx.seed));
  vec2 swirl = vec2(fractal_noise(2. * p, key + 10u, 4, .5), fractal_noise(2. * p, key + 20u, 4, .5));
  float billows = fractal_noise(2.6 * p + .7 * swirl, key, 6, .58);
  float wisps = fractal_noise(3.4 * p - .9 * swirl, key + 30u, 6, .6);

  // They gather in a slanted band, like the Milky Way, and glow in the middle.
  float off_band = dot(p, vec2(-.38, .92)) + .22 * swirl.x;
  float band = exp(-9. * off_band * off_band) * exp(-1.1 * dot(p, p)), core = exp(-7. * dot(p, p));
  float density = (.62 * band + .1) * smoothstep(-.7, .6, billows) + .38 * core;
  return vec4(density, band * band * smoothstep(-.2, .6, wisps) * (1. - .6 * core), 0, 0);
}
