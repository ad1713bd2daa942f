// For shaders with a main() of their own. The importer ends them with starfx_result().
void starfx_main();
vec4 starfx_result();

vec4 starfx_shade(vec2 pixel) {
  starfx_main();
  return starfx_result();
}

vec4 starfx_fragments[1];
#define main starfx_main

// These shaders are compiled as desktop GLSL, which forgives more. The importer turns their GL_ES into this.
#define STARFX_GL_ES 1
#define STARFX_GL_FRAGMENT_PRECISION_HIGH 1
#define STARFX_GL_OES_standard_derivatives 1
#define STARFX_GL_EXT_shader_texture_lod 1
