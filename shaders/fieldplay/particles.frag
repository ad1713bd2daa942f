// One texel a particle: where it is in xy, and where it was a step ago in zw.
#include <starfx/random.glsl>
#include "view.glsl"

vec2 get_velocity(vec2 p);

// Chance alone would let a particle live for ever, and a frame would then depend on the whole past. So each also
// respawns on a timetable of its own, every three to six mean lives. The period is a power of two, so that the
// timetables agree when `respawn` changes. effect.toml's `memory` must not be less.
bool respawns(uint particle, inout uint randomness) {
  if (param.respawn < .0005 && fx.loop_steps == 0) return random(randomness) < param.respawn;
  uint period = 1u;
  while (float(period) * param.respawn < 3. && period < 1u << 30) period *= 2u;
  if (fx.loop_steps > 0) period = min(period, uint(fx.loop_steps));
  bool is_due = (uint(fx.step) + (hash(particle) >> 2)) % period == 0u;
  // The chance at the other steps is lowered, so that the rate over all of them is still `respawn`.
  return is_due || random(randomness) * float(period - 1u) < param.respawn * float(period) - 1.;
}

vec2 runge_kutta_step(vec2 p, float h) {
  vec2 k1 = get_velocity(p);
  vec2 k2 = get_velocity(p + .5 * h * k1);
  vec2 k3 = get_velocity(p + .5 * h * k2);
  vec2 k4 = get_velocity(p + h * k3);
  return p + h / 6. * (k1 + 2. * k2 + 2. * k3 + k4);
}

vec4 shade(vec2 pixel) {
  uint particle = hash(uint(fx.seed), uint(pixel.y) * 1024u + uint(pixel.x));
  uint randomness = hash(particle, uint(fx.step));
  vec2 birthplace = point_of_view(vec2(random(randomness), random(randomness)));
  bool is_new = any(greaterThanEqual(ivec2(pixel), textureSize(particles, 0)));
  vec4 state = is_new ? vec4(0) : texelFetch(particles, ivec2(pixel), 0);
  vec2 p = state == vec4(0) || respawns(particle, randomness) ? birthplace : state.xy;
  return vec4(runge_kutta_step(p, param.time_step), p);
}

#include "field.glsl"
