#include "base/image_tools.h"

#include <array>
#include <cmath>

namespace starfx {

Image quantised(const Image& image, bool keep_alpha) {
  Image result(image.size(), ComponentType::u8);
  for (int y = 0; y < image.size().height; ++y) {
    auto* out = result.row<std::uint8_t>(y);
    for (int i = 0; i < 4 * image.size().width; ++i) {
      out[i] = image.type() == ComponentType::u8
                   ? image.row<std::uint8_t>(y)[i]
                   : static_cast<std::uint8_t>(std::lrint(255 * unit_clamp(image.row<float>(y)[i])));
      if (i % 4 == 3 && !keep_alpha) out[i] = 255;
    }
  }
  return result;
}

Image shrunk(const Image& image, int max_width) {
  const auto [width, height] = image.size();
  const int factor = (width + max_width - 1) / max_width;
  Image result({std::max(width / factor, 1), std::max(height / factor, 1)}, ComponentType::u8);
  for (int y = 0; y < result.size().height; ++y) {
    for (int i = 0; i < 4 * result.size().width; ++i) {
      int sum = 0;
      for (int cell = 0; cell < factor * factor; ++cell) {
        sum += image.row<std::uint8_t>(
            std::min(y * factor + cell / factor, height - 1))[4 * (i / 4 * factor + cell % factor) + i % 4];
      }
      result.row<std::uint8_t>(y)[i] = static_cast<std::uint8_t>((sum + factor * factor / 2) / (factor * factor));
    }
  }
  return result;
}

}  // namespace starfx
