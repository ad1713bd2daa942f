// The small picture at the frame's size. Alpha marks the light, as a mask for post effects.
#include <starfx/color.glsl>

vec4 shade(vec2 pixel) {
  // The samples have already been spread over the volume's pixels, so this keeps to the centre of its own.
  vec2 uv = (floor(pixel) + .5) * (1. / fx.resolution);
  vec3 light = param.persistence > 0. ? textureLod(blend, uv, 0.).rgb : textureLod(volume, uv, 0.).rgb;
  light = max(light - param.black_level, 0.);
  return fx.transparent ? light_as_layer(light) : vec4(light, min(brightest(light), 1.));
}
