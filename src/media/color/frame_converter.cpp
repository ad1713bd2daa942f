#include "media/color/frame_converter.h"

#include <array>
#include <cstring>

#include "media/color/color_bleed.h"

namespace starfx {

ColorTags color_tags(ColorModel model) {
  switch (model) {
    case ColorModel::bt709:
      return {AVCOL_PRI_BT709, AVCOL_TRC_BT709, AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, AVCHROMA_LOC_LEFT};
    case ColorModel::jfif: return {AVCOL_PRI_BT709, AVCOL_TRC_IEC61966_2_1, AVCOL_SPC_BT470BG, AVCOL_RANGE_JPEG};
    case ColorModel::srgb: return {AVCOL_PRI_BT709, AVCOL_TRC_IEC61966_2_1, AVCOL_SPC_RGB, AVCOL_RANGE_JPEG};
    case ColorModel::linear: break;
  }
  return {AVCOL_PRI_BT709, AVCOL_TRC_LINEAR, AVCOL_SPC_RGB, AVCOL_RANGE_JPEG};
}

FrameConverter::FrameConverter(const Encoding& encoding, Size size)
    : encoding_(encoding), size_(size), format_(av_get_pix_fmt(encoding.pixel_format.c_str())) {
  if (color_tags(encoding.format->color).matrix != AVCOL_SPC_RGB) yuv_.emplace(encoding, size);
}

av::Frame FrameConverter::blank_frame() const {
  av::Frame frame = av::make_frame();
  const ColorTags tags = color_tags(encoding_.format->color);
  frame->format = format_;
  frame->width = size_.width;
  frame->height = size_.height;
  frame->sample_aspect_ratio = {1, 1};
  frame->color_primaries = tags.primaries;
  frame->color_trc = tags.transfer;
  frame->colorspace = tags.matrix;
  frame->color_range = tags.range;
  frame->chroma_location = tags.chroma;
  av::check(av_frame_get_buffer(frame.get(), 64), "allocate a frame");
  return frame;
}

av::Frame FrameConverter::convert(Image image) const {
  av::Frame frame = blank_frame();
  const bool is_lossy = yuv_ || encoding_.crf;
  if (encoding_.alpha && is_lossy) bleed_colors(image);
  if (yuv_) {
    yuv_->convert(image, *frame);
    return frame;
  }
  const RgbPacker packer(format_, encoding_.alpha, encoding_.dither);
  for (int y = 0; y < size_.height; ++y) {
    std::array<std::uint8_t*, 4> planes{};
    for (int i = 0; i < av_pix_fmt_count_planes(format_); ++i) {
      planes[i] = frame->data[i] + static_cast<std::ptrdiff_t>(y) * frame->linesize[i];
    }
    packer.pack_row(image, y, planes.data());
  }
  return frame;
}

}  // namespace starfx
