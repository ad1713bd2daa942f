#ifndef STARFX_NOISE
#define STARFX_NOISE
#include <starfx/random.glsl>

// Smooth noise from about -1 to 1, with features one unit apart.
float gradient_noise(vec2 p, uint key) {
  vec2 within = fract(p), weight = within * within * within * (within * (6. * within - 15.) + 10.);
  float sum = 0.;
  for (int i = 0; i < 4; i++) {
    ivec2 corner = ivec2(i & 1, i >> 1), cell = ivec2(floor(p)) + corner;
    uint bits = hash(key, uint(cell.x), uint(cell.y));
    vec2 slope = vec2(bits & 0xffffu, bits >> 16) / 32768. - 1., share = mix(1. - weight, weight, vec2(corner));
    sum += share.x * share.y * dot(slope, within - vec2(corner));
  }
  return 1.8 * sum;
}

// Octaves of it, each twice as fine and `roughness` times as strong.
float fractal_noise(vec2 p, uint key, int octaves, float roughness) {
  float sum = 0., strength = .5;
  // A start that the compiler cannot know keeps it from unrolling the loop, which would take longer than running
  // it.
  for (int i = int(fx.size.x < 0.); i < octaves; i++) {
    sum += strength * gradient_noise(p, key + uint(i));
    p = mat2(1.6, 1.2, -1.2, 1.6) * p + 17.3;
    strength *= roughness;
  }
  return sum;
}

#endif
