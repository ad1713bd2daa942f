#include "media/read/media_feed.h"

#include <cmath>

#include "base/error.h"
#include "media/read/demuxer.h"
#include "media/read/generated_textures.h"
#include "media/read/sound_texture.h"
#include "media/read/video_reader.h"
#include "media/read/volume_file.h"
#include "os/interrupt.h"

namespace starfx {
namespace {

using Layers = MediaFeed::Layers;

template <class Sample>
void keep_red(Image& image, Sample opaque) {
  auto* samples = reinterpret_cast<Sample*>(image.bytes().data());
  for (std::size_t i = 0; i < image.size().area(); ++i, samples += 4)
    samples[1] = samples[2] = 0, samples[3] = opaque;
}

Image arranged(Image image, const MediaSource& source) {
  if (!source.flip) image.flip_vertically();
  if (source.red_only) image.type() == SampleType::u8 ? keep_red<std::uint8_t>(image, 255) : keep_red(image, 1.0F);
  return image;
}

Layers single(Image image) {
  Layers layers;
  layers.push_back(std::move(image));
  return layers;
}

class StillFeed final : public MediaFeed {
 public:
  explicit StillFeed(Layers layers) : layers_(std::move(layers)) {}
  std::optional<Layers> update(std::int64_t) override { return std::exchange(layers_, std::nullopt); }

 private:
  std::optional<Layers> layers_;
};

/// Shows the last picture that begins at or before the frame's time.
class VideoFeed final : public MediaFeed {
 public:
  VideoFeed(VideoReader reader, MediaSource source, Rational fps)
      : reader_(std::move(reader)), source_(std::move(source)), fps_(fps) {}

  std::optional<Layers> update(std::int64_t frame) override {
    // Containers round their times to as much as a millisecond.
    const double time = std::max(frame_time(frame, fps_), 0.0) + 0.0011;
    if (!duration_) seek(time);
    if (duration_) seek(std::fmod(time, *duration_));
    if (!std::exchange(changed_, false)) return std::nullopt;
    return single(arranged(reader_.image(), source_));
  }

 private:
  void seek(double time) {
    if (time < shown_from_) {
      reader_ = VideoReader(source_.file);
      shown_from_ = 0;
      changed_ = true;
    }
    for (; reader_.next_time() <= time && !reader_.is_at_last(); changed_ = true) {
      throw_if_interrupted();
      shown_from_ = reader_.next_time();
      reader_.advance();
    }
    if (reader_.is_at_last()) duration_ = reader_.next_time();
  }

  VideoReader reader_;
  MediaSource source_;
  Rational fps_;
  double shown_from_ = 0;
  std::optional<double> duration_;
  bool changed_ = true;
};

Layers read_cube(const MediaSource& source) {
  Layers faces;
  for (const Path& file : files_of(source)) {
    const Size size = faces.emplace_back(arranged(read_image(file), source)).size();
    if (size.width != size.height || size != faces.front().size() || faces.back().type() != faces.front().type()) {
      throw InputError("{}: a cubemap's faces must be squares of one size and depth", file.string());
    }
  }
  if (source.flip) std::swap(faces[2], faces[3]);
  return faces;
}

}  // namespace

bool has_image_extension(const Path& file) {
  const Strings extensions{".png",  ".jpg", ".jpeg", ".webp", ".bmp", ".tga", ".tif",
                           ".tiff", ".exr", ".hdr",  ".ppm",  ".pgm", ".bin"};
  return std::ranges::count(extensions, lower_case(file.extension().string())) > 0;
}

std::vector<Path> files_of(const MediaSource& source) {
  if (source.file.empty()) return {};
  std::vector<Path> files{source.file};
  for (int face = 1; face < 6 && source.kind == TextureKind::cube; ++face) {
    files.push_back(source.file.parent_path() /
                    fmt::format("{}_{}{}", source.file.stem().string(), face, source.file.extension().string()));
  }
  return files;
}

std::unique_ptr<MediaFeed> open_feed(const MediaSource& source, Rational fps) {
  if (source.file.empty()) {
    return source.sound != SoundView::none ? open_sound_texture(source, fps)
                                           : std::make_unique<StillFeed>(generate_texture(source));
  }
  if (source.kind == TextureKind::cube) return std::make_unique<StillFeed>(read_cube(source));
  if (source.kind == TextureKind::volume) return std::make_unique<StillFeed>(read_volume(source.file));
  if (!has_image_extension(source.file) && Demuxer::holds(source.file, AVMEDIA_TYPE_AUDIO) &&
      (source.sound != SoundView::none || !Demuxer::holds(source.file, AVMEDIA_TYPE_VIDEO))) {
    return open_sound_texture(source, fps);
  }
  VideoReader reader(source.file);
  if (reader.is_at_last()) return std::make_unique<StillFeed>(single(arranged(reader.image(), source)));
  return std::make_unique<VideoFeed>(std::move(reader), source, fps);
}

}  // namespace starfx
