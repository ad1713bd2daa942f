#pragma once

#include <string>
#include <string_view>

#include "glsl/compiler.h"

namespace starfx::glsl {

struct DriverLanguage {
  int version = 330;
  bool es = false;

  std::string version_line() const { return "#version " + std::to_string(version) + (es ? " es\n" : "\n"); }
};

/// A module as GLSL for a driver. It holds none of the user's names, since drivers reserve words that browsers do
/// not.
std::string driver_glsl(const Module& module, DriverLanguage language);

/// What `driver_glsl` calls a uniform.
std::string driver_name(std::string_view name);

}  // namespace starfx::glsl
