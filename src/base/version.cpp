#include "base/version.h"

namespace starfx {

std::string_view version() { return STARFX_VERSION; }

}  // namespace starfx
