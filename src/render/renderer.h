#pragma once

#include <memory>
#include <span>

#include "base/frame_source.h"
#include "render/channel_textures.h"
#include "render/render_options.h"

namespace starfx {

/// The frames of an effect followed by its post effects. A frame's bytes depend only on the chain, the options and
/// its number. It compiles the shaders and opens their channels at once, and throws an InputError if that fails.
/// The engine and the chain must outlive the result, which only the engine's thread may use.
std::unique_ptr<FrameSource> make_renderer(Engine& engine, std::span<const Effect> chain,
                                           const RenderOptions& options, const ChannelOpener& opener);

}  // namespace starfx
