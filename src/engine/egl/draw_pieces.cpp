#include "engine/egl/draw_pieces.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace starfx::egl {
namespace {

constexpr int vertices_per_run = 6;                              // Whole points, triangles and boxes.
constexpr int max_vertices_for_squares = 64 * vertices_per_run;  // Each square shades every vertex again.

int divide_rounding_up(int total, int part) { return (total + part - 1) / part; }

}  // namespace

DrawPieces::DrawPieces(const GlProgram& program, Size area, int vertices, int side)
    : program_(program),
      vertices_(vertices),
      side_(side),
      are_squares_(vertices <= max_vertices_for_squares),
      columns_(divide_rounding_up(area.width, side)),
      count_(are_squares_ ? columns_ * divide_rounding_up(area.height, side)
                          : divide_rounding_up(vertices, vertices_per_run)) {
  if (!are_squares_) return;
  // Steps of the golden ratio spread any run of squares most evenly.
  stride_ = static_cast<int>(count_ / std::numbers::phi);
  while (std::gcd(stride_, count_) != 1) ++stride_;
}

void DrawPieces::draw(int first, int count) const {
  if (!are_squares_) {
    const int first_vertex = first * vertices_per_run;
    program_.draw(first_vertex, std::min(count * vertices_per_run, vertices_ - first_vertex));
    return;
  }
  glEnable(GL_SCISSOR_TEST);
  for (std::int64_t piece = first; piece < first + count; ++piece) {
    const auto square = static_cast<int>(piece * stride_ % count_);
    glScissor(square % columns_ * side_, square / columns_ * side_, side_, side_);
    program_.draw(0, vertices_);
  }
  glDisable(GL_SCISSOR_TEST);
}

}  // namespace starfx::egl
