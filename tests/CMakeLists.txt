find_package(doctest REQUIRED)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebpdemux)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER test_sources EXCLUDE REGEX "/tools/")
add_executable(starfx_tests ${test_sources})
add_dependencies(starfx_tests starfx)
target_include_directories(starfx_tests PRIVATE .)
target_link_libraries(starfx_tests PRIVATE starfx_lib starfx_warnings doctest::doctest PkgConfig::webp)
target_compile_definitions(starfx_tests PRIVATE
  STARFX_PROGRAM="$<TARGET_FILE:starfx>" STARFX_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests spend their time in starfx, and optimising them would double the build's.
target_compile_options(starfx_tests PRIVATE -O0)
compile_folders_whole(starfx_tests ${test_sources})
add_test(NAME starfx COMMAND starfx_tests)

foreach(tool direct_render time_frames)
  add_executable(starfx_${tool} tools/${tool}.cpp)
  target_link_libraries(starfx_${tool} PRIVATE starfx_lib starfx_warnings)
endforeach()
