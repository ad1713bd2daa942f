#pragma once

#include "base/text.h"

// The words that effects, the renderer and its engines share. Each list of names follows its enum's order.
namespace starfx {

enum class EngineKind { egl, cpu };
inline const Strings engine_names{"egl", "cpu"};

enum class TextureFormat { rgba8, rgba16f, rgba32f };
inline const Strings texture_format_names{"rgba8", "rgba16f", "rgba32f"};

enum class TextureKind { flat, cube, volume };
inline const Strings texture_kind_names{"2d", "cube", "volume"};
inline const Strings sampler_type_names{"sampler2D", "samplerCube", "sampler3D"};

enum class Filter { nearest, linear, mipmap };
inline const Strings filter_names{"nearest", "linear", "mipmap"};

enum class Wrap { clamp, repeat, mirror };
inline const Strings wrap_names{"clamp", "repeat", "mirror"};

struct Sampling {
  Filter filter = Filter::linear;
  Wrap wrap = Wrap::clamp;
  bool opaque = false;  ///< Alpha reads as 1.

  bool operator==(const Sampling&) const = default;
};

/// `over` takes premultiplied colour.
enum class Blend { replace, add, over, max, subtract };
inline const Strings blend_names{"replace", "add", "over", "max", "subtract"};

/// A box lies around a line segment. A pixel is the one that holds the segment's end.
/// A quad, which only importers use, is six vertices from a shader with its own main().
enum class PointShape { box, pixel, quad };
inline const Strings point_shape_names{"box", "pixel"};

}  // namespace starfx
