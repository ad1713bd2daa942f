#ifndef STARFX_COLOR
#define STARFX_COLOR

// All three components run from 0 to 1.
vec3 hsv_to_rgb(vec3 hsv) {
  vec3 sextant = mod(hsv.x * 6. + vec3(5, 3, 1), 6.);
  return hsv.z * (1. - hsv.y * clamp(min(sextant, 4. - sextant), 0., 1.));
}

// The transfer function of IEC 61966-2-1.
vec3 srgb_to_linear(vec3 c) {
  return mix(pow((c + .055) / 1.055, vec3(2.4)), c / 12.92, lessThanEqual(c, vec3(.04045)));
}
vec3 linear_to_srgb(vec3 c) {
  return mix(1.055 * pow(c, vec3(1. / 2.4)) - .055, c * 12.92, lessThanEqual(c, vec3(.0031308)));
}

float brightest(vec3 c) { return max(c.r, max(c.g, c.b)); }

// Light on black as colour with straight alpha: laid over black, it gives the same light again.
vec4 light_as_layer(vec3 light) {
  float alpha = min(brightest(light), 1.);
  return vec4(alpha > 0. ? light / alpha : vec3(0), alpha);
}

#endif
