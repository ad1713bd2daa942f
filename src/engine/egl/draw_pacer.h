#pragma once

#include <chrono>
#include <deque>

#include "engine/egl/fence.h"
#include "engine/egl/gl_program.h"

namespace starfx::egl {

/// Keeps each submission to a GPU well inside the time after which a watchdog resets it: 640 ms on Intel's i915.
///
/// A program's first draw is timed: it goes in growing batches of pieces, with a wait after each. A draw that
/// proves heavy always goes that way. A light one goes without a wait from then on, until some draw takes
/// suspiciously long to finish; then every program is timed again. Timing decides only how the work is cut, never
/// the picture.
class DrawPacer {
 public:
  /// The context must outlive it.
  explicit DrawPacer(Context& context) : context_(context) {}

  /// All other state of the draw must have been set. Throws a MachineError if the GPU has been reset.
  void draw(GlProgram& program, Size area, int vertices);

  /// Whether any draw has been too long to go whole.
  bool has_met_heavy_draw() const { return has_met_heavy_draw_; }

 private:
  using Clock = std::chrono::steady_clock;
  struct QueuedDraw {
    Fence fence;
    Clock::time_point submitted;
    double expected_seconds;
  };

  void retire_finished_draws();
  void draw_timed(GlProgram& program, Size area, int vertices);
  void draw_queued(const GlProgram& program, Size area, int vertices, double expected_seconds);

  Context& context_;
  std::deque<QueuedDraw> queue_;  ///< The oldest first.
  int epoch_ = 0;                 ///< A cost that was measured in an earlier one is not trusted.
  bool has_met_heavy_draw_ = false;
};

}  // namespace starfx::egl
