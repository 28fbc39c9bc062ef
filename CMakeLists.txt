# Cobra as a whole: options, installation and packaging.
cmake_minimum_required(VERSION 3.20)
project(Cobra VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Fork/join parallelism for C and C++ that survives memory errors")

option(COBRA_RUNTIME_ONLY "Build only the runtime, which needs no LLVM" OFF)
option(COBRA_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(COBRA_ASSERTIONS "Check invariants, whatever the kind of build" OFF)
option(COBRA_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${COBRA_WERROR}>:-Werror>
  $<$<BOOL:${COBRA_ASSERTIONS}>:-UNDEBUG>)

# The tools find the runtime relative to themselves, so the layout is the same
# under every prefix.
set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "Where libraries go, under the prefix")
include(GNUInstallDirs)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
add_subdirectory(runtime)
if(NOT COBRA_RUNTIME_ONLY)
  add_subdirectory(tool)
endif()
include(Packaging)
if(COBRA_BUILD_TESTS)
  add_subdirectory(test)
endif()
