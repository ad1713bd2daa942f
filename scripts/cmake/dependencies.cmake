# Every library comes from the system. scripts/lib/packages.sh names the Debian packages.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SPIRV-Tools REQUIRED)
find_package(SPIRV-Tools-opt REQUIRED)
find_package(SPIRV-Tools-link REQUIRED)
find_package(glslang REQUIRED)
pkg_check_modules(system REQUIRED IMPORTED_TARGET
  egl libavcodec libavfilter libavformat libavutil libswresample libswscale
  lcms2 libdeflate libxxhash muparser spirv-cross-c-shared tomlplusplus zimg)

# --reproducible makes glad use the specification that it ships with, not the network.
find_program(GLAD glad REQUIRED)
set(glad_dir ${CMAKE_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${glad_dir}/src/gl.c ${glad_dir}/include/glad/gl.h
  COMMAND ${GLAD} --quiet --reproducible --merge --api gl:core=3.3,gles2=3.0
          --extensions GL_ARB_shader_storage_buffer_object,GL_EXT_float_blend,GL_OES_texture_float_linear
          --out-path ${glad_dir} c
  COMMENT "Generating the OpenGL loader" VERBATIM)
add_library(starfx_glad STATIC ${glad_dir}/src/gl.c)
target_include_directories(starfx_glad SYSTEM PUBLIC ${glad_dir}/include)

add_library(starfx_dependencies INTERFACE)
target_compile_definitions(starfx_dependencies INTERFACE __STDC_CONSTANT_MACROS)  # libavutil asks for it
target_link_libraries(starfx_dependencies INTERFACE
  Threads::Threads fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::system starfx_glad
  glslang::SPIRV glslang::glslang glslang::glslang-default-resource-limits)

# The shared library, so that Mesa's LLVM is either this same one or keeps its symbols apart by their versions.
if(STARFX_CPU_ENGINE)
  find_program(LLVM_CONFIG NAMES llvm-config-15 llvm-config REQUIRED)
  execute_process(COMMAND ${LLVM_CONFIG} --includedir --link-shared --libfiles
    OUTPUT_VARIABLE llvm_paths OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" ";" llvm_paths "${llvm_paths}")
  list(POP_FRONT llvm_paths llvm_headers)
  target_include_directories(starfx_dependencies SYSTEM INTERFACE ${llvm_headers})
  target_link_libraries(starfx_dependencies INTERFACE ${llvm_paths})
endif()
