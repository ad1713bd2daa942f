// The helpers of twigl's geekest modes.
#define FC gl_FragCoord
#include <starfx/simplex.glsl>

const float PI = 3.141592653589793, PI2 = 2. * PI;

float snoise2D(vec2 p) { return starfx_simplex(p); }
float snoise3D(vec3 p) { return starfx_simplex(p); }
float snoise4D(vec4 p) { return starfx_simplex(p); }
float fsnoise(vec2 p) { return fract(43758.5453 * sin(12.9898 * p.x + 78.233 * p.y)); }
float fsnoiseDigits(vec2 p) { return fract(437.585453 * sin(.129898 * p.x + .78233 * p.y)); }

vec3 hsv(float hue, float saturation, float value) {
  vec3 sextant = mod(hue * 6. + vec3(5, 3, 1), 6.);
  return value * (1. - saturation * clamp(min(sextant, 4. - sextant), 0., 1.));
}

mat2 rotate2D(float angle) { return mat2(vec2(cos(angle), sin(angle)), vec2(-sin(angle), cos(angle))); }

// Rodrigues' formula.
mat3 rotate3D(float angle, vec3 axis) {
  vec3 k = normalize(axis);
  return mat3(cos(angle)) + sin(angle) * mat3(0, k.z, -k.y, -k.z, 0, k.x, k.y, -k.x, 0) +
         (1. - cos(angle)) * mat3(k * k.x, k * k.y, k * k.z);
}
