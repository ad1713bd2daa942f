#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "base/handle.h"

namespace starfx {

/// Records that wait in a nameless temporary file: all are pushed, then popped in the same order.
class DiskQueue {
 public:
  DiskQueue();

  void push(std::string_view record);
  std::string pop();

 private:
  File file_;
  bool popping_ = false;
};

}  // namespace starfx
