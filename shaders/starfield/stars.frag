// One star's light, in polar coordinates about the vanishing point. Each profile is widened by the pixel's
// footprint and dimmed to match, so a star gives the same light wherever it falls, and at any frame size.
#include <starfx/color.glsl>
#include "camera.glsl"

flat in vec4 star_ray;
flat in vec4 star_shape;
flat in vec4 star_light;

// `offset` is the distance in front of the star's centre.
float along_ray(float offset) {
  if (param.profile == profile_pulse) return 1. - smoothstep(0., offset > 0. ? star_shape.x : star_shape.y, abs(offset));
  vec2 lengths = sqrt(star_shape.xy * star_shape.xy + .55 * param.smoothing * param.smoothing);
  float x = offset / (offset > 0. ? lengths.x : lengths.y);
  // Lowered a little, so that it is zero where the star's box ends.
  return max(exp(-x * x) - .0004, 0.) / .9996 * (star_shape.x + star_shape.y) / (lengths.x + lengths.y);
}

float across_ray(float arc, float half_width) {
  float footprint = max(.5 * param.smoothing, .001);
  float flat_top = max(min(arc + footprint, half_width) - max(arc - footprint, -half_width), 0.) / (2. * footprint);
  // The cosine is squared: its bare edge would give the star square shoulders.
  float widened = sqrt(half_width * half_width + 2.6 * param.smoothing * param.smoothing + 1e-6);
  float cosine = cos(.25 * tau * min(abs(arc) / widened, 1.));
  return mix(flat_top, cosine * cosine * half_width / widened, param.rounding);
}

float halo(vec2 offset) {
  float x = min(dot(offset, offset) / max(star_shape.w * star_shape.w, 1e-6), 1.);
  return star_light.a * (1. - x) * (1. - x) / (1. + 30. * x);
}

vec4 shade(vec2 pixel) {
  vec2 p = pixel - vanishing_point(), direction = star_ray.xy;
  vec2 local = vec2(dot(p, direction), p.y * direction.x - p.x * direction.y);
  // A wedge follows the circle; a round star is small enough to be straight.
  vec2 polar = param.wedge > 0. ? length(p) * vec2(1, atan(local.y, local.x)) : local;

  float taper = clamp((polar.x + star_shape.z) / (star_ray.z + star_shape.z), 0., 1.);
  float half_width = mix(star_shape.z * taper, polar.x * star_ray.w, param.wedge);
  vec3 light = star_light.rgb * along_ray(polar.x - star_ray.z) * across_ray(polar.y, half_width);
  light += max(brightest(light) - 1., 0.);
  return vec4(light + star_light.rgb * halo(local - vec2(star_ray.z, 0)), 0);
}
