patois_layer(USES ir LIBRARIES m)

file(GLOB files CONFIGURE_DEPENDS support/*.m)
foreach(file IN LISTS files)
  get_filename_component(name ${file} NAME_WE)
  patois_embed(backends_source support_${name} ${file})
endforeach()
