#include "media/read/demuxer.h"

#include <algorithm>
#include <span>

#include "base/error.h"

namespace starfx {
namespace {

constexpr std::int64_t max_decoded_pixels = 16384 * 16384;

int refuse_to_open(AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) { return AVERROR(EPERM); }

/// libav's own VP9 decoder drops the alpha channel.
const AVCodec* find_decoder(const AVStream& stream) {
  const bool is_vp9_with_alpha =
      stream.codecpar->codec_id == AV_CODEC_ID_VP9 && av_dict_get(stream.metadata, "alpha_mode", nullptr, 0);
  const AVCodec* libvpx = is_vp9_with_alpha ? avcodec_find_decoder_by_name("libvpx-vp9") : nullptr;
  return libvpx ? libvpx : avcodec_find_decoder(stream.codecpar->codec_id);
}

}  // namespace

Demuxer::Demuxer(const Path& path) : name_(path.string()) {
  av::capture_log();
  av::take_log();
  AVIOContext* io = nullptr;
  check(avio_open(&io, ("file:" + name_).c_str(), AVIO_FLAG_READ));
  io_.reset(io);

  // With no name and no protocol, libav judges by content alone and a playlist leads nowhere.
  AVFormatContext* file = av::allocated(avformat_alloc_context());
  file->pb = io;
  file->io_open = refuse_to_open;
  av::Dictionary options;
  options.set("protocol_whitelist", "none");
  check(avformat_open_input(&file, "", nullptr, options.address()));
  file_.reset(file);
  check(avformat_find_stream_info(file, nullptr));
}

Demuxer::Demuxer(const Path& path, AVMediaType kind) : Demuxer(path) {
  const int index = av_find_best_stream(file_.get(), kind, -1, -1, nullptr, 0);
  if (index < 0) throw InputError("{} holds no {}", name_, kind == AVMEDIA_TYPE_AUDIO ? "sound" : "picture");
  stream_ = file_->streams[index];
}

bool Demuxer::holds(const Path& path, AVMediaType kind) {
  const Demuxer demuxer(path);
  return std::ranges::any_of(
      std::span(demuxer.file_->streams, demuxer.file_->nb_streams), [&](const AVStream* stream) {
        return stream->codecpar->codec_type == kind && !(stream->disposition & AV_DISPOSITION_ATTACHED_PIC);
      });
}

void Demuxer::open_decoder() {
  const AVCodec* codec = find_decoder(*stream_);
  if (!codec) check(AVERROR_DECODER_NOT_FOUND);
  decoder_.reset(av::allocated(avcodec_alloc_context3(codec)));
  check(avcodec_parameters_to_context(decoder_.get(), stream_->codecpar));
  decoder_->pkt_timebase = stream_->time_base;
  decoder_->max_pixels = max_decoded_pixels;
  decoder_->flags |= AV_CODEC_FLAG_BITEXACT;
  // Without this, a truncated picture decodes with its missing part made up.
  if (codec->type == AVMEDIA_TYPE_VIDEO) decoder_->err_recognition = AV_EF_EXPLODE;
  check(avcodec_open2(decoder_.get(), codec, nullptr));
}

av::Packet Demuxer::next_packet() {
  av::Packet packet = av::make_packet();
  do {
    av_packet_unref(packet.get());
    const int result = av_read_frame(file_.get(), packet.get());
    if (result == AVERROR_EOF) return nullptr;
    check(result);
  } while (packet->stream_index != stream_->index);
  return packet;
}

av::Frame Demuxer::next_frame() {
  if (!decoder_) open_decoder();
  av::Frame frame = av::make_frame();
  for (;;) {
    const int result = avcodec_receive_frame(decoder_.get(), frame.get());
    if (result == AVERROR_EOF) return nullptr;
    if (result != AVERROR(EAGAIN)) {
      check(result);
      return frame;
    }
    // An empty packet only repeats a frame, but a decoder would take it for the end.
    if (const av::Packet packet = next_packet(); !packet || packet->size > 0)
      check(avcodec_send_packet(decoder_.get(), packet.get()));
  }
}

void Demuxer::check(int result) const {
  if (result < 0) throw InputError("cannot read {}: {}", name_, av::describe(result));
}

}  // namespace starfx
