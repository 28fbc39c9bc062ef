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
  access.cpp atomics.cpp checker.cpp conflicts.cpp formats.cpp guarded.cpp heap.cpp locks.cpp
  modules.cpp process.cpp report.cpp running.cpp shadow.cpp sites.cpp wrap_io.cpp wrap_locks.cpp
  wrap_strings.cpp wrap_utilities.cpp
  ../os/lifetime.cpp ../os/mapping.cpp ../os/message.cpp ../os/thread.cpp
  ../sched/reduction.cpp)
# The fast paths go into the program itself: a call through the PLT can cost more
# than they do.
add_library(cobra_check_linked STATIC
  linked/frames.cpp linked/guards.c linked/hooks.cpp linked/loops.cpp linked/once.c)

foreach(target cobra_check cobra_check_linked)
  target_include_directories(${target} PRIVATE .. ../include)
  # Every access of a checked program comes here, so this is optimized in any kind
  # of build. Frame pointers lead from here to the user's line.
  target_compile_options(${target} PRIVATE
    -O2 -fno-omit-frame-pointer -momit-leaf-frame-pointer -fno-strict-aliasing -ffp-contract=off
    -fasynchronous-unwind-tables -fno-stack-protector -U_FORTIFY_SOURCE -U_GLIBCXX_ASSERTIONS
    "$<IF:$<COMPILE_LANGUAGE:C>,-fexceptions,-fno-exceptions;-fno-rtti;-fno-threadsafe-statics>")
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON LINKER_LANGUAGE C VISIBILITY_INLINES_HIDDEN ON)
endforeach()

target_include_directories(cobra_check SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(cobra_check PRIVATE ${BACKTRACE_LIBRARY} m)
target_link_options(cobra_check PRIVATE
  LINKER:--wrap=dl_iterate_phdr,--exclude-libs,ALL
  LINKER:-z,nodelete,-z,now,-z,defs,--as-needed,-Bsymbolic-functions)
# The linked part knows the shared one's data, so they must be of one release.
set_target_properties(cobra_check PROPERTIES SOVERSION ${PROJECT_VERSION})
# By this name the check knows that a line of the linked part is not the user's.
target_compile_options(cobra_check_linked PRIVATE
  -gdwarf-4 -g1 "-fdebug-prefix-map=${PROJECT_SOURCE_DIR}=<cobra>")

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

# libbacktrace's licence asks that its notice go with the binaries. Its header
# begins with that.
file(READ ${BACKTRACE_HEADER} header)
string(FIND "${header}" "*/" end)
string(SUBSTRING "${header}" 0 ${end} notice)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/libbacktrace.copyright "${notice}*/\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/libbacktrace.copyright
  DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cobra)
