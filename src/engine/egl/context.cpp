#include "engine/egl/context.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <glad/gl.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "base/error.h"
#include "base/text.h"

#if defined(__SANITIZE_ADDRESS__)
// Once a driver is unloaded, LeakSanitizer takes whatever its globals held for a leak.
extern "C" int dlclose(void*) { return 0; }
#endif

namespace starfx::egl {
namespace {

template <class Function>
Function extension_function(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

std::string gl_string(GLenum name) { return reinterpret_cast<const char*>(glGetString(name)); }

EGLDisplay surfaceless_display() { return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr); }

/// NVIDIA's driver has no surfaceless platform, and offers its GPUs only this way.
std::vector<EGLDisplay> device_displays(bool hardware_only) {
  const auto query_devices = extension_function<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  const auto query_string = extension_function<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT");
  std::array<EGLDeviceEXT, 32> devices{};
  EGLint count = 0;
  if (!query_devices || !query_string || !query_devices(devices.size(), devices.data(), &count)) return {};
  std::vector<EGLDisplay> displays;
  for (EGLint i = 0; i < count; ++i) {
    const char* extensions = query_string(devices[i], EGL_EXTENSIONS);
    if (hardware_only && extensions && contains(extensions, "EGL_MESA_device_software")) continue;
    displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr));
  }
  return displays;
}

std::unique_ptr<Context> first_usable(const std::vector<EGLDisplay>& displays) {
  for (EGLDisplay display : displays) {
    auto context = std::make_unique<Context>(display);
    if (context->is_valid()) return context;
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<Context> Context::open() {
  setenv("EGL_LOG_LEVEL", "fatal", 0);  // Mesa warns about every GPU that it looks for and does not find.
  std::unique_ptr<Context> context = first_usable({surfaceless_display()});
  if (context && (!context->is_software() || device_displays(true).empty())) return context;
  context.reset();
  for (const auto& displays : {device_displays(true), {surfaceless_display()}, device_displays(false)}) {
    context = first_usable(displays);
    if (context) return context;
  }
  throw MachineError(
      "no EGL driver offers OpenGL 3.3 or OpenGL ES 3.0. With no GPU, install Mesa: "
      "apt-get install libegl-mesa0 libgl1-mesa-dri. --engine cpu needs no driver");
}

int Context::device_count() {
  setenv("EGL_LOG_LEVEL", "fatal", 0);
  return static_cast<int>(device_displays(false).size());
}

std::unique_ptr<Context> Context::open_device(int index) {
  if (index >= device_count())
    throw InputError("there is no device {}: this machine has {}, which 'starfx doctor' lists", index,
                     device_count());
  if (auto context = first_usable({device_displays(false)[index]})) return context;
  throw MachineError("device {} offers neither OpenGL 3.3 nor OpenGL ES 3.0", index);
}

Context::Context(void* display) : display_(display) {
  if (display_ == EGL_NO_DISPLAY || !eglInitialize(display_, nullptr, nullptr)) return;
  if (!create(false) && !create(true)) return;
  renderer_ = gl_string(GL_RENDERER);
  version_ = gl_string(GL_VERSION);
}

Context::~Context() {
  if (display_ == EGL_NO_DISPLAY) return;
  if (context_) {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display_, context_);
  }
  eglTerminate(display_);
}

bool Context::create(bool es) {
  constexpr std::array<EGLint, 7> desktop_version{
      EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
  constexpr std::array<EGLint, 3> es_version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
  if (context_ || !eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API)) return false;
  es_ = es;
  context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                              es ? es_version.data() : desktop_version.data());
  return context_ && eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) &&
         (es ? gladLoadGLES2(eglGetProcAddress) : gladLoadGL(eglGetProcAddress));
}

int Context::glsl_version() {
  const std::string text = gl_string(GL_SHADING_LANGUAGE_VERSION);
  return static_cast<int>(
      std::lround(100 * std::atof(&text[std::min(text.find_first_of("0123456789"), text.size())])));
}

bool Context::is_llvmpipe() const { return contains(renderer_, "llvmpipe"); }

bool Context::is_software() const {
  return is_llvmpipe() || contains(renderer_, "softpipe") || contains(renderer_, "SwiftShader");
}

}  // namespace starfx::egl
