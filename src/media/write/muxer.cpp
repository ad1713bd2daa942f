#include "media/write/muxer.h"

#include "base/error.h"

namespace starfx {
namespace {

bool is_quicktime(const AVOutputFormat& format) {
  return std::string_view(format.name) == "mp4" || std::string_view(format.name) == "mov";
}

const AVOutputFormat* container_of(const OutputName& output) {
  const std::string sample_name = "a." + (output.extension() == "m4v" ? "mp4" : output.extension());
  const AVOutputFormat* format = av_guess_format(nullptr, sample_name.c_str(), nullptr);
  if (!format) throw MachineError("this build of libavformat cannot write .{} files", output.extension());
  return format;
}

}  // namespace

bool Muxer::wants_global_header(const OutputName& output) {
  return (container_of(output)->flags & AVFMT_GLOBALHEADER) != 0;
}

Muxer::Muxer(const OutputName& output, std::map<std::string, std::string> options, const Path& working_folder)
    : name_(output.is_stdout() ? "to stdout" : output.path().string()), options_(std::move(options)) {
  av::capture_log();
  // The prefix keeps a name with a colon from being taken for a URL.
  const std::string url = output.is_stdout()
                              ? "pipe:1"
                              : "file:" + file_.emplace(output.path(), working_folder).working_path().string();
  const AVOutputFormat* format = container_of(output);

  AVFormatContext* context = nullptr;
  check(avformat_alloc_output_context2(&context, format, nullptr, url.c_str()));
  context_.reset(context);
  check(avio_open(&context_->pb, url.c_str(), AVIO_FLAG_WRITE));
  io_.reset(context_->pb);
  context_->flags |= AVFMT_FLAG_BITEXACT;
  context_->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;  // for 10-bit Y4M

  // By default Matroska would delay the video by as much as Opus starts early.
  if (output.extension() == "webm") context_->avoid_negative_ts = 0;
  options_.emplace("plays", "0");  // An APNG repeats, as a GIF does.
  if (is_quicktime(*format)) {
    const bool can_seek = std::filesystem::is_regular_file(file_->working_path());
    options_.emplace("movflags", can_seek ? "+faststart+write_colr" : "+frag_keyframe+empty_moov+write_colr");
  }
}

Encoder::Sink Muxer::add_stream(const Encoder& encoder) {
  const AVCodecContext& codec = encoder.context();
  AVStream* stream = av::allocated(avformat_new_stream(context_.get(), nullptr));
  check(avcodec_parameters_from_context(stream->codecpar, &codec));
  return set_up(stream, codec.time_base);
}

Encoder::Sink Muxer::copy_stream(const AVStream& source, AVRational time_base) {
  AVStream* stream = av::allocated(avformat_new_stream(context_.get(), nullptr));
  check(avcodec_parameters_copy(stream->codecpar, source.codecpar));
  if (const AVDictionaryEntry* alpha = av_dict_get(source.metadata, "alpha_mode", nullptr, 0))
    check(av_dict_set(&stream->metadata, alpha->key, alpha->value, 0));
  if (source.codecpar->codec_id != AV_CODEC_ID_PRORES)
    stream->codecpar->codec_tag = 0;  // Each container has its own.
  return set_up(stream, time_base);
}

void Muxer::set_comment(const std::string& text) {
  check(av_dict_set(&context_->metadata, "comment", text.c_str(), 0));
}

Encoder::Sink Muxer::set_up(AVStream* stream, AVRational time_base) {
  const AVCodecParameters& codec = *stream->codecpar;
  stream->time_base = time_base;
  if (codec.codec_type == AVMEDIA_TYPE_VIDEO) {
    stream->avg_frame_rate = av_inv_q(time_base);
    stream->sample_aspect_ratio = {1, 1};
    // By default the movie's length is rounded to milliseconds.
    const int ticks = time_base.den;
    options_.emplace("movie_timescale", std::to_string(ticks < 1000 ? ticks * 1000 : ticks));
  }
  // QuickTime plays H.265 only under this tag.
  if (codec.codec_id == AV_CODEC_ID_HEVC && is_quicktime(*context_->oformat))
    stream->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');
  return [this, stream, time_base](AVPacket& packet) {
    av_packet_rescale_ts(&packet, time_base, stream->time_base);
    packet.stream_index = stream->index;
    check(av_interleaved_write_frame(context_.get(), &packet));
  };
}

void Muxer::start() {
  av::Dictionary dictionary;
  for (const auto& [key, value] : options_) dictionary.set(key, value);
  check(avformat_write_header(context_.get(), dictionary.address()));
}

void Muxer::finish() {
  check(av_write_trailer(context_.get()));
  avio_flush(io_.get());
  check(io_->error);
  check(avio_close(io_.release()));
  if (file_) file_->commit();
}

void Muxer::check(int result) const { av::check(result, "write " + name_); }

}  // namespace starfx
