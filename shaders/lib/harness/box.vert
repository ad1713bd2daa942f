// Six vertices a point: two triangles a little larger than its box, which box.frag trims.
flat out vec4 starfx_box_frame;
flat out vec2 starfx_box_reach;

void main() {
  starfx_Point point = starfx_place(gl_VertexID / 6);
  vec2 span = point.to - point.from, centre = .5 * (point.from + point.to);
  float extent = length(span);
  vec2 along = extent > 1e-6 ? span / extent : vec2(1, 0);
  starfx_box_frame = vec4(centre, along);
  starfx_box_reach = vec2(.5 * extent, 0) + point.radius;

  int corner = gl_VertexID % 6;
  vec2 side = vec2(corner == 1 || corner == 3 || corner == 4 ? 1 : -1, corner == 2 || corner >= 4 ? 1 : -1);
  // Setting a triangle up costs more than a few wasted pixels, so a small box gets one of twice the size.
  if (starfx_box_reach.x * starfx_box_reach.y < 16.) side = corner < 3 ? 2. * side + 1. : vec2(0);
  vec2 reach = side * (starfx_box_reach + .125);
  gl_Position =
      starfx_clip_position(point, centre - starfx_tile.shift + reach.x * along + reach.y * vec2(-along.y, along.x));
}
