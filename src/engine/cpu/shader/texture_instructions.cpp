#include "engine/cpu/shader/texture_instructions.h"

#include "engine/cpu/library/linear_algebra.h"
#include "engine/cpu/shader/derivatives.h"

namespace starfx::cpu {
namespace {

/// The optional arguments that follow a mask of which are there.
struct ImageOperands {
  Value bias = 0.F;
  Value level;
  Values dx;
  Values dy;
  Values offset;

  ImageOperands(const Operands& in, std::size_t mask_at) {
    using Mask = spv::ImageOperandsMask;
    const std::uint32_t mask = mask_at < in.size() ? in.word(mask_at) : 0;
    const auto has = [&](Mask bit) { return (mask & static_cast<std::uint32_t>(bit)) != 0; };
    std::size_t next = mask_at + 1;
    if (has(Mask::Bias)) bias = in[next++][0];
    if (has(Mask::Lod)) level = in[next++][0];
    if (has(Mask::Grad)) {
      dx = in[next++];
      dy = in[next++];
    }
    if (has(Mask::ConstOffset) || has(Mask::Offset)) offset = in[next++];
    if (next < in.size()) throw unsupported("textureGatherOffsets");
  }
};

Values sampled(const Sampler& sampler, const Operands& in, bool projects) {
  Values point(in[1].begin(), in[1].begin() + sampler.coordinates());
  if (projects) point = quotients(point, Values(point.size(), in[1][sampler.coordinates()]));
  ImageOperands options(in, 2);
  if (options.level.is_nothing()) {
    if (options.dx.empty()) {
      options.dx = each(derivative_x, point);
      options.dy = each(derivative_y, point);
    }
    options.level = sampler.level_of_detail(point, options.dx, options.dy) + options.bias;
  }
  return sampler.sample(point, options.level, options.offset);
}

Values fetched(const Sampler& sampler, const Operands& in) {
  const ImageOperands options(in, 2);
  return sampler.fetch(options.offset.empty() ? in[1] : each(std::plus(), in[1], options.offset), options.level);
}

}  // namespace

bool reads_texture(SpirvOp op) {
  return op >= SpirvOp::OpImageSampleImplicitLod && op <= SpirvOp::OpImageQuerySamples && op != SpirvOp::OpImage;
}

Values read_texture(const Sampler& sampler, const Operands& in) {
  switch (in.instruction.op) {
    case SpirvOp::OpImageSampleImplicitLod:
    case SpirvOp::OpImageSampleExplicitLod: return sampled(sampler, in, false);
    case SpirvOp::OpImageSampleProjImplicitLod:
    case SpirvOp::OpImageSampleProjExplicitLod: return sampled(sampler, in, true);
    case SpirvOp::OpImageFetch: return fetched(sampler, in);
    case SpirvOp::OpImageGather: return sampler.gather(in[1], ImageOperands(in, 3).offset, in[2][0].bits() & 3);
    case SpirvOp::OpImageQuerySizeLod: return sampler.size(in[1][0]);
    case SpirvOp::OpImageQueryLevels: return {sampler.levels()};
    default: throw unsupported("textureQueryLod, shadow samplers and images");
  }
}

}  // namespace starfx::cpu
