// What only a GPU does: it works in the background, has a watchdog, and can be reset.
#include <fmt/format.h>

#include "base/error.h"
#include "egl/drivers.h"
#include "render/renderer.h"
#include "support/pixels.h"

namespace starfx::test {
namespace {

constexpr std::string_view changing_shader =
    "void mainImage(out vec4 c, vec2 p) { float v = sin(p.x * p.y * .01 + float(iFrame)); "
    "c = vec4(v, dFdx(v), dFdy(v), 1) * .5 + .5; }";

/// Renders a sequence on the rasteriser as itself and as a GPU, and checks that the files are the same.
void check_gpu_agrees(const Workspace& work, std::string_view gpu_settings, const std::string& flags) {
  for (const char* folder : {"plain", "gpu"}) std::filesystem::remove_all(work / folder);
  work.ok(under("", "render -o plain/%d.png " + flags));
  work.ok(under(fmt::format("{} {}", as_gpu, gpu_settings), "render -o gpu/%d.png " + flags));
  REQUIRE(work.files("gpu") == work.files("plain"));
  for (const std::string& file : work.files("plain"))
    CHECK_MESSAGE(same_bytes(work.image("plain/" + file), work.image("gpu/" + file)), flags, ": ", file);
}

}  // namespace

TEST_SUITE("egl") {
  TEST_CASE("a reset of the GPU is exit 3 with advice, and no spoilt frame is written") {
    const Workspace work;
    work.write("a.glsl", changing_shader);
    const std::string render = "render a.glsl --size 16x16 --frames 0..3 ";
    work.ok(under("", render + "-o good/%d.png"));
    const std::string gpu(as_gpu);
    for (const auto& [driver, read] :
         {std::pair{std::string(), 3}, {gpu, 3}, {fmt::format("{} {}", gpu, as_es_3_0), 4}}) {
      std::filesystem::remove_all(work / "out");
      std::filesystem::create_directory(work / "out");
      work.fails(under(fmt::format("{} FAKE_GPU_RESET_AT_READ={}", driver, read), render + "-o out/%d.png"), 3,
                 {"the GPU was reset", "--resume"});
      CHECK(!file_exists(work / fmt::format("out/{}.png", read - 1)));
      for (const std::string& file : work.files("out")) {
        if (file.ends_with(".png")) CHECK(work.read("out/" + file) == work.read("good/" + file));
      }
    }
  }

  TEST_CASE("a draw that outlasts the watchdog is cut into pieces, with the same picture and derivatives") {
    const Workspace work;
    work.write("a.glsl", changing_shader);
    const std::string flags = "a.glsl --size 301x203 --depth 16 --frames 0";
    // A software rasteriser's draws go whole.
    work.fails(under("FAKE_GPU_SECONDS=0.7", "render -o a.png " + flags), 3, {"the GPU was reset"});
    check_gpu_agrees(work, "FAKE_GPU_SECONDS=0.7", flags);
  }

  TEST_CASE("a light draw that grows heavy is noticed in time") {
    const Workspace work;
    work.write("a.glsl", changing_shader);
    check_gpu_agrees(work, "FAKE_GPU_SECONDS=0.009 FAKE_GPU_GROWTH=3", "a.glsl --size 200x200 --frames 0..4");
  }

  TEST_CASE("many points are cut into runs, and blended in their order") {
    const Workspace work;
    work.write("e/effect.toml", "[[pass]]\nshader = 'dot.frag'\npoints = 'dot.vert'\ncount = 1001\nblend = 'over'");
    work.write("e/dot.vert",
               "flat out float hue;\nPoint place(int i) { hue = float(i); vec2 at = vec2(i % 31, i % 17); return "
               "Point(at, at, 3.); }");
    work.write("e/dot.frag",
               "flat in float hue;\nvec4 shade(vec2 p) { return vec4(fract(hue * vec3(.1, .37, .71)), 1) * .5; }");
    check_gpu_agrees(work, "FAKE_GPU_SECONDS=0.00035", "e --size 32x18 --frames 0");
  }

  TEST_CASE("a GPU gets the next frame before the last is waited for, and a rasteriser is read directly") {
    const Workspace work;
    work.write("a.glsl", changing_shader);
    check_gpu_agrees(work, "", "a.glsl --size 16x16 --frames 0..2");
    CHECK(take_events(work) == "context read read read context start start finish start finish finish");
  }

  TEST_CASE("frames from pixel buffers are the same with tiles, samples, loops and feedback") {
    const Workspace work;
    work.write("a.glsl", changing_shader);
    work.write(
        "b.frag",
        "uniform sampler2D backbuffer; uniform int frame; void main() { gl_FragColor = texture2D(backbuffer, "
        "gl_FragCoord.yx / 600.); for (int i = 0; i < frame; i++) gl_FragColor += fract(gl_FragCoord * .1) * .1; "
        "}");
    for (const char* flags : {"a.glsl --size 37x21 --tile 16 --frames 0..2 --depth 16",
                              "a.glsl --size 37x21 --tile 16 --samples 2 --loop --fps 4 --seconds 1",
                              "b.frag --size 600x20 --frames 2..4"})
      check_gpu_agrees(work, "", flags);
  }
}

TEST_CASE("a renderer that has failed draws nothing more, since its simulation may be half done") {
  class FailsOnce final : public Renderer {
    PendingFrame draw(std::int64_t number) override {
      if (number == 0) throw MachineError("the first failure");
      return {{1, 1}, ComponentType::u8};
    }
  } renderer;
  CHECK_NOTHROW(renderer.frame(1));
  CHECK_THROWS(renderer.frame(0));
  CHECK_THROWS_WITH(renderer.frame(1), "the first failure");
}

}  // namespace starfx::test
