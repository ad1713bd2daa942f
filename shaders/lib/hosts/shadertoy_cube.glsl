// The entry of a Cube tab, which is run for each face.
void mainCubemap(out vec4 color, in vec2 coord, in vec3 origin, in vec3 direction);

vec4 starfx_shade(vec2 pixel) {
  vec2 p = 2. * pixel / starfx_fx.size - 1.;
  vec3 rays[6] = vec3[](vec3(1, -p.y, -p.x), vec3(-1, -p.y, p.x), vec3(p.x, 1, p.y), vec3(p.x, -1, -p.y),
                        vec3(p.x, -p.y, 1), vec3(-p.x, -p.y, -1));
  vec4 color;
  mainCubemap(color, pixel, vec3(0), normalize(rays[starfx_fx.face]));
  return color;
}
