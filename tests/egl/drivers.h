#pragma once

#include <string>
#include <string_view>

#include "support/workspace.h"

// Settings of the environment that make Mesa stand in for other drivers.
namespace starfx::test {

constexpr std::string_view as_gpu = "FAKE_GPU_RENDERER=Fake";
constexpr std::string_view as_gl_3_3 = "MESA_GL_VERSION_OVERRIDE=3.3 MESA_GLSL_VERSION_OVERRIDE=330";
constexpr std::string_view as_es_3_0 = "MESA_GL_VERSION_OVERRIDE=2.1 MESA_GLES_VERSION_OVERRIDE=3.0";
constexpr std::string_view without_driver = "__EGL_VENDOR_LIBRARY_FILENAMES=none.json";

/// The command line that runs `starfx ARGUMENTS` on a software rasteriser, through tests/tools/fake_gpu.cpp.
std::string under(std::string_view environment, std::string_view arguments);

/// What that library has logged since the last call.
std::string take_events(const Workspace& work);

/// Whether Mesa has that Gallium driver. If not, it says that the test is skipped.
bool has_driver(const Workspace& work, const std::string& name);

}  // namespace starfx::test
