#pragma once

#include <string>
#include <string_view>

#include "media/libav.h"

namespace starfx {

/// A packet, with its times, flags and side data, as bytes for a journal.
std::string packet_record(const AVPacket& packet);
av::Packet packet_from_record(std::string_view record);

}  // namespace starfx
