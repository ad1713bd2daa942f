// A low sun behind hills and passing firs. Alpha is 1 for the sun and for what hides it, and 0 for the open sky.
// Lengths are in frame widths, from the sun's place in the landscape.
#include <starfx/random.glsl>
#include "camera.glsl"

// A cheap wave from -1 to 1 with a period of 1.
float wave(float x) {
  float ramp = abs(2. * fract(x) - 1.);
  return 2. * ramp * ramp * (3. - 2. * ramp) - 1.;
}

float covered(float inside) { return clamp(inside * fx.resolution.x + .5, 0., 1.); }

float hills(vec2 p, float height) {
  return covered(height + .016 * wave(1.3 * p.x) + .007 * wave(3.7 * p.x + .3) + .002 * wave(11.3 * p.x) - p.y);
}

// A row of firs, one to a cell, each a cone of drooping boughs with needles along them.
float firs(vec2 p, float spacing, float ground, float tallest, uint row) {
  float cell = floor(p.x / spacing);
  vec4 chance = vec4(uvec4(hash(uint(int(cell)) + hash(row, uint(fx.seed)))) >> uvec4(0, 8, 16, 24) & 255u) / 255.;
  float size = mix(.62, 1., chance.x), height = tallest * size;
  float side = p.x - spacing * (cell + .5 + (chance.y - .5) * (1. - size)), out_by = abs(side) / height;
  float down = (ground + height - p.y) / height;

  float tier = (down - .42 * out_by + 1.1 * out_by * out_by) * 15. + chance.z * 9. + (side > 0. ? .4 : 0.);
  float needles = abs(fract(out_by * 70. + tier * 1.7) - .5), within = fract(tier + .3 * needles);
  float bough = min(within / .62, (1. - within) / .38) * (.8 + .2 * wave(floor(tier + .3 * needles) * .37 + chance.y));
  float cone = .5 * spacing / tallest * min(down, 1.);
  float reach = max(cone * 1.0 * smoothstep(.12, .9, bough) * step(down, .9), .011 * down);
  float tree = covered((reach - out_by) * height) * step(0., down) * step(chance.w, param.trees - .001);
  return max(tree, covered(ground + .006 * wave(2.3 * p.x) - p.y));
}

vec4 shade(vec2 pixel) {
  vec2 from_sun = (pixel - light_on_screen() * fx.resolution) / fx.resolution.x;
  vec2 p = (pixel - param.light * fx.resolution) / fx.resolution.x + heading() * focal_length();
  float passed = .03 * swing(integral.speed, per_loop.speed);

  float away = length(from_sun) / param.sun_size;
  float disc = covered((1. - away) * param.sun_size), glow = 1. / (1. + .055 * away * away);
  float low = clamp(.5 - 2.1 * p.y, 0., 1.);
  vec3 sky = mix(param.sky_color, param.horizon_color, low * low);
  vec3 color = mix(mix(sky, param.sun_color, glow), vec3(1, .98, .9), max(disc, .55 * glow * glow * glow));
  float alpha = max(disc, glow);
  if (fx.transparent) color = mix(param.sun_color, vec3(1, .98, .9), disc);

  vec3 mist = mix(param.sky_color, param.horizon_color, .42);
  vec4 layers = vec4(hills(p + vec2(.05 * passed, 0), -.1), firs(p + vec2(.2 * passed, 0), .034, -.19, .085, 1u),
                     firs(p + vec2(.5 * passed + .03, 0), .125, -.245, .33, 2u), firs(p + vec2(passed + .21, 0), .29, -.33, .72, 3u));
  vec4 shades = vec4(.72, .42, .2, .06);
  for (int i = 0; i < 4; i++) {
    color = mix(color, mist * shades[i], layers[i]);
    alpha = mix(alpha, 1., layers[i]);
  }
  return vec4(color, alpha);
}
