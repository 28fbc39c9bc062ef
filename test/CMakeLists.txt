# The tests' own programs, and lit's settings.
get_directory_property(llvm_bindir DIRECTORY ${PROJECT_SOURCE_DIR}/tool DEFINITION llvm_bindir)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

find_package(GTest REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(runtime ${PROJECT_SOURCE_DIR}/runtime)

add_executable(runtime-units
  unit/cpus.cpp unit/deque.cpp unit/policy.cpp unit/reduction.cpp unit/settings.cpp unit/trips.cpp
  unit/undo_log.cpp)
target_include_directories(runtime-units PRIVATE ${runtime})
target_link_libraries(runtime-units PRIVATE cobra_static GTest::gtest_main)

add_executable(analysis-units
  unit/analysis/checks.cpp unit/analysis/effects.cpp unit/analysis/prover.cpp
  unit/analysis/sharing.cpp unit/analysis/structure.cpp unit/analysis/support.cpp)
# Clang's headers take most of the time that each file needs.
set_target_properties(analysis-units PROPERTIES UNITY_BUILD ON)
target_compile_options(analysis-units PRIVATE -O0)
# LLVM's include directory has a cxxabi.h that does not go with libstdc++.
target_compile_definitions(analysis-units PRIVATE GTEST_HAS_CXXABI_H_=0)
target_link_libraries(analysis-units PRIVATE cobra_pipeline GTest::gtest_main)

add_executable(stress unit/stress.cpp)
target_link_libraries(stress PRIVATE cobra)

# The same, with the runtime's own memory orderings under ThreadSanitizer.
cobra_add_runtime(cobra_instrumented STATIC)
target_compile_definitions(cobra_instrumented PRIVATE COBRA_INSTRUMENTED)
target_compile_options(cobra_instrumented PUBLIC -fsanitize=thread -g)
target_link_options(cobra_instrumented PUBLIC -fsanitize=thread)
add_executable(stress-tsan unit/stress.cpp)
target_link_libraries(stress-tsan PRIVATE cobra_instrumented)

add_executable(simulate bench/simulate.cpp)
target_include_directories(simulate PRIVATE ${runtime})

if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  set(pragma ${PROJECT_SOURCE_DIR}/tool/pragma)
  add_executable(fuzz-directives
    unit/fuzz_directives.cpp ${pragma}/DirectiveParser.cpp ${pragma}/Recorder.cpp)
  target_compile_options(fuzz-directives PRIVATE -fsanitize=fuzzer -UNDEBUG
    -D_GLIBCXX_ASSERTIONS)
  target_link_options(fuzz-directives PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz-directives PRIVATE cobra_pipeline)
endif()
