cmake_minimum_required(VERSION 3.20)
project(patois VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A language workbench for MUMPS, USM and EXALT")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
option(PATOIS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(PATOIS_TESTS "Build the tests, which need Check" ON)

include(tools/cmake/Compiler.cmake)
include(tools/cmake/Layers.cmake)
include(tools/cmake/Grammars.cmake)

# Lowest first: a layer can use only those before it, and only those that it names.
foreach(layer IN ITEMS
    runtime/base runtime/value runtime/vm runtime/store
    runtime/mumps runtime/usm runtime/exalt
    ir
    frontends/source frontends/mumps frontends/usm frontends/exalt
    backends/bytecode backends/source backends/mumps backends/usm backends/exalt
    tools)
  add_subdirectory(${layer})
endforeach()

if(PATOIS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
