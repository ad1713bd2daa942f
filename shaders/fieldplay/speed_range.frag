// The least and the greatest of the speeds that are finite.
vec4 shade(vec2 pixel) {
  ivec2 size = textureSize(speeds, 0);
  vec2 range = vec2(1e30, 0);
  for (int i = 0; i < size.x * size.y; i++) {
    float speed = texelFetch(speeds, ivec2(i % size.x, i / size.x), 0).x;
    if (speed < 1e30) range = vec2(min(range.x, speed), max(range.y, speed));
  }
  return vec4(range, 0, 0);
}
