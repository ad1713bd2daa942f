// The bit functions of GLSL 4.00 and GLSL ES 3.10, for earlier versions. The driver gets this text as it is, and
// GLSL 3.30 cannot continue a line, so each macro is one line.
precision highp float;
precision highp int;

// Each step works on groups of bits that are twice as wide as those of the step before.
uvec4 starfx_count(uvec4 v) {
  v = (v & 0x55555555u) + ((v >> 1) & 0x55555555u);
  v = (v & 0x33333333u) + ((v >> 2) & 0x33333333u);
  v = (v & 0x0f0f0f0fu) + ((v >> 4) & 0x0f0f0f0fu);
  return (v * 0x01010101u) >> 24;
}

uvec4 starfx_reverse(uvec4 v) {
  v = ((v & 0x55555555u) << 1) | ((v >> 1) & 0x55555555u);
  v = ((v & 0x33333333u) << 2) | ((v >> 2) & 0x33333333u);
  v = ((v & 0x0f0f0f0fu) << 4) | ((v >> 4) & 0x0f0f0f0fu);
  v = ((v & 0x00ff00ffu) << 8) | ((v >> 8) & 0x00ff00ffu);
  return (v << 16) | (v >> 16);
}

ivec4 starfx_highest(uvec4 v) {
  for (int shift = 1; shift < 32; shift *= 2) v |= v >> shift;
  return ivec4(starfx_count(v)) - 1;
}
// In a negative number it is the highest zero that counts.
ivec4 starfx_highest(ivec4 v) { return starfx_highest(uvec4(v ^ (v >> 31))); }
ivec4 starfx_lowest(uvec4 v) { return starfx_highest(v & (~v + 1u)); }

uint starfx_mask(int offset, int bits) { return bits == 0 ? 0u : (0xffffffffu >> (32 - bits)) << offset; }

// The overloads for type T. I is the signed type of its size, and `wide` pads `v` to four components.
// GLSL 3.30 cannot continue a line.
// clang-format off
#define STARFX_COUNT(T, I, wide) I starfx_bitCount(T v) { return I(starfx_count(uvec4(wide))); }
#define STARFX_LSB(T, I, wide) I starfx_findLSB(T v) { return I(starfx_lowest(uvec4(wide))); }
#define STARFX_MSB(T, I, wide) I starfx_findMSB(T v) { return I(starfx_highest(wide)); }
#define STARFX_REVERSE(T, I, wide) T starfx_bitfieldReverse(T v) { return T(starfx_reverse(uvec4(wide))); }
#define STARFX_EXTRACT(T, I, wide) T starfx_bitfieldExtract(T v, int at, int n) { return n == 0 ? T(0) : (v << (32 - at - n)) >> (32 - n); }
#define STARFX_INSERT(T, I, wide) T starfx_bitfieldInsert(T v, T part, int at, int n) { return v ^ ((v ^ (part << at)) & T(starfx_mask(at, n))); }
// clang-format on
#define STARFX_SIGNED(F) F(int, int, ivec4(v)) F(ivec2, ivec2, v.xyxy) F(ivec3, ivec3, v.xyzx) F(ivec4, ivec4, v)
#define STARFX_UNSIGNED(F) F(uint, int, uvec4(v)) F(uvec2, ivec2, v.xyxy) F(uvec3, ivec3, v.xyzx) F(uvec4, ivec4, v)
#define STARFX_OVERLOAD(F) STARFX_SIGNED(F) STARFX_UNSIGNED(F)
STARFX_OVERLOAD(STARFX_COUNT)
STARFX_OVERLOAD(STARFX_LSB)
STARFX_OVERLOAD(STARFX_MSB)
STARFX_OVERLOAD(STARFX_REVERSE)
STARFX_OVERLOAD(STARFX_EXTRACT)
STARFX_OVERLOAD(STARFX_INSERT)

uint starfx_join_bytes(ivec4 parts) {
  uvec4 placed = uvec4(parts & 0xff) << uvec4(0, 8, 16, 24);
  return placed.x | placed.y | placed.z | placed.w;
}
uvec4 starfx_bytes_at_top(uint p) { return uvec4(p) << uvec4(24, 16, 8, 0); }

uint starfx_packSnorm4x8(vec4 v) { return starfx_join_bytes(ivec4(roundEven(clamp(v, -1., 1.) * 127.))); }
uint starfx_packUnorm4x8(vec4 v) { return starfx_join_bytes(ivec4(roundEven(clamp(v, 0., 1.) * 255.))); }
vec4 starfx_unpackSnorm4x8(uint p) { return clamp(vec4(ivec4(starfx_bytes_at_top(p)) >> 24) / 127., -1., 1.); }
vec4 starfx_unpackUnorm4x8(uint p) { return vec4(starfx_bytes_at_top(p) >> 24) / 255.; }

#define bitCount starfx_bitCount
#define findLSB starfx_findLSB
#define findMSB starfx_findMSB
#define bitfieldReverse starfx_bitfieldReverse
#define bitfieldExtract starfx_bitfieldExtract
#define bitfieldInsert starfx_bitfieldInsert
#define packSnorm4x8 starfx_packSnorm4x8
#define packUnorm4x8 starfx_packUnorm4x8
#define unpackSnorm4x8 starfx_unpackSnorm4x8
#define unpackUnorm4x8 starfx_unpackUnorm4x8
