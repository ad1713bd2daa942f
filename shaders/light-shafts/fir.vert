// Three rows of firs, the farthest first. Each row has a cell for each tree, and the nearer it is the faster it
// passes.
#include <starfx/random.glsl>
#include "scenery.glsl"

flat out vec4 fir_shape;  // its tip in pixels, then its height and half its width in frame widths
flat out vec2 fir_look;   // a random number, and how much mist lies before it

const ivec3 cells = ivec3(64, 20, 8);
const vec3 spacing = vec3(.02, .062, .2), tallest = vec3(.1, .47, .8), ground = vec3(-.2, -.32, -.42);
const vec3 pace = vec3(.18, .5, 1), mistiness = vec3(.4, .12, .02);

Point place(int index) {
  int row = index < cells.x ? 0 : index < cells.x + cells.y ? 1 : 2;
  index -= row == 0 ? 0 : row == 1 ? cells.x : cells.x + cells.y;
  vec2 origin = landscape_origin() / fx.resolution.x - vec2(pace[row] * passed(), 0);
  int cell = int(floor((.5 - origin.x) / spacing[row] + .5)) + index - cells[row] / 2;

  uint randomness = hash(uint(fx.seed), uint(row), uint(cell));
  float height = tallest[row] * mix(.66, 1., random(randomness)),
        half_width = height * mix(.15, .19, random(randomness));
  vec2 foot = origin + vec2(spacing[row] * (float(cell) + .2 + .6 * random(randomness)), ground[row]);
  vec2 tip = (foot + vec2(0, height)) * fx.resolution.x;
  fir_shape = vec4(tip, height, half_width);
  fir_look = vec2(random(randomness), mistiness[row]);

  float radius = random(randomness) < param.trees ? half_width * fx.resolution.x + 1. : 0.;
  return Point(foot * fx.resolution.x + vec2(0, radius), tip - vec2(0, radius), radius);
}
