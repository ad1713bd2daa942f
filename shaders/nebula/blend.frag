// The last eight frames, each weighing `persistence` times the one after it.
void add(sampler2D frame, vec2 uv, inout vec4 sum) {
  sum = sum * param.persistence + vec4(textureLod(frame, uv, 0.).rgb, 1);
}

vec4 shade(vec2 pixel) {
  vec2 uv = pixel / fx.size;
  vec4 sum = vec4(0);
  add(age7, uv, sum);
  add(age6, uv, sum);
  add(age5, uv, sum);
  add(age4, uv, sum);
  add(age3, uv, sum);
  add(age2, uv, sum);
  add(age1, uv, sum);
  add(age0, uv, sum);
  return sum / sum.a;
}
