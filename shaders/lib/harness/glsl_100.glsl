// Lets GLSL ES 1.00 compile as a later version: the old texture functions come back, and the names that later
// versions took are free again.
#define texture2D starfx_texture
#define textureCube starfx_texture
#define texture2DLod starfx_texture_lod
#define texture2DLodEXT starfx_texture_lod
#define textureCubeLod starfx_texture_lod
#define textureCubeLodEXT starfx_texture_lod
#define texture2DProj textureProj
#define texture2DGradEXT textureGrad

vec4 starfx_texture(sampler2D image, vec2 at) { return texture(image, at); }
vec4 starfx_texture(sampler2D image, vec2 at, float bias) { return texture(image, at, bias); }
vec4 starfx_texture(samplerCube image, vec3 at) { return texture(image, at); }
vec4 starfx_texture(samplerCube image, vec3 at, float bias) { return texture(image, at, bias); }
vec4 starfx_texture_lod(sampler2D image, vec2 at, float level) { return textureLod(image, at, level); }
vec4 starfx_texture_lod(samplerCube image, vec3 at, float level) { return textureLod(image, at, level); }

#define acosh starfx_user_acosh
#define active starfx_user_active
#define asinh starfx_user_asinh
#define atanh starfx_user_atanh
#define case starfx_user_case
#define centroid starfx_user_centroid
#define common starfx_user_common
#define cosh starfx_user_cosh
#define determinant starfx_user_determinant
#define filter starfx_user_filter
#define inverse starfx_user_inverse
#define isinf starfx_user_isinf
#define isnan starfx_user_isnan
#define layout starfx_user_layout
#define modf starfx_user_modf
#define outerProduct starfx_user_outerProduct
#define partition starfx_user_partition
#define patch starfx_user_patch
#define resource starfx_user_resource
#define round starfx_user_round
#define roundEven starfx_user_roundEven
#define sample starfx_user_sample
#define sinh starfx_user_sinh
#define smooth starfx_user_smooth
#define tanh starfx_user_tanh
#define texture starfx_user_texture
#define transpose starfx_user_transpose
#define trunc starfx_user_trunc
