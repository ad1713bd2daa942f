#include <fmt/format.h>

#include "import/import.h"
#include "support/scene.h"

namespace starfx::test {
namespace {

/// The top left pixel of frame 3, at 8x4 and 5 frames a second: the time is 0.6.
Color corner_of(const std::string& path, const std::string& dialect, const std::string& flags = "") {
  CHECK(import_effect(path).dialect == dialect);
  const Color color = pixel(draw(path + " --size 8x4 --fps 5 " + flags, 3));
  return {color.r, color.g, color.b};
}

}  // namespace

TEST_CASE("GLSL Sandbox") {
  const Workspace work;
  const std::string path = work.write("a.frag", R"(#extension GL_OES_standard_derivatives : require
#ifdef GL_ES
precision mediump float;
uniform float time;
#endif
uniform vec2 mouse, resolution;
uniform sampler2D texture;
varying vec2 surfacePosition;
float sample = time * mouse.x * 2.;
float round(float x) { return x; }
void mainImage(out vec4 c, vec2 p) { c = vec4(round(sample), -surfacePosition.x * .8 + .1 * dFdx(p.x), texture2D(texture, p / resolution).b + .2, 1); }
void main() { mainImage(gl_FragColor, gl_FragCoord.xy); })");
  CHECK(corner_of(path, "sandbox") == Color{153, 204, 204});
  CHECK(corner_of(path, "sandbox", "--set mouse=0,0").r == 0);
}

TEST_CASE("glslViewer, with its buffers") {
  const Workspace work;
  const std::string path = work.write("a.frag", R"(uniform sampler2D u_buffer0; // 0.5
uniform sampler2D u_doubleBuffer0;
uniform vec2 u_resolution;
uniform float u_time;
varying vec2 v_texcoord;
void main() {
#if defined(BUFFER_0)
  gl_FragColor = vec4(u_resolution.x / 20.);
#elif defined(DOUBLE_BUFFER_0)
  gl_FragColor = texture2D(u_doubleBuffer0, v_texcoord) + .2;
#else
  gl_FragColor = vec4(texture2D(u_buffer0, v_texcoord).r, texture2D(u_doubleBuffer0, v_texcoord).r, u_time, 1);
#endif
})");
  CHECK(corner_of(path, "glslviewer") == Color{51, 204, 153});
}

TEST_CASE("twigl's modes") {
  const Workspace work;
  const std::string value = "vec4(t, r.x / 40., texture(b, r).b + .2, 1)";
  for (const std::string& text :
       {std::string("precision highp float;uniform vec2 resolution;uniform float time;uniform sampler2D "
                    "backbuffer;out vec4 outColor;\n"
                    "void main(){outColor=vec4(time,resolution.x/40.,texture(backbuffer,resolution).b+.2,1);}"),
        fmt::format("precision highp float;uniform vec2 r;uniform float t;uniform sampler2D b;void "
                    "main(){{gl_FragColor={};}}",
                    replace_all(value, "texture", "texture2D")),
        fmt::format("void main(){{o={};}}", value), fmt::format("for(float i;i++<2.;)o+={}/2.;", value),
        std::string("o1=texture(b1,r)+.2;o0=vec4(t,r.x/40.,texture(b1,r).b+.2,1);")}) {
    INFO(text);
    CHECK(corner_of(work.write("a.glsl", text), "twigl") == Color{153, 51, 204});
  }
  CHECK(
      corner_of(work.write("a.glsl", "o.rgb=hsv(1./3.,1.,f/5.)+(rotate3D(PI/2.,vec3(0,0,1))*vec3(0,-FC.x,0))*.4;"),
                "twigl") == Color{51, 204, 0});
  CHECK(contains(failure_of(work.write("b.glsl", "o=vec4(0);\no+=q;")), "b.glsl:2: error: 'q'"));
}

TEST_CASE("plain GLSL: its own version, output and uniforms") {
  const Workspace work;
  const std::string path = work.write("a.frag", R"(// A comment first.
#version 450 core
layout(location = 0) out vec3 color;
in vec2 uv;
uniform float iTime;
uniform vec3 tint = vec3(1, .4f, 0);
uniform int steps;
void main() { color = tint * vec3(iTime, 1, 1) + vec3(0, 0, fma(uv.x, float(steps), 0.)); })");
  CHECK(corner_of(path, "glsl") == Color{153, 102, 0});
  CHECK(corner_of(path, "glsl", "--set steps=4 --set tint=0,1,0") == Color{0, 255, 64});
  const std::string preset =
      work.write("p.toml", "[set]\nsteps = [{ time = 0, value = 0 }, { time = 1.2, value = 8 }]");
  CHECK(corner_of(path, "glsl", "--preset " + preset).b == 64);
  CHECK(contains(failure_of(path + " --dialect shadertoi"), "did you mean 'shadertoy'?"));
  CHECK(contains(failure_of(path + " --dialect shadertoy"), "has no mainImage()"));
}

TEST_CASE("an ISF generator: lenient JSON, inputs and passes") {
  const Workspace work;
  const std::string path = work.write("a.fs", R"(/*{ "ISFVSN": "2", // a comment
  "INPUTS": [{"NAME": "time", "TYPE": "float", "DEFAULT": .2, "MIN": 0, "MAX": 1.},
             {"NAME": "tint", "TYPE": "color", "DEFAULT": [0, 0.4, 0, 1]},],
  "PASSES": [{"TARGET": "sum", "PERSISTENT": true, "FLOAT": true, "WIDTH": "$WIDTH / 4"}, {}] }*/
void main() {
  if (PASSINDEX == 0) gl_FragColor = IMG_THIS_PIXEL(sum) + time * RENDERSIZE.x / 2.;
  else gl_FragColor = vec4(IMG_NORM_PIXEL(sum, isf_FragNormCoord).r, tint.g, TIME, 1);
})");
  CHECK(corner_of(path, "isf") == Color{204, 102, 153});
  CHECK(corner_of(path, "isf", "--set time=0.05 --set tint=#00ff00") == Color{51, 255, 153});
  CHECK(contains(failure_of(path + " --set time=2"), "range 0 to 1"));
  CHECK(
      contains(failure_of(work.write("b.fs", "\n/*{\n\"INPUTS\": [oops]}*/ void main() {}")), "b.fs:3: bad JSON"));
}

