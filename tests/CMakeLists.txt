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

add_executable(starfx_direct_render tools/direct_render.cpp)
target_link_libraries(starfx_direct_render PRIVATE starfx_lib starfx_warnings)
