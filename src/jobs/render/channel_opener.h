#pragma once

#include <functional>
#include <string>

#include "base/rational.h"
#include "render/channel_textures.h"

namespace starfx {

using Notify = std::function<void(const std::string&)>;

/// Opens channels from their files, for a render at `fps`. A channel with no file gets its stand-in, of which
/// `notice` is told once; with no stand-in either, it is an InputError.
ChannelOpener open_channels_from_files(
    Rational fps, Notify notice = [](const std::string&) {});

}  // namespace starfx
