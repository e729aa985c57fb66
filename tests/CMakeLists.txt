# Each folder under unit/ is one Check program, made of all the C files in it.
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true unit/*)
foreach(folder IN LISTS folders)
  if(IS_DIRECTORY ${folder})
    get_filename_component(name ${folder} NAME)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
    add_executable(unit_${name} unit/main.c ${sources})
    target_include_directories(unit_${name} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_definitions(unit_${name} PRIVATE TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
    target_link_libraries(unit_${name} PRIVATE tools PkgConfig::CHECK)
    add_test(NAME unit/${name} COMMAND unit_${name})
  endif()
endforeach()

# Each script under scripts/ drives the built program as a user would. It is given that program's
# path, and passes by exiting with status 0.
file(GLOB scripts CONFIGURE_DEPENDS scripts/*.sh)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME scripts/${name} COMMAND bash ${script} $<TARGET_FILE:patois>)
  set_tests_properties(scripts/${name} PROPERTIES TIMEOUT 300)
endforeach()

file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true cases/*)
foreach(folder IN LISTS folders)
  if(IS_DIRECTORY ${folder})
    get_filename_component(name ${folder} NAME)
    add_test(NAME cases/${name} COMMAND patois conform --require-coverage ${folder})
  endif()
endforeach()

add_subdirectory(fuzz)
