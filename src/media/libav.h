#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

#include <string>
#include <string_view>

#include "base/handle.h"
#include "base/rational.h"

// Owners for libav's objects, and its errors as ours.
namespace starfx::av {

using Frame = Handle<AVFrame, av_frame_free>;
using Packet = Handle<AVPacket, av_packet_free>;
using Codec = Handle<AVCodecContext, avcodec_free_context>;

template <class T>
T* allocated(T* pointer) {
  if (!pointer) throw std::bad_alloc();
  return pointer;
}

inline Frame make_frame() { return Frame(allocated(av_frame_alloc())); }
inline Packet make_packet() { return Packet(allocated(av_packet_alloc())); }
inline AVRational ratio(Rational value) { return {static_cast<int>(value.num), static_cast<int>(value.den)}; }

/// Keeps libav and its encoders from writing to stderr, and collects their complaints for `describe` instead.
void capture_log();
/// This thread's warnings and errors since the last call.
std::string take_log();
/// An error code's meaning, with what libav said about it.
std::string describe(int error);

/// Throws a MachineError, "cannot `action`: reason", if `result` is an error.
void check(int result, std::string_view action);

class Dictionary : Pinned {
 public:
  ~Dictionary() override { av_dict_free(&entries_); }
  void set(const std::string& key, const std::string& value) {
    check(av_dict_set(&entries_, key.c_str(), value.c_str(), 0), "set an option");
  }
  AVDictionary** address() { return &entries_; }

 private:
  AVDictionary* entries_ = nullptr;
};

}  // namespace starfx::av
