// A particle's last step, on the canvas.
#include "view.glsl"

flat out vec4 particle_color;
flat out vec4 particle_path;  // from, to; in pixels
flat out float particle_width;

Point place(int index) {
  ivec2 texel = ivec2(index % 1024, index / 1024);
  vec3 placement = view_moves() ? texelFetch(canvas, ivec2(0), 0).xyz : view();
  particle_path = (texelFetch(particles, texel, 0).zwxy - placement.xyxy) / placement.z + .5 * fx.size.xyxy;
  particle_color = param.color_mode == color_mode_uniform ? vec4(param.color, 1) : texelFetch(colors, texel, 0);
  particle_width = param.thickness * fx.resolution.x / 1920. * view().z / placement.z;

  // A leap, as from a pole of the field, is no path: only its end is drawn.
  if (!(distance(particle_path.xy, particle_path.zw) < .1 * fx.resolution.x)) particle_path.xy = particle_path.zw;
  return Point(particle_path.xy, particle_path.zw, .5 * max(particle_width, 1.) + .5);
}
