// The field's speed at random points of the first view, where the particles begin.
#include <starfx/random.glsl>
#include "view.glsl"

vec2 get_velocity(vec2 p);

vec4 shade(vec2 pixel) {
  uint randomness = hash(uint(pixel.x), uint(pixel.y));
  return vec4(length(get_velocity(point_of_view(vec2(random(randomness), random(randomness))))));
}

#include "field.glsl"
