// Where the trails' canvas lies. Resampling the trails at every step would blur them away, so the canvas follows
// the view in whole pixels and in tenths of an octave, and show.frag makes up the rest.
#include "view.glsl"

vec4 shade(vec2 pixel) {
  vec3 first = texelFetch(home, ivec2(0), 0).xyz;
  float level = round(10. * log2(view().z / first.z));
  float pixel_size = level == 0. ? first.z : first.z * exp2(level / 10.);
  return vec4(first.xy + pixel_size * round((view().xy - first.xy) / pixel_size), pixel_size, 0);
}
