#pragma once

#include "support/workspace.h"

namespace starfx::test {

/// Writes the media that rows may name:
///   grey.pgm       2x2, with the levels 40 and 80 above 120 and 160
///   sky.pgm        a cubemap whose faces are 10, 20 ... 60
///   volume.dat     1x1x2, with the levels 51 and 102
///   tone.au        a second of a square wave at half of full scale
void write_media(const Workspace& work);

}  // namespace starfx::test
