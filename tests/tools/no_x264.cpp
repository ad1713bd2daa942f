// Preloaded by a test, so that libavcodec seems to have been built without its H.264 encoders.
#include <dlfcn.h>

#include <string_view>

extern "C" const void* avcodec_find_encoder_by_name(const char* name) {
  const auto real =
      reinterpret_cast<const void* (*)(const char*)>(dlsym(RTLD_NEXT, "avcodec_find_encoder_by_name"));
  return std::string_view(name).find("264") == std::string_view::npos ? real(name) : nullptr;
}
