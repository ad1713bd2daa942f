// The stars over their background. Alpha marks the stars, as a mask for post effects.
#include <starfx/color.glsl>
#include "camera.glsl"

vec4 shade(vec2 pixel) {
  if (fx.transparent) return light_as_layer(stars.rgb);
  vec3 sky = param.background;
  if (param.haze > 0.) {
    vec2 offset = (pixel - vanishing_point()) / length(fx.resolution);
    if (fx.animated || param.spin != 0.) offset = turned(offset, -roll());
    vec2 cloud = textureLod(clouds, offset + .5, 0.).rg;
    sky += param.haze * (cloud.r * param.haze_color + cloud.g * param.haze_accent);
  }
  return vec4(sky + stars.rgb, min(brightest(stars.rgb), 1.));
}
