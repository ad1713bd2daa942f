#pragma once

namespace starfx::cli {

/// The whole program. Returns its exit code, and reports any failure on stderr.
int run(int argc, const char* const* argv);

}  // namespace starfx::cli
