#include "media/resume/frame_compression.h"

extern "C" {
#include <libavutil/imgutils.h>
}
#include <libdeflate.h>

#include <array>
#include <vector>

namespace starfx {
namespace {

AVPixelFormat format_of(const AVFrame& frame) { return static_cast<AVPixelFormat>(frame.format); }

std::vector<std::uint8_t> room_for(const AVFrame& frame) {
  const int size = av_image_get_buffer_size(format_of(frame), frame.width, frame.height, 1);
  av::check(size, "set a frame aside");
  return std::vector<std::uint8_t>(size);
}

}  // namespace

std::string compress_frame(const AVFrame& frame, int level) {
  std::vector<std::uint8_t> pixels = room_for(frame);
  av::check(av_image_copy_to_buffer(pixels.data(), static_cast<int>(pixels.size()), frame.data, frame.linesize,
                                    format_of(frame), frame.width, frame.height, 1),
            "set a frame aside");
  const Handle<libdeflate_compressor, libdeflate_free_compressor> compressor(
      av::allocated(libdeflate_alloc_compressor(level)));
  std::string bytes(libdeflate_zlib_compress_bound(compressor.get(), pixels.size()), '\0');
  bytes.resize(
      libdeflate_zlib_compress(compressor.get(), pixels.data(), pixels.size(), bytes.data(), bytes.size()));
  return bytes;
}

bool decompress_frame(std::string_view bytes, AVFrame& frame) {
  std::vector<std::uint8_t> pixels = room_for(frame);
  const Handle<libdeflate_decompressor, libdeflate_free_decompressor> decompressor(
      av::allocated(libdeflate_alloc_decompressor()));
  if (libdeflate_zlib_decompress(decompressor.get(), bytes.data(), bytes.size(), pixels.data(), pixels.size(),
                                 nullptr) != LIBDEFLATE_SUCCESS) {
    return false;
  }
  std::array<std::uint8_t*, 4> planes{};
  std::array<int, 4> strides{};
  av::check(av_image_fill_arrays(planes.data(), strides.data(), pixels.data(), format_of(frame), frame.width,
                                 frame.height, 1),
            "restore a frame");
  av_image_copy(frame.data, frame.linesize, const_cast<const std::uint8_t**>(planes.data()), strides.data(),
                format_of(frame), frame.width, frame.height);
  return true;
}

}  // namespace starfx
