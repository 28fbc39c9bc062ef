# libcobra_check, which --cobra-check links, and the options that go with it.

# libbacktrace is part of GCC, where Clang finds it too; its header it does not.
execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libbacktrace.a
  OUTPUT_VARIABLE in_gcc OUTPUT_STRIP_TRAILING_WHITESPACE)
cmake_path(GET in_gcc PARENT_PATH in_gcc)
find_library(BACKTRACE_LIBRARY libbacktrace.a HINTS ${in_gcc})
find_file(BACKTRACE_HEADER backtrace.h HINTS ${in_gcc}/include)
if(NOT BACKTRACE_LIBRARY OR NOT BACKTRACE_HEADER)
  message(WARNING "libbacktrace is missing, so this Cobra will have no --cobra-check")
  return()
endif()
# GCC's other headers would not suit Clang.
configure_file(${BACKTRACE_HEADER} include/backtrace.h COPYONLY)

add_library(cobra_check SHARED
  access.cpp atomics.cpp checker.cpp conflicts.cpp formats.cpp frames.cpp guarded.cpp heap.cpp
  hooks.cpp locks.cpp loops.cpp modules.cpp process.cpp report.cpp running.cpp shadow.cpp
  sites.cpp wrap_io.cpp wrap_locks.cpp wrap_strings.cpp wrap_utilities.cpp
  ../os/lifetime.cpp ../os/mapping.cpp ../os/message.cpp ../os/thread.cpp
  ../sched/reduction.cpp)
cobra_runtime_options(cobra_check)
target_include_directories(cobra_check PRIVATE .. ../include)
target_include_directories(cobra_check SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
# Every access of a checked program comes here, so it is optimized in any kind of
# build. Frame pointers lead from here to the user's line.
target_compile_options(cobra_check PRIVATE
  -O2 -fno-plt -ffunction-sections -fno-omit-frame-pointer -momit-leaf-frame-pointer)
target_link_libraries(cobra_check PRIVATE ${BACKTRACE_LIBRARY} m)
target_link_options(cobra_check PRIVATE
  LINKER:--wrap=dl_iterate_phdr,--exclude-libs,ALL,--gc-sections
  LINKER:-z,nodelete,-z,now,-z,defs,--as-needed,-Bsymbolic-functions)
set_target_properties(cobra_check PROPERTIES
  LINKER_LANGUAGE C VERSION ${PROJECT_VERSION} SOVERSION 1)

add_library(cobra_check_linked STATIC linked/guards.c linked/once.c)
target_compile_options(cobra_check_linked PRIVATE -fexceptions -fno-omit-frame-pointer)
set_target_properties(cobra_check_linked PROPERTIES POSITION_INDEPENDENT_CODE ON)

set(options ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/cobra)
add_custom_command(OUTPUT ${options}/check.link ${options}/check.specs
  COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DTO=${options}
    "-DLIBRARIES=$<TARGET_FILE:cobra_check>;$<TARGET_FILE:cobra_check_linked>"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/WriteOptions.cmake
  DEPENDS cobra_check cobra_check_linked WriteOptions.cmake check.specs.in VERBATIM)
add_custom_target(cobra_check_options ALL DEPENDS ${options}/check.link)

install(TARGETS cobra_check cobra_check_linked)
install(FILES ${options}/check.link ${options}/check.specs
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cobra)
