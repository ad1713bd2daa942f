#pragma once

#include <string>

#include "media/libav.h"
#include "os/files.h"

namespace starfx {

/// The main stream of one kind in a local file. Nothing in the file can make it open another, or a URL.
/// Every failure is an InputError that names the file.
class Demuxer {
 public:
  Demuxer(const Path& path, AVMediaType kind);

  const AVFormatContext& file() const { return *file_; }
  const AVStream& stream() const { return *stream_; }

  /// Whether the file has a stream of this kind. Cover art is no video.
  static bool holds(const Path& path, AVMediaType kind);

  /// Null at the end.
  av::Packet next_packet();
  /// Likewise, decoded.
  av::Frame next_frame();

  void check(int result) const;

 private:
  explicit Demuxer(const Path& path);
  void open_decoder();

  std::string name_;
  Handle<AVIOContext, avio_closep> io_;
  Handle<AVFormatContext, avformat_close_input> file_;
  AVStream* stream_ = nullptr;
  av::Codec decoder_;
};

}  // namespace starfx
