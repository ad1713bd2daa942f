#include "engine/egl/draw_pacer.h"

#include <algorithm>
#include <cmath>

#include "engine/egl/draw_pieces.h"

namespace starfx::egl {
namespace {

constexpr double batch_seconds = 0.04;  // The aim for one submission: a sixteenth of i915's limit.
constexpr std::chrono::milliseconds overdue_age{200};
constexpr std::size_t max_queued_draws = 64;
constexpr double max_batch_growth = 4;
constexpr int min_batches_of_runs = 8;
constexpr int timed_square_side = 64;
constexpr int queued_square_side = 512;

double expected_seconds_of(const DrawCost& cost, Size area, int vertices) {
  const auto growth = [](auto now, auto then) {
    return std::max(1.0, static_cast<double>(now) / static_cast<double>(then));
  };
  return cost.seconds * growth(area.area(), cost.area.area()) * growth(vertices, cost.vertices);
}

}  // namespace

void DrawPacer::draw(GlProgram& program, Size area, int vertices) {
  if (vertices == 0 || area.area() == 0) return;
  retire_finished_draws();
  const std::optional<DrawCost>& cost = program.cost();
  const double expected = cost && cost->epoch == epoch_ ? expected_seconds_of(*cost, area, vertices) : INFINITY;
  if (expected > batch_seconds) {
    draw_timed(program, area, vertices);
  } else {
    draw_queued(program, area, vertices, expected);
  }
}

/// It waits only while the GPU has other work queued, and so that slow draws are noticed before many more follow.
void DrawPacer::retire_finished_draws() {
  double queued_seconds = 0;
  for (const QueuedDraw& queued : queue_) queued_seconds += queued.expected_seconds;
  while (!queue_.empty()) {
    const QueuedDraw& oldest = queue_.front();
    if (queue_.size() >= max_queued_draws || queued_seconds > 2 * batch_seconds) oldest.fence.wait();
    // A slow encoder has the same effect, but then the GPU has time to spare for being timed.
    if (Clock::now() - oldest.submitted > overdue_age) {
      ++epoch_;
      return;
    }
    if (!oldest.fence.is_signalled()) return;
    queued_seconds -= oldest.expected_seconds;
    queue_.pop_front();
  }
}

void DrawPacer::draw_timed(GlProgram& program, Size area, int vertices) {
  Fence(context_).wait();
  queue_.clear();
  const DrawPieces pieces(program, area, vertices, timed_square_side);
  const double max_batch = pieces.are_squares() ? pieces.count() : pieces.count() / min_batches_of_runs;
  double total_seconds = 0;
  for (int done = 0, batch = 1; done < pieces.count();) {
    const Clock::time_point start = Clock::now();
    batch = std::min(batch, pieces.count() - done);
    pieces.draw(done, batch);
    Fence(context_).wait();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    total_seconds += seconds;
    done += batch;
    const double growth = batch_seconds / std::max(seconds, batch_seconds / max_batch_growth);
    batch = static_cast<int>(std::clamp(batch * growth, 1.0, max_batch));
  }
  // A program's first time includes the driver's compiling.
  has_met_heavy_draw_ |= program.cost() && total_seconds > batch_seconds;
  program.set_cost({.seconds = total_seconds, .area = area, .vertices = vertices, .epoch = epoch_});
}

void DrawPacer::draw_queued(const GlProgram& program, Size area, int vertices, double expected_seconds) {
  const Clock::time_point start = Clock::now();
  // A loop can become far longer from one frame to the next, as at a cut between scenes. A few submissions cost
  // little, and leave room for that.
  const DrawPieces pieces(program, area, vertices, queued_square_side);
  if (program.has_loops() && pieces.are_squares()) {
    for (int piece = 0; piece < pieces.count(); ++piece) {
      pieces.draw(piece, 1);
      glFlush();
    }
  } else {
    program.draw(0, vertices);
  }
  queue_.push_back({Fence(context_), start, expected_seconds});
}

}  // namespace starfx::egl