TEST_CASE("an ISF filter, with its own vertex shader, is a post effect") {
  const Workspace work;
  work.write("flip.vs", "varying vec2 at;\nvoid main() { isf_vertShaderInit(); at = 1. - isf_FragNormCoord; }");
  const std::string filter = work.write(
      "flip.fs",
      R"(/*{"INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "gain", "TYPE": "float", "DEFAULT": 1}]}*/
varying vec2 at;
void main() { gl_FragColor = IMG_NORM_PIXEL(inputImage, at) * vec4(gain, 1, 1, 1); })");
  const std::string flags = work.write_effect("ramp", "return vec4(floor(pixel) / 255. * 10., 0, 0);") +
                            " --size 8x4 --set flip.gain=2 --post " + filter;
  CHECK(pixel(draw(flags)) == Color{140, 0, 0});
  CHECK(same_bytes(draw(flags), draw(flags + " --tile 2")));
  CHECK(contains(failure_of(filter), "use it with --post"));
}

TEST_CASE("an ISF transition runs over the clip") {
  const Workspace work;
  work.ok("starfx render " + work.write_effect("white", "return vec4(1);") + " --size 2x2 -o white.png");
  work.ok("starfx render " + work.write_effect("black", "return vec4(0);") + " --size 2x2 -o black.png");
  const std::string path = work.write(
      "t.fs", R"(/*{"INPUTS": [{"NAME": "startImage", "TYPE": "image"}, {"NAME": "endImage", "TYPE": "image"},
    {"NAME": "progress", "TYPE": "float"}]}*/
void main() { gl_FragColor = mix(IMG_THIS_PIXEL(startImage), IMG_THIS_PIXEL(endImage), progress); })");
  const std::string channels = fmt::format("--channel 0={} --channel endImage={}", (work / "black.png").string(),
                                           (work / "white.png").string());
  CHECK(corner_of(path, "isf", channels + " --seconds 1.2").r == 153);

  // A range of frames is the clip, unless a length is given. Shards and stills pick from the clip.
  const auto level_of = [&](const std::string& flags, int frame) {
    work.ok(fmt::format("starfx render t.fs --size 2x2 --fps 10 {} {} -o f/%d.png", channels, flags));
    return pixel(work.image(fmt::format("f/{}.png", frame))).r;
  };
  CHECK(level_of("--frames 10..15", 10) == 0);
  CHECK(level_of("--frames 10..15", 15) == 255);
  CHECK(level_of("--frames 10..15 --shard 2/2", 13) == 153);
  CHECK(level_of("--seconds 0.6 --frames 1..2", 2) == 102);
  CHECK(level_of("--start 1 --seconds 0.6 --time 1.4", 14) == 204);
  CHECK(level_of("--frames 33", 33) == 85);
  work.fails("starfx render starfield --seconds 1 --frames 3 -o a.png", 2, {"--frames and --seconds both choose"});
}

TEST_CASE("a user's shader gives the same bytes in tiles") {
  const Workspace work;
  const std::string path = work.write(
      "a.glsl",
      "void mainImage(out vec4 c, vec2 p) { c = vec4(fwidth(sin(p * p.yx)), gl_FragCoord.y / iResolution.y, 1); }");
  CHECK(same_bytes(draw(path + " --size 45x31"), draw(path + " --size 45x31 --tile 7")));
}

}  // namespace starfx::test
