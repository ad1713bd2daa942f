# starfx_embed(VARIABLE FOLDER...) generates the C++ file behind src/base/embedded.h and names it in VARIABLE.
# The build step runs this same file as a script.
if(CMAKE_SCRIPT_MODE_FILE)
  set(rows "")
  foreach(name IN LISTS FILES)
    file(READ ${ROOT}/${name} text)
    string(APPEND rows "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(WRITE ${OUTPUT} "#include \"base/embedded.h\"

std::span<const starfx::EmbeddedFile> starfx::embedded_files() {
  static constexpr EmbeddedFile files[] = {
${rows}  };
  return files;
}
")
  return()
endif()

function(starfx_embed variable)
  list(TRANSFORM ARGN APPEND "/*" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  list(FILTER files INCLUDE REGEX "\\.(toml|glsl|frag|vert|css)$")
  set(output ${CMAKE_BINARY_DIR}/embedded.cpp)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${files}" "-DOUTPUT=${output}"
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Embedding effects and presets" VERBATIM)
  set(${variable} ${output} PARENT_SCOPE)
endfunction()
