# With PATOIS_FUZZ, which needs clang, each target is a fuzzer; tools/scripts/fuzz sets that up.
# Otherwise it is a test, which replays the inputs kept for it and any cases in its language.
option(PATOIS_FUZZ "Link the fuzz targets with libFuzzer" OFF)

add_library(fuzz_support OBJECT fuzz.c)
target_include_directories(fuzz_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(fuzz_support PUBLIC tools)

file(GLOB targets CONFIGURE_DEPENDS targets/*.c)
foreach(target IN LISTS targets)
  get_filename_component(name ${target} NAME_WE)
  add_executable(fuzz_${name} ${target})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
  if(PATOIS_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE replay.c)
    file(GLOB inputs CONFIGURE_DEPENDS inputs/${name}/*)
    file(GLOB cases ../cases/${name}/*.m ../cases/${name}/*.u ../cases/${name}/*.exl)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} ${inputs} ${cases})
  endif()
endforeach()
