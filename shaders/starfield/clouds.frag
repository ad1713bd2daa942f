// Distant clouds around the vanishing point: their density in red, and their wisps in green.
#include <starfx/noise.glsl>

vec4 shade(vec2 pixel) {
  vec2 p = pixel / fx.size * 2. - 1.;
  uint key = hash(uint(fx.seed));
  // The first two layers of noise swirl the other two.
  vec4 noise = vec4(0);
  for (int i = 0; i < 4; i++) {
    vec2 at = i < 2 ? 2. * p : i == 2 ? 2.6 * p + .7 * noise.xy : 3.4 * p - .9 * noise.xy;
    noise[i] = fractal_noise(at, key + 10u * uint(i + 1 & 3), i < 2 ? 3 : 6, i < 2 ? .5 : .6);
  }
  vec2 swirl = noise.xy;
  float billows = noise.w, wisps = noise.z;

  // They gather in a slanted band, like the Milky Way, and glow in the middle.
  float off_band = dot(p, vec2(-.38, .92)) + .22 * swirl.x;
  float band = exp(-9. * off_band * off_band) * exp(-1.1 * dot(p, p)), core = exp(-7. * dot(p, p));
  float density = (.62 * band + .1) * smoothstep(-.7, .6, billows) + .38 * core;
  return vec4(density, band * band * smoothstep(-.2, .6, wisps) * (1. - .6 * core), 0, 0);
}
