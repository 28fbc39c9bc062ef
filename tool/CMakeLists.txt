# The compiler wrapper, the translator and the lint.
find_package(ClangTooling 19 REQUIRED)

add_library(cobra_llvm INTERFACE)
target_include_directories(cobra_llvm INTERFACE .)
target_include_directories(cobra_llvm SYSTEM INTERFACE ${llvm_includedir})
# libstdc++ 12's stable_sort calls what it has itself deprecated, and GCC warns
# of null pointers inside Clang's headers.
target_compile_options(cobra_llvm INTERFACE
  $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>
  $<$<CXX_COMPILER_ID:GNU>:-Wno-nonnull -Wno-maybe-uninitialized>
  $<$<STREQUAL:${llvm_has-rtti},NO>:-fno-rtti>)

# All that a compilation without directives needs.
add_library(cobra_driver OBJECT
  driver/CheckFlags.cpp driver/CommandLine.cpp driver/Installation.cpp
  driver/PlainCommand.cpp driver/Process.cpp driver/Scan.cpp lint/Rules.cpp)
target_link_libraries(cobra_driver PUBLIC cobra_llvm)
set(libexec ${CMAKE_INSTALL_LIBEXECDIR}/cobra)
target_compile_definitions(cobra_driver PRIVATE
  COBRA_VERSION="${PROJECT_VERSION}" COBRA_CLANG="${CLANG_PROGRAM}"
  COBRA_BINDIR="${CMAKE_INSTALL_BINDIR}" COBRA_LIBDIR="${CMAKE_INSTALL_LIBDIR}"
  COBRA_INCLUDEDIR="${CMAKE_INSTALL_INCLUDEDIR}" COBRA_LIBEXECDIR="${libexec}"
  COBRA_MULTIARCH="${CMAKE_LIBRARY_ARCHITECTURE}")

add_library(cobra_pipeline STATIC)
function(add_to_pipeline folder)
  list(TRANSFORM ARGN PREPEND ${folder}/)
  target_sources(cobra_pipeline PRIVATE ${ARGN})
endfunction()
add_to_pipeline(support CallGraph.cpp LibraryFunctions.cpp StandardTypes.cpp Syntax.cpp
  Types.cpp)
add_to_pipeline(pragma DirectiveIndex.cpp DirectiveParser.cpp OpenMPMentions.cpp Recorder.cpp)
add_to_pipeline(analysis/structure ConditionalJoins.cpp ForkedDeclaration.cpp Functions.cpp
  LoopShape.cpp Shapes.cpp Structure.cpp)
add_to_pipeline(analysis/sharing Callees.cpp Captures.cpp Clauses.cpp Continuations.cpp
  FlowGraph.cpp Handovers.cpp Objects.cpp Pointers.cpp ShareFlow.cpp ShareSyntax.cpp Shares.cpp
  Uses.cpp)
add_to_pipeline(analysis/effects/domain Dump.cpp LoopWrites.cpp Polynomial.cpp Prover.cpp
  Scalar.cpp State.cpp Trace.cpp Universe.cpp Written.cpp)
add_to_pipeline(analysis/effects/models Arguments.cpp CLibrary.cpp Callbacks.cpp
  Containers.cpp Plain.cpp StandardLibrary.cpp)
add_to_pipeline(analysis/effects/interpreter Arithmetic.cpp Builtins.cpp Calls.cpp
  Exceptions.cpp Expressions.cpp LValues.cpp Loops.cpp Memory.cpp Models.cpp Objects.cpp
  Statements.cpp Statics.cpp Summary.cpp Tasks.cpp)
add_to_pipeline(analysis/effects Effects.cpp Namer.cpp TaskTracer.cpp)
add_to_pipeline(analysis/checks/cures Preserve.cpp Reduction.cpp)
add_to_pipeline(analysis/checks Contracts.cpp Countability.cpp Coverage.cpp Idempotence.cpp
  Lifetimes.cpp Moves.cpp OverlapCheck.cpp ProblemList.cpp Races.cpp Reductions.cpp
  SavePoints.cpp Speller.cpp)
add_to_pipeline(analysis Analysis.cpp Explanation.cpp)
add_to_pipeline(lint Baseline.cpp Definitions.cpp Explain.cpp Finding.cpp Fixes.cpp Lint.cpp
  Places.cpp Reports.cpp Sarif.cpp Text.cpp)
add_to_pipeline(rewrite Assembly.cpp CDeclarations.cpp Captures.cpp DirectiveLines.cpp
  Editor.cpp Forks.cpp Loops.cpp Names.cpp OpenMP.cpp Outlining.cpp Plan.cpp Restarts.cpp
  Rewrite.cpp Scopes.cpp)
add_to_pipeline(driver Compilation.cpp Explanations.cpp FrontEnd.cpp Project.cpp
  RealPreprocessor.cpp Selection.cpp Translation.cpp Units.cpp)
target_link_libraries(cobra_pipeline PUBLIC cobra_llvm ${CLANG_LIBRARY} ${LLVM_LIBRARY})
target_precompile_headers(cobra_pipeline PRIVATE
  <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
  <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Lex/Preprocessor.h>
  <llvm/ADT/SetVector.h> <llvm/Support/FormatVariadic.h> <deque> <map> <set>)
target_compile_options(cobra_pipeline PRIVATE
  "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")

# Loading LLVM's shared libraries takes longer than compiling a small file, so
# cobra-cc has the little that it needs of them linked in.
add_executable(cobra-cc cobra-cc.cpp)
find_library(CLANG_OPTIONS_ARCHIVE NAMES libclangOptions.a libclangDriver.a
  PATHS ${llvm_libdir} NO_DEFAULT_PATH)
if(CLANG_OPTIONS_ARCHIVE AND EXISTS ${llvm_libdir}/libLLVMOption.a)
  target_link_libraries(cobra-cc PRIVATE cobra_driver ${CLANG_OPTIONS_ARCHIVE}
    ${llvm_libdir}/libLLVMOption.a ${llvm_libdir}/libLLVMBinaryFormat.a
    ${llvm_libdir}/libLLVMSupport.a
    ${llvm_libdir}/libLLVMDemangle.a)
  target_link_options(cobra-cc PRIVATE LINKER:--gc-sections,--as-needed)
else()
  target_link_libraries(cobra-cc PRIVATE cobra_driver ${CLANG_LIBRARY} ${LLVM_LIBRARY})
endif()
add_custom_command(TARGET cobra-cc POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink cobra-cc $<TARGET_FILE_DIR:cobra-cc>/cobra-c++)

foreach(program cobra-translate cobra-lint)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE cobra_driver cobra_pipeline)
endforeach()
set_target_properties(cobra-translate PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${libexec})
set_target_properties(cobra-cc cobra-translate cobra-lint PROPERTIES
  INSTALL_RPATH_USE_LINK_PATH ON)

# Clang loads this under --cobra-check, and has LLVM's symbols itself.
add_library(check-plugin MODULE check/AddHooks.cpp check/Plugin.cpp check/PruneHooks.cpp)
target_link_libraries(check-plugin PRIVATE cobra_llvm)
target_compile_definitions(check-plugin PRIVATE COBRA_VERSION="${PROJECT_VERSION}")
set_target_properties(check-plugin PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/cobra)

install(TARGETS check-plugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/cobra)
install(TARGETS cobra-cc cobra-lint)
install(TARGETS cobra-translate DESTINATION ${libexec})
install(PROGRAMS $<TARGET_FILE_DIR:cobra-cc>/cobra-c++ TYPE BIN)
