patois_layer(
  USES runtime_mumps runtime_usm runtime_exalt runtime_store runtime_vm
       frontends_mumps frontends_usm frontends_exalt frontends_source
       backends_mumps backends_usm backends_exalt backends_source backends_bytecode
  LIBRARIES Threads::Threads m)
target_compile_definitions(tools PUBLIC PATOIS_VERSION="${PROJECT_VERSION}")

add_executable(patois main.c)
target_link_libraries(patois PRIVATE tools)
set_target_properties(patois PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# What single subcommands need.
file(GLOB parts CONFIGURE_DEPENDS *.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
