#include "engine/cpu/draw/kernel.h"

#include "base/error.h"
#include "engine/cpu/ir/analysis.h"
#include "engine/cpu/ir/schedule.h"
#include "engine/cpu/jit/emitter.h"
#include "engine/cpu/jit/object_code.h"

namespace starfx::cpu {
namespace {

constexpr std::size_t max_words_a_pixel = 1 << 21;

const Region& analysed_setup(Graph& graph) {
  analyse(graph);
  return graph.setup();
}

std::size_t words_a_pixel(Graph& graph) {
  std::size_t words = 0;
  for (const Node& node : graph.nodes()) {
    if (node.is_live && node.is_varying && (node.op == Op::array || node.op == Op::table)) words += node.detail;
  }
  if (words > max_words_a_pixel)
    throw InputError("its arrays hold {} numbers for each pixel, and the CPU engine's limit is {}", words,
                     max_words_a_pixel);
  return words;
}

/// More registers in flight hide more latency. They also take longer to compile, spill sooner, and keep more pixels
/// waiting for the slowest.
int best_lanes(Graph& graph, const InstructionSet& instruction_set) {
  const std::size_t size = size_of(graph.body());
  // AVX-512 has twice as many registers as the others.
  const std::size_t small = instruction_set.has_masks ? 2000 : 600;
  const int registers = size < small ? 4 : size < 15000 ? 2 : 1;
  return std::max(16, registers * instruction_set.vector_lanes);
}

}  // namespace

Kernel::Kernel(std::unique_ptr<Graph> graph, const KernelOptions& options)
    : graph_(std::move(graph)),
      setup_(analysed_setup(*graph_)),
      lanes_(words_a_pixel(*graph_) > 4096 ? 16
                                           : options.lanes.value_or(best_lanes(*graph_, options.instruction_set))) {
  schedule(*graph_, lanes_ / options.instruction_set.vector_lanes);
  WideCode code(options.instruction_set, lanes_);
  scratch_words_ = emit_kernel(*graph_, setup_, code);
  code_.emplace(object_code(code));
}

}  // namespace starfx::cpu
