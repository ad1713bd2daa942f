// Teams share references between machines, so the CPU engine must give these bytes on every processor and every
// LLVM.
#include <fmt/format.h>

#include "cpu/shader_generator.h"
#include "os/digest.h"
#include "support/workspace.h"

namespace starfx::test {
namespace {

constexpr std::uint32_t known_shaders = 40;

/// Each of a probe's four floats becomes a pixel that holds its bits.
constexpr std::string_view show_bits = R"(
vec4 shade(vec2 pixel) {
  ivec2 at = ivec2(pixel);
  uint bits = floatBitsToUint(probe(ivec2(at.x / 4, at.y))[at.x % 4]);
  return vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.;
})";

std::string digest_of_results(std::string (*generate)(std::uint32_t)) {
  const Workspace work;
  for (std::uint32_t seed = 0; seed < known_shaders; ++seed) {
    work.write(fmt::format("{}/main.frag", seed),
               fmt::format("int zero = fx.seed;\n{}{}", generate(seed), show_bits));
    work.write(fmt::format("{}/effect.toml", seed), "pass = [{ shader = 'main.frag' }]");
    work.write(fmt::format("{}.toml", seed), fmt::format("effect = '{}'", seed));
  }
  work.ok("starfx batch . --out-dir out --engine cpu --size 84x13 --frames 0 --alpha");
  Digest digest;
  for (std::uint32_t seed = 0; seed < known_shaders; ++seed) {
    const Image image = work.image(fmt::format("out/{}.png", seed));
    digest.add({reinterpret_cast<const char*>(image.bytes().data()), image.bytes().size()});
  }
  return digest.hex();
}

}  // namespace

// The digests are what release 0.1.0 gives on x86-64 with LLVM 15.
TEST_CASE("the CPU engine keeps the exact bytes of generated shaders") {
  CHECK(digest_of_results(random_integer_shader) == "e0bd5de1331bb21decf78dfcb3dd0a74");
  CHECK(digest_of_results(random_real_shader) == "b54e2395a8c4d694a11e393b10325507");
}

}  // namespace starfx::test
