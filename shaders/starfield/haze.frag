// The background and its clouds, turned with the camera.
#include "geometry.glsl"

vec4 shade(vec2 pixel) {
  if (fx.transparent) return vec4(0);
  vec2 offset = turned(pixel / fx.size * fx.resolution - vanishing_point(), -roll()) / length(fx.resolution);
  vec2 cloud = textureLod(clouds, offset + .5, 0.).rg;
  return vec4(param.background + param.haze * (cloud.r * param.haze_color + cloud.g * param.haze_accent), 0);
}
