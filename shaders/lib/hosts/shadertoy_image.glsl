// The entry of an Image or Buffer tab. It comes before the user's code, out of reach of its macros.
void mainImage(out vec4 color, in vec2 coord);

vec4 starfx_failed_assertion;
void st_assert(bool holds, int kind) {
  if (!holds) starfx_failed_assertion = vec4(kind != 1 && kind != 2, kind != 0 && kind != 2, kind == 2, 1);
}
void st_assert(bool holds) { st_assert(holds, 0); }

vec4 starfx_shade(vec2 pixel) {
  vec4 color;
  mainImage(color, pixel);
  return starfx_failed_assertion.a > 0. ? starfx_failed_assertion : color;
}
