#pragma once

namespace starfx {

/// The cores that this process may use, as its affinity and its container's quota allow.
int usable_cores();

}  // namespace starfx
