#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace starfx::cpu {

/// Words that start at zero, on a cache line's boundary so that no row of a block straddles two.
class AlignedWords {
 public:
  std::uint32_t* data() { return reinterpret_cast<std::uint32_t*>(lines_.data()); }
  std::size_t size() const { return lines_.size() * words_per_line; }
  /// Keeps what it holds.
  void grow_to(std::size_t words) {
    if (words > size()) lines_.resize((words + words_per_line - 1) / words_per_line);
  }

 private:
  static constexpr std::size_t words_per_line = 16;
  struct alignas(64) Line {
    std::array<std::uint32_t, words_per_line> words;
  };

  std::vector<Line> lines_;
};

}  // namespace starfx::cpu
