// Carries the trails over to this step's canvas, and fades them as Field Play does.
#include "view.glsl"

vec4 trail_at(vec2 texel) {
  bool is_inside = all(greaterThanEqual(texel, vec2(0))) && all(lessThan(texel, fx.size));
  return is_inside ? texelFetch(trails, ivec2(texel), 0) : vec4(0);
}

// The strongest of the four nearest texels, each weakened by its distance. Averaging them instead would pass
// traces of old trails on to new ones for ever.
vec4 resampled(vec2 at) {
  vec4 strongest = vec4(0);
  for (int i = 0; i < 4; i++) {
    vec2 texel = floor(at - .5) + vec2(i & 1, i >> 1) + .5;
    vec2 weight = clamp((1. - abs(at - texel)) / .6, 0., 1.);
    strongest = max(strongest, trail_at(texel) * vec4(vec3(weight.x * weight.y > .01), weight.x * weight.y));
  }
  return strongest;
}

vec4 carried_over(vec2 pixel) {
  if (!view_moves()) return texelFetch(trails, ivec2(pixel), 0);
  vec3 now = texelFetch(canvas, ivec2(0), 0).xyz, before = texelFetch(last_canvas, ivec2(0), 0).xyz;
  if (before.z == 0.) return vec4(0);
  vec2 moved = (now.xy - before.xy) / before.z;
  return resampled(now.z == before.z ? pixel + round(moved)
                                     : (pixel - .5 * fx.size) * now.z / before.z + moved + .5 * fx.size);
}

vec4 shade(vec2 pixel) { return floor(round(255. * carried_over(pixel)) * param.fade) / 255.; }
