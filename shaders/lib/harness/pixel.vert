// One vertex a point, at the centre of the pixel that holds it.
void main() {
  starfx_Point point = starfx_place(gl_VertexID);
  gl_Position = starfx_clip_position(point, floor(point.to - starfx_tile.shift) + .5);
  gl_PointSize = 1.;
}
