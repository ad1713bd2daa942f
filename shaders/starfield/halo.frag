#include <starfx/color.glsl>

flat in vec3 halo_place;
flat in vec3 halo_light;

vec4 shade(vec2 pixel) {
  vec2 offset = (pixel - halo_place.xy) / halo_place.z;
  float x = min(dot(offset, offset), 1.);
  vec3 light = halo_light * (1. - x) * (1. - x) / (1. + 30. * x);
  return vec4(light, brightest(light));
}
