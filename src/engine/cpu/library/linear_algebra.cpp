#include "engine/cpu/library/linear_algebra.h"

#include <functional>

namespace starfx::cpu {
namespace {

/// Square roots by multiplication alone, which leaves the processor's one slow divider to the divisions. The first
/// guess is the well-known one from a float's bits. The coefficients that correct it are tuned to give every whole
/// root up to 870 exactly.
class SquareRoot {
 public:
  /// `square` is not negative.
  explicit SquareRoot(Value square)
      : inverse_(as_real(first_guess_bits - (to_word(square) >> 1))),
        root_(square * inverse_),
        error_(fma(-root_, inverse_, 1.F)) {}

  Value root() const { return corrected(root_); }
  Value inverse() const { return corrected(inverse_); }

 private:
  static constexpr int first_guess_bits = 0x5f375765;

  Value corrected(Value guess) const {
    return fma(guess * error_, polynomial(error_, {0.499998271F, 0.375003129F, 0.313953847F, 0.273507655F}), guess);
  }

  Value inverse_;
  Value root_;
  Value error_;
};

bool is_sum_of_squares(Value x) {
  const Node* node = x.node();
  if (!node || (node->op != Op::multiply && node->op != Op::fma) || node->operands[0] != node->operands[1])
    return false;
  return node->op == Op::multiply || is_sum_of_squares(node->operands[2]);
}

/// Fractals divide a point by its squared length and then measure it, so the two share one root.
Value reciprocal(Value x) {
  if (!made_by(x, Op::fma) || !is_sum_of_squares(x)) return 1.F / x;
  const Value inverse = SquareRoot(x).inverse();
  return inverse * inverse;
}

Value fused_square(const Values& vector) {
  Value sum = 0.F;
  for (const Value& component : vector) sum = fma(component, component, sum);
  return sum;
}

std::size_t side_of(const Values& matrix) {
  std::size_t side = 1;
  while (side * side < matrix.size()) ++side;
  return side;
}

Value cofactor(const Values& matrix, std::size_t column, std::size_t row) {
  const std::size_t side = side_of(matrix);
  Values minor;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    if (i / side != column && i % side != row) minor.push_back(matrix[i]);
  }
  return (column + row) % 2 ? -determinant(minor) : determinant(minor);
}

}  // namespace

Values scaled(const Values& vector, Value factor) {
  return each([&](Value component) { return component * factor; }, vector);
}

Values quotients(const Values& dividends, const Values& divisors) {
  const Value divisor = divisors.front();
  if (divisors.size() == 1 || is_uniform(divisor) || divisors != Values(divisors.size(), divisor))
    return each(quotient, dividends, divisors);
  const Value factor = reciprocal(divisor);
  return each([&](Value dividend) { return apply(Op::multiply_fusable, {dividend, factor}); }, dividends);
}

/// Only a square is fused: hashes magnify a dot product's last bit, and this is how browsers round it.
Value dot(const Values& a, const Values& b) {
  if (a == b) return fused_square(a);
  Value sum = 0.F;
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
  return sum;
}

Value length(const Values& vector) {
  return vector.size() == 1 ? abs(vector[0]) : SquareRoot(fused_square(vector)).root();
}

Values normalize(const Values& vector) {
  const Value square = fused_square(vector);
  return scaled(vector, select(equal(square, 0.F), infinity, SquareRoot(square).inverse()));
}

Values cross(const Values& a, const Values& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Values reflect(const Values& incident, const Values& normal) {
  return each(std::minus(), incident, scaled(normal, 2.F * dot(normal, incident)));
}

Values refract(const Values& incident, const Values& normal, Value ratio) {
  const Value cosine = dot(normal, incident);
  const Value square = 1.F - ratio * ratio * (1.F - cosine * cosine);
  const Value bend = ratio * cosine + sqrt(square);
  return each([&](Value i, Value n) { return select(square < 0.F, 0.F, ratio * i - bend * n); }, incident, normal);
}

Values matrix_product(const Values& a, const Values& b, std::size_t inner) {
  const std::size_t rows = a.size() / inner;
  Values product(rows * (b.size() / inner), 0.F);
  for (std::size_t i = 0; i < product.size(); ++i) {
    for (std::size_t k = 0; k < inner; ++k)
      product[i] = fma(a[k * rows + i % rows], b[i / rows * inner + k], product[i]);
  }
  return product;
}

Values transpose(const Values& matrix, std::size_t columns) {
  const std::size_t rows = matrix.size() / columns;
  Values turned(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) turned[i % rows * columns + i / rows] = matrix[i];
  return turned;
}

Value determinant(const Values& matrix) {
  if (matrix.size() == 1) return matrix[0];
  Value sum = 0.F;
  for (std::size_t row = 0; row < side_of(matrix); ++row) sum = sum + matrix[row] * cofactor(matrix, 0, row);
  return sum;
}

Values inverse(const Values& matrix) {
  const std::size_t side = side_of(matrix);
  Values adjugate;
  for (std::size_t i = 0; i < matrix.size(); ++i) adjugate.push_back(cofactor(matrix, i % side, i / side));
  return scaled(adjugate, 1.F / determinant(matrix));
}

}  // namespace starfx::cpu
