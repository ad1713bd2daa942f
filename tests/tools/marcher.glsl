// A typical ray marcher, for the benchmark: a grid of blended spheres with soft shadows.
float scene(vec3 p) {
  vec3 q = mod(p + vec3(1, 0, 1), vec3(2, 100, 2)) - vec3(1, .6 + .3 * sin(iTime + p.x), 1);
  float ball = length(q) - .5, h = clamp(.5 + (p.y - ball) / .8, 0., 1.);
  return mix(p.y, ball, h) - .4 * h * (1. - h);
}

void mainImage(out vec4 color, in vec2 pixel) {
  vec3 eye = vec3(0, 2, iTime), ray = normalize(vec3((2. * pixel - iResolution.xy) / iResolution.y - vec2(0, .6), 1.5));
  float t = 0.;
  for (int i = 0; i < 80; i++) {
    float d = scene(eye + t * ray);
    if (d < .001 * t || t > 30.) break;
    t += d;
  }
  vec3 p = eye + t * ray, sun = normalize(vec3(1, 2, -1));
  vec2 e = vec2(.002, 0);
  vec3 normal = normalize(vec3(scene(p + e.xyy), scene(p + e.yxy), scene(p + e.yyx)) - scene(p));
  float shadow = 1.;
  for (float s = .05; s < 4.; s *= 1.3) shadow = min(shadow, 8. * scene(p + s * sun) / s);
  float light = smoothstep(0., 1., shadow) * max(dot(normal, sun), 0.) + pow(max(dot(reflect(ray, normal), sun), 0.), 30.);
  color = vec4(pow(mix(vec3(.5, .6, .8), vec3(.9, .6, .3) * light + .05, exp(-.06 * t)), vec3(1. / 2.2)), 1);
}
