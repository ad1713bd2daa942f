#pragma once

#include <cstdio>
#include <memory>
#include <type_traits>

namespace starfx {

/// Calls a C library's free function, whether it takes the pointer or, as in libav, the pointer's address.
template <auto Free>
struct FreeWith {
  template <class T>
  void operator()(T* pointer) const {
    if constexpr (std::is_invocable_v<decltype(Free), T*>) {
      Free(pointer);
    } else {
      Free(&pointer);
    }
  }
};

/// The one owner of a C handle.
template <class T, auto Free>
using Handle = std::unique_ptr<T, FreeWith<Free>>;

/// std::fclose itself has attributes that a template argument cannot carry.
inline void close_file(std::FILE* file) { std::fclose(file); }
using File = Handle<std::FILE, close_file>;

/// A base for classes that are used through pointers and never copied.
class Pinned {
 public:
  Pinned() = default;
  Pinned(const Pinned&) = delete;
  Pinned& operator=(const Pinned&) = delete;
  virtual ~Pinned() = default;
};

}  // namespace starfx
