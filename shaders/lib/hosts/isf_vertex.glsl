// An ISF file's own vertex shader runs at the corners of two triangles over the target.
void isf_vertShaderInit() {
  isf_FragNormCoord =
      vec2(gl_VertexID == 1 || gl_VertexID == 3 || gl_VertexID == 4, gl_VertexID == 2 || gl_VertexID >= 4);
  gl_Position = vec4(2. * (isf_FragNormCoord - starfx_tile.shift / starfx_fx.size) - 1., 0, 1);
}
#define vv_vertShaderInit isf_vertShaderInit
