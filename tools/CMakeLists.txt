set(layers)
foreach(layer IN ITEMS
    runtime_vm runtime_store runtime_mumps runtime_usm runtime_exalt
    frontends_source frontends_mumps frontends_usm frontends_exalt
    backends_bytecode backends_source backends_mumps backends_usm backends_exalt)
  if(TARGET ${layer})
    list(APPEND layers ${layer})
  endif()
endforeach()
patois_layer(USES ${layers} LIBRARIES Threads::Threads m)
target_compile_definitions(tools PUBLIC PATOIS_VERSION="${PROJECT_VERSION}")

# Bring-up only: weak references do not pull members out of an archive.
set(whole $<TARGET_FILE:tools>)
foreach(layer IN ITEMS runtime_vm runtime_mumps runtime_usm runtime_exalt)
  if(TARGET ${layer})
    list(APPEND whole $<TARGET_FILE:${layer}>)
  endif()
endforeach()
target_link_options(tools INTERFACE -no-pie -Wl,--unresolved-symbols=ignore-all,--whole-archive ${whole} -Wl,--no-whole-archive)

add_executable(patois main.c)
target_link_libraries(patois PRIVATE tools)
set_target_properties(patois PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# What single subcommands need.
file(GLOB parts CONFIGURE_DEPENDS *.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
