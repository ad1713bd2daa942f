// The user's field, with what Field Play offers it. Include this last: the user's macros then cannot reach our
// code.
#define PI 3.14159265358979

// Before time zero, the field holds still.
float frame = float(max(fx.step, 0) + 1);
vec4 cursor = param.cursor;

vec2 rotate(vec2 p, float angle) { return turned(p, -angle); }

float rand(vec2 p) { return float(hash(floatBitsToUint(p.x + 0.), floatBitsToUint(p.y + 0.)) >> 8) / 16777216.; }

// Simplex noise with the permutation polynomial and the 41 gradients of McEwan, Sheets, Gustavson and Richardson,
// so that fields built on it have the shapes that they have on the site.
float snoise(vec2 p) {
  const float skew = .366025403784, unskew = .211324865405;
  vec2 cell = floor(p + skew * (p.x + p.y)), offset = p - cell + unskew * (cell.x + cell.y);
  float sum = 0.;
  for (int i = 0; i < 3; i++) {
    vec2 corner = i != 1 ? vec2(i / 2) : offset.x > offset.y ? vec2(1, 0) : vec2(0, 1);
    ivec2 wrapped = ivec2(mod(cell, 289.) + corner);
    int row = (34 * wrapped.y + 1) * wrapped.y % 289 + wrapped.x;
    float along = float((34 * row + 1) * row % 289 % 41) / 20.5 - 1.;
    vec2 gradient = vec2(along - floor(along + .5), abs(along) - .5);
    vec2 reach = offset - corner + unskew * (corner.x + corner.y);
    float falloff = max(.5 - dot(reach, reach), 0.);
    falloff *= falloff;
    sum += falloff * falloff * (1.792842914 - .853734721 * dot(gradient, gradient)) * dot(gradient, reach);
  }
  return 130. * sum;
}

// Fields are GLSL ES 1.00, and may use any name that the site leaves free, ours included.
#undef fx
#undef param
#undef integral
#undef per_loop
#undef shade
#undef place
#undef Point
#define hash field_hash
#define random field_random
#define shuffle field_shuffle
#define tau field_tau
#define view field_view
#define swing field_swing
#define circuit field_circuit
#define turned field_turned
#define brightest field_brightest
#define particles field_particles
#include <starfx/harness/glsl_100.glsl>
#include <field>
