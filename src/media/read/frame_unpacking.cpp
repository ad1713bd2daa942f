#include "media/read/frame_unpacking.h"

extern "C" {
#include <libavutil/intreadwrite.h>
#include <libswscale/swscale.h>
}

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "base/error.h"

namespace starfx {
namespace {

/// An untagged video follows the convention for its size. JPEG is always tagged.
int matrix_of(const AVFrame& frame) {
  if (frame.colorspace != AVCOL_SPC_UNSPECIFIED && frame.colorspace != AVCOL_SPC_RGB) return frame.colorspace;
  return frame.height >= 720 ? SWS_CS_ITU709 : SWS_CS_ITU601;
}

av::Frame converted(const AVFrame& frame, AVPixelFormat format) {
  const auto from = static_cast<AVPixelFormat>(frame.format);
  const Handle<SwsContext, sws_freeContext> scaler(sws_getContext(
      frame.width, frame.height, from, frame.width, frame.height, format,
      SWS_BILINEAR | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_BITEXACT, nullptr, nullptr, nullptr));
  if (!scaler) throw InputError("cannot convert pixels of the format {}", av_get_pix_fmt_name(from));
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(from);
  if (layout.nb_components >= 3 && !(layout.flags & AV_PIX_FMT_FLAG_RGB)) {
    const int* matrix = sws_getCoefficients(matrix_of(frame));
    sws_setColorspaceDetails(scaler.get(), matrix, frame.color_range == AVCOL_RANGE_JPEG, matrix, 1, 0, 1 << 16,
                             1 << 16);
  }
  av::Frame result = av::make_frame();
  result->format = format;
  result->width = frame.width;
  result->height = frame.height;
  av::check(av_frame_get_buffer(result.get(), 0), "allocate a frame");
  av::check(sws_scale(scaler.get(), frame.data, frame.linesize, 0, frame.height, result->data, result->linesize),
            "convert a picture");
  return result;
}

template <class Component>
const Component* row_of(const AVFrame& frame, int plane, int y) {
  return reinterpret_cast<const Component*>(frame.data[plane] +
                                            static_cast<std::ptrdiff_t>(y) * frame.linesize[plane]);
}

/// IEEE 754's binary16.
float from_half(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  float magnitude =
      std::ldexp(static_cast<float>(exponent == 0 ? fraction : 1024 + fraction), std::max(exponent, 1) - 25);
  if (exponent == 31) magnitude = fraction == 0 ? INFINITY : NAN;
  return bits >> 15 ? -magnitude : magnitude;
}

/// Decoders give floats of 16 or 32 bits, in planes or packed, and in either byte order.
float float_component(const AVFrame& frame, const AVPixFmtDescriptor& layout, int component, int x, int y) {
  const AVComponentDescriptor& place = layout.comp[component];
  const std::uint8_t* bytes = row_of<std::uint8_t>(frame, place.plane, y) + x * place.step + place.offset;
  const bool is_big_endian = (layout.flags & AV_PIX_FMT_FLAG_BE) != 0;
  if (place.depth == 16) return from_half(is_big_endian ? AV_RB16(bytes) : AV_RL16(bytes));
  return std::bit_cast<float>(static_cast<std::uint32_t>(is_big_endian ? AV_RB32(bytes) : AV_RL32(bytes)));
}

/// Float frames come from EXR and its like, which hold linear premultiplied light.
void unpack_linear_row(const AVFrame& frame, const AVPixFmtDescriptor& layout, int y, float* out) {
  const bool has_alpha = layout.nb_components % 2 == 0;
  for (int x = 0; x < frame.width; ++x, out += 4) {
    out[3] = has_alpha ? float_component(frame, layout, layout.nb_components - 1, x, y) : 1;
    for (int c = 0; c < 3; ++c) {
      const float light =
          float_component(frame, layout, layout.nb_components < 3 ? 0 : c, x, y) / (out[3] > 0 ? out[3] : 1);
      out[c] = light <= 0.0031308F ? light * 12.92F : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
    }
  }
}

Image as_stored(const AVFrame& frame) {
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  const bool is_deep = layout.comp[0].depth > 8;
  const bool is_float = (layout.flags & AV_PIX_FMT_FLAG_FLOAT) != 0;
  const av::Frame rgba = is_float ? nullptr : converted(frame, is_deep ? AV_PIX_FMT_RGBA64 : AV_PIX_FMT_RGBA);
  Image image({frame.width, frame.height}, is_deep ? ComponentType::f32 : ComponentType::u8);
  for (int y = 0; y < frame.height; ++y) {
    if (is_float) {
      unpack_linear_row(frame, layout, y, image.row<float>(y));
    } else if (is_deep) {
      const auto* levels = row_of<std::uint16_t>(*rgba, 0, y);
      std::transform(levels, levels + 4 * frame.width, image.row<float>(y),
                     [](float level) { return level / 65535; });
    } else {
      std::memcpy(image.row<std::byte>(y), row_of<std::byte>(*rgba, 0, y), image.stride());
    }
  }
  return image;
}

const std::int32_t* display_matrix(const AVFrame& frame, const AVStream& stream) {
  if (const AVFrameSideData* own = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX)) {
    return reinterpret_cast<const std::int32_t*>(own->data);
  }
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100)
  const AVCodecParameters& codec = *stream.codecpar;
  const AVPacketSideData* shared =
      av_packet_side_data_get(codec.coded_side_data, codec.nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  return shared ? reinterpret_cast<const std::int32_t*>(shared->data) : nullptr;
#else
  return reinterpret_cast<const std::int32_t*>(
      av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr));
#endif
}

/// The matrix takes a stored pixel (x, y) to (m0 x + m3 y, m1 x + m4 y). Only quarter turns and mirrors count.
Image oriented(Image stored, const std::int32_t* matrix) {
  if (!matrix || (matrix[0] > 0 && matrix[4] > 0)) return stored;
  const bool transposed = std::abs(std::int64_t{matrix[0]}) < std::abs(std::int64_t{matrix[1]});
  const bool reverse_x = matrix[transposed ? 3 : 0] < 0;
  const bool reverse_y = matrix[transposed ? 1 : 4] < 0;
  const Size size = transposed ? Size{stored.size().height, stored.size().width} : stored.size();
  Image shown(size, stored.type());
  const std::size_t bytes = stored.pixel_bytes();
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      int from_x = reverse_x ? size.width - 1 - x : x;
      int from_y = reverse_y ? size.height - 1 - y : y;
      if (transposed) std::swap(from_x, from_y);
      std::memcpy(shown.row<std::byte>(y) + x * bytes, stored.row<std::byte>(from_y) + from_x * bytes, bytes);
    }
  }
  return shown;
}

}  // namespace

Image unpack_frame(const AVFrame& frame, const AVStream& stream) {
  return oriented(as_stored(frame), display_matrix(frame, stream));
}

}  // namespace starfx
