// A placement is a grid of pixels laid over the field: the point at its middle in xy, and a pixel's size in z.
#include <starfx/motion.glsl>

vec3 view() {
  vec2 center = param.center + circuit(vec3(integral.pan, 0), vec3(per_loop.pan, 0)).xy;
  return vec3(center, param.width * exp2(-swing(integral.zoom, per_loop.zoom)) / fx.resolution.x);
}

bool view_moves() { return fx.animated || param.pan != vec2(0) || param.zoom != 0.; }

vec2 canvas_size() { return fx.resolution + 2. * ceil(.02 * fx.resolution - 1e-4); }

// `share` runs from 0 to 1 across the view and its overhang.
vec2 point_of_view(vec2 share) { return view().xy + (share - .5) * canvas_size() * view().z; }
