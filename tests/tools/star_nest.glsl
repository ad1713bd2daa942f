// The formula of Kali's Star Nest, written plainly, for the benchmark: 8 steps through the volume, 17 folds in each.
void mainImage(out vec4 color, in vec2 pixel) {
  vec3 ray = vec3(.8 * (pixel - .5 * iResolution.xy) / iResolution.x, 1), eye = vec3(1, .5, .5) + iTime * vec3(.02, .01, 0);
  vec3 light = vec3(0);
  float strength = 1.;
  for (int slice = 0; slice < 8; slice++) {
    float depth = .1 * float(slice + 1);
    vec3 p = abs(.85 - mod(eye + .5 * depth * ray, 1.7));
    float activity = 0., last = 0.;
    for (int fold = 0; fold < 17; fold++) {
      p = abs(p) / dot(p, p) - .53;
      activity += abs(length(p) - last);
      last = length(p);
    }
    light += strength * (1. + .0015 * pow(vec3(depth), vec3(1, 2, 4)) * activity * activity * activity);
    strength *= .73;
  }
  color = vec4(.01 * light, 1);
}
