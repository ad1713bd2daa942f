// The packing functions of GLSL ES 3.00, for desktop GLSL before 4.20. The driver gets this text as it is.

// Rounds to the nearest half float, and a tie to the even one.
uint starfx_to_half(float value) {
  uint bits = floatBitsToUint(value), negative = (bits >> 16) & 0x8000u, size = bits & 0x7fffffffu;
  if (size > 0x7f800000u) return negative | 0x7e00u;                                  // NaN
  if (size < 0x38800000u) return negative | uint(roundEven(abs(value) * 16777216.));  // subnormal: steps of 2^-24
  uint rebiased = size - 0x38000000u;
  return negative | min((rebiased + 0xfffu + ((rebiased >> 13) & 1u)) >> 13, 0x7c00u);
}

float starfx_from_half(uint bits) {
  uint size = bits & 0x7fffu, wide = (size << 13) + (size >= 0x7c00u ? 0x70000000u : 0x38000000u);
  if (size < 0x400u) wide = floatBitsToUint(float(size) / 16777216.);
  return uintBitsToFloat(wide | ((bits & 0x8000u) << 16));
}

uint starfx_join(uvec2 parts) { return (parts.x & 0xffffu) | (parts.y << 16); }

uint starfx_packHalf2x16(vec2 v) { return starfx_join(uvec2(starfx_to_half(v.x), starfx_to_half(v.y))); }
uint starfx_packSnorm2x16(vec2 v) { return starfx_join(uvec2(ivec2(roundEven(clamp(v, -1., 1.) * 32767.)))); }
uint starfx_packUnorm2x16(vec2 v) { return starfx_join(uvec2(roundEven(clamp(v, 0., 1.) * 65535.))); }

vec2 starfx_unpackHalf2x16(uint p) { return vec2(starfx_from_half(p), starfx_from_half(p >> 16)); }
vec2 starfx_unpackSnorm2x16(uint p) { return clamp(vec2(ivec2(p << 16, p) >> 16) / 32767., -1., 1.); }
vec2 starfx_unpackUnorm2x16(uint p) { return vec2(p & 0xffffu, p >> 16) / 65535.; }

#define packHalf2x16 starfx_packHalf2x16
#define packSnorm2x16 starfx_packSnorm2x16
#define packUnorm2x16 starfx_packUnorm2x16
#define unpackHalf2x16 starfx_unpackHalf2x16
#define unpackSnorm2x16 starfx_unpackSnorm2x16
#define unpackUnorm2x16 starfx_unpackUnorm2x16
