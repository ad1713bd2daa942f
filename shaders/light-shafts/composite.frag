// Adds the shafts to the picture.
#include <starfx/color.glsl>

vec4 shade(vec2 pixel) {
  vec3 light = textureLod(shafts, pixel * (1. / fx.resolution), 0.).rgb;
  if (!fx.transparent) return vec4(picture.rgb + light, picture.a);
  float covered = clamp(picture.a, 0., 1.), alpha = min(covered + brightest(light), 1.);
  return vec4((picture.rgb * covered + light) / max(alpha, 1e-6), alpha);
}
