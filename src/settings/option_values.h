#pragma once

#include <string_view>

#include "effect/effect.h"
#include "settings/settings.h"

// The syntax of those option values that are more than a number. Each function throws an InputError.
namespace starfx {

constexpr int max_frame_side = 65536;
constexpr std::int64_t max_frame_number = 100'000'000;

/// WxH, or a name such as 720p or 4k.
Size parse_size(std::string_view text);
/// 30, 29.97 or 30000/1001.
Rational parse_fps(std::string_view text);
/// N or A..B.
FrameRange parse_frames(std::string_view text);

/// NAME=VALUE. `form` shows the user what was expected.
std::pair<std::string, std::string> parse_pair(std::string_view text, std::string_view form);

/// NAME=FILE, then any of ",filter=F", ",wrap=W", ",flip=B" and ",type=T".
ChannelSetting parse_channel(std::string_view text, const Path& folder);
std::string channel_text(const ChannelSetting& channel, const Path& folder);

/// Throws if the setting's file is missing.
void supply(Channel& channel, const ChannelSetting& setting);

bool is_link(std::string_view effect);
/// Whether an effect is given by its path, rather than by a built-in's name or a link.
bool is_effect_path(std::string_view effect);

/// `path` as a file in `folder` would name it.
std::string relative_to(const Path& folder, const Path& path);

}  // namespace starfx
