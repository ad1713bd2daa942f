// Shows a pass that could not be the last itself.
vec4 starfx_shade(vec2 pixel) {
  vec4 color = texelFetch(shown, ivec2(pixel * vec2(textureSize(shown, 0)) / starfx_fx.size), 0);
  return STARFX_FINISH(color);
}
