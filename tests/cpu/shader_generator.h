#pragma once

#include <cstdint>
#include <string>

namespace starfx::test {

/// Code for `probe`, with random control flow over integers, so that any two engines must give the very same
/// result.
std::string random_integer_shader(std::uint32_t seed);

/// Code for `probe` whose results are tame functions of the pixel, from -1 to 1.
std::string random_real_shader(std::uint32_t seed);

}  // namespace starfx::test
