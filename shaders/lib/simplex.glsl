// Simplex noise with the permutation polynomial, the gradients and the constants of McEwan, Sheets, Gustavson and
// Richardson, "Efficient computational noise in GLSL", so that shaders built on theirs keep their shapes.
#ifndef STARFX_SIMPLEX
#define STARFX_SIMPLEX

float starfx_permuted(float x) {
  float value = (34. * x + 1.) * x;
  return value - 289. * floor((value + .5) / 289.);
}

// One corner's share. The linear factor is their estimate of 1 / length(gradient).
float starfx_corner(vec4 gradient, vec4 offset, float reach) {
  float falloff = max(reach - dot(offset, offset), 0.);
  falloff *= falloff;
  return falloff * falloff * (1.792842914 - .853734721 * dot(gradient, gradient)) * dot(gradient, offset);
}

// Gradients are 41 points around a diamond.
float starfx_simplex(vec2 p) {
  const float skew = .366025403784, unskew = .211324865405;
  vec2 cell = floor(p + skew * (p.x + p.y)), offset = p - cell + unskew * (cell.x + cell.y);
  float sum = 0.;
  for (int i = 0; i < 3; i++) {
    vec2 corner = i != 1                ? vec2(i / 2)
                  : offset.x > offset.y ? vec2(1, 0)
                                        : vec2(0, 1),
         key = mod(cell, 289.) + corner;
    float along = 2. * fract(starfx_permuted(starfx_permuted(key.y) + key.x) * .024390243902439) - 1.;
    sum += starfx_corner(vec4(along - floor(along + .5), abs(along) - .5, 0, 0),
                         vec4(offset - corner + unskew * (corner.x + corner.y), 0, 0), .5);
  }
  return 130. * sum;
}

// Gradients are a 7 x 7 grid folded onto an octahedron.
float starfx_simplex(vec3 p) {
  vec3 cell = floor(p + dot(p, vec3(1. / 3.))), offset = p - cell + dot(cell, vec3(1. / 6.));
  vec3 leads = step(offset.yzx, offset), rank = leads + 1. - leads.zxy;
  float sum = 0.;
  for (int i = 0; i < 4; i++) {
    vec3 corner = step(float(3 - i), rank), key = mod(cell, 289.) + corner;
    float index = mod(starfx_permuted(starfx_permuted(starfx_permuted(key.z) + key.y) + key.x) + .5, 49.);
    vec2 grid = (2. * floor(vec2(index / 7., mod(index, 7.))) + .5) / 7. - 1.;
    float height = 1. - abs(grid.x) - abs(grid.y);
    if (height <= 0.) grid -= sign(grid);
    sum += starfx_corner(vec4(grid, height, 0), vec4(offset - corner + dot(corner, vec3(1. / 6.)), 0), .6);
  }
  return 42. * sum;
}

// Gradients are a 7 x 7 x 6 grid folded onto a cross polytope.
float starfx_simplex(vec4 p) {
  const float skew = .309016994375, unskew = .138196601125;
  vec4 cell = floor(p + dot(p, vec4(skew))), offset = p - cell + dot(cell, vec4(unskew)), rank = vec4(0);
  for (int a = 0; a < 3; a++) {
    for (int b = a + 1; b < 4; b++) {
      rank[a] += step(offset[b], offset[a]);
      rank[b] += 1. - step(offset[b], offset[a]);
    }
  }
  float sum = 0.;
  for (int i = 0; i < 5; i++) {
    vec4 corner = step(float(4 - i), rank), key = mod(cell, 289.) + corner;
    float index = starfx_permuted(starfx_permuted(starfx_permuted(starfx_permuted(key.w) + key.z) + key.y) + key.x);
    vec3 grid = floor(7. * fract(index * vec3(1. / 294., 1. / 49., 1. / 7.))) / 7. - 1.;
    float height = 1.5 + grid.x + grid.y + grid.z;
    sum += starfx_corner(vec4(grid + (height < 0. ? 1. : 0.), height), offset - corner + dot(corner, vec4(unskew)),
                         .6);
  }
  return 49. * sum;
}

#endif
