// One texel a particle: its colour.
#include <starfx/color.glsl>
#include <starfx/random.glsl>
#include "view.glsl"

vec2 get_velocity(vec2 p);
vec4 get_color(vec2 p);

vec4 shade(vec2 pixel) {
  vec2 p = texelFetch(particles, ivec2(pixel), 0).xy;
  if (param.color_mode == color_mode_custom) return get_color(p);
  vec2 velocity = get_velocity(p), range = texelFetch(speed_range, ivec2(0), 0).xy;
  float speed = (length(velocity) - range.x) / max(range.y - range.x, 1e-4 * range.y + 1e-20);
  float hue =
      param.color_mode == color_mode_speed ? .05 + .5 * (1. - speed) : atan(velocity.y, velocity.x) / tau + .5;
  return vec4(hsv_to_rgb(vec3(hue, .9, 1)), 1);
}

#include "field.glsl"
#include <color_function>
