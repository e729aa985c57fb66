# patois_layer([USES layer...] [LIBRARIES library...] [SOURCES file...])
#
# Makes the current folder, with its subfolders, one library named after its path: runtime/base is
# runtime_base. Its include root holds a link to this folder alone, so including a header of a layer
# that is not among its USES, directly or through them, is a build error.
function(patois_layer)
  cmake_parse_arguments(PARSE_ARGV 0 LAYER "" "" "USES;LIBRARIES;SOURCES")
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REPLACE "/" "_" name ${path})

  set(root ${PROJECT_BINARY_DIR}/include/${name})
  get_filename_component(parent ${root}/${path} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${path} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${name} STATIC ${sources} ${LAYER_SOURCES})
  target_include_directories(${name} PUBLIC ${root})
  target_link_libraries(${name} PUBLIC ${LAYER_USES} PRIVATE ${LAYER_LIBRARIES})
endfunction()

# patois_embed(target symbol file)
#
# Compiles a file's bytes into the target as `const Text symbol`, so that the installed program
# needs no data files.
function(patois_embed target symbol file)
  get_filename_component(file ${file} ABSOLUTE)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
  set(script ${PROJECT_SOURCE_DIR}/tools/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${output} DEPENDS ${file} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DINPUT=${file} -DOUTPUT=${output} -DSYMBOL=${symbol} -P ${script})
  target_sources(${target} PRIVATE ${output})
endfunction()
