patois_layer(USES runtime_vm runtime_store LIBRARIES m)
target_compile_definitions(runtime_mumps PRIVATE PATOIS_VERSION="${PROJECT_VERSION}")

file(GLOB routines CONFIGURE_DEPENDS library/_*.m)
foreach(routine IN LISTS routines)
  get_filename_component(name ${routine} NAME_WE)
  patois_embed(runtime_mumps mumps_library${name} ${routine})
endforeach()
