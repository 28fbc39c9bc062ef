# Writes the options that name each function which the check wraps: check.link
# for a link, and check.specs for GCC. Taking the names from the libraries
# keeps them in step.
execute_process(COMMAND ${NM} --extern-only --defined-only ${LIBRARIES}
  OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " T __wrap_[A-Za-z0-9_]+" wrappers "${symbols}")

foreach(wrapper ${wrappers})
  string(REPLACE " T __wrap_" "" name "${wrapper}")
  string(APPEND wraps "-Wl,--wrap=${name}\n")
  # GCC must know that the ways out of a function do not return.
  if(NOT name MATCHES "exit|Exit|jmp")
    string(APPEND no_builtins " -fno-builtin-${name}")
  endif()
endforeach()
file(WRITE ${TO}/check.link ${wraps})
configure_file(${CMAKE_CURRENT_LIST_DIR}/check.specs.in ${TO}/check.specs @ONLY)
file(TOUCH ${TO}/check.specs)
