# libcobra, shared and static.
set(sources
  memory/access.cpp memory/lost_pages.cpp memory/page_lock.cpp memory/parity.cpp
  memory/poison.cpp memory/traps.cpp
  os/call_stack.cpp os/cpus.cpp os/lifetime.cpp os/mapping.cpp os/message.cpp os/signals.cpp
  os/thread.cpp
  recovery/attempt.cpp recovery/fault.cpp recovery/inject.cpp recovery/peek.cpp
  recovery/preserve.cpp recovery/unrecoverable.cpp
  report/settings.cpp report/stats.cpp report/trace.cpp
  sched/beat.cpp sched/frame.cpp sched/loop.cpp sched/pool.cpp
  sched/reduction.cpp sched/trips.cpp)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  find_path(ZYDIS_INCLUDE_DIR Zydis/Zydis.h REQUIRED)
  find_library(ZYDIS_LIBRARY Zydis REQUIRED)
  list(APPEND sources memory/step_x86.cpp memory/x86_instruction.cpp)
else()
  set(ZYDIS_INCLUDE_DIR "")
  set(ZYDIS_LIBRARY "")
  list(APPEND sources memory/step_none.cpp)
endif()
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)

# The runtime is C++ that needs no C++ library, so that C programs can link it.
function(cobra_runtime_options target)
  target_compile_options(${target} PRIVATE
    -fno-exceptions -fno-rtti -fno-threadsafe-statics -fno-stack-protector
    -fasynchronous-unwind-tables -fvisibility=hidden -U_FORTIFY_SOURCE
    -U_GLIBCXX_ASSERTIONS -ffp-contract=off -fno-strict-aliasing)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

function(cobra_add_runtime target kind)
  set(runtime ${PROJECT_SOURCE_DIR}/runtime)
  get_directory_property(sources DIRECTORY ${runtime} DEFINITION sources)
  add_library(${target} ${kind} ${sources})
  cobra_runtime_options(${target})
  target_include_directories(${target} PRIVATE ${runtime})
  target_include_directories(${target} SYSTEM PRIVATE ${ZYDIS_INCLUDE_DIR})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${runtime}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(${target} PRIVATE ${ZYDIS_LIBRARY} m)
endfunction()

cobra_add_runtime(cobra SHARED)
set_target_properties(cobra PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION 1
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/cobra.map)
# nodelete: the pool's threads outlive a library that loaded the runtime.
# now: a signal handler must not be the first to call through the PLT.
target_link_options(cobra PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cobra.map
  LINKER:-z,nodelete,-z,now,-z,defs,--as-needed,-Bsymbolic-functions)

cobra_add_runtime(cobra_static STATIC)
target_compile_definitions(cobra_static PRIVATE COBRA_STATIC)
set_target_properties(cobra_static PROPERTIES OUTPUT_NAME cobra)

add_library(cobra_guard STATIC recovery/static_guard.cpp sched/leaving.cpp)
cobra_runtime_options(cobra_guard)
target_link_options(cobra_guard INTERFACE
  LINKER:--wrap=__cxa_guard_acquire,--wrap=__cxa_guard_release,--wrap=__cxa_guard_abort
  $<$<LINK_LANGUAGE:CXX>:LINKER:--undefined=__wrap___cxa_guard_acquire>)
foreach(name longjmp _longjmp siglongjmp __longjmp_chk quick_exit pthread_exit thrd_exit)
  target_link_options(cobra_guard INTERFACE LINKER:--wrap=${name})
endforeach()
# An archive that comes later may be the first to call one.
target_link_options(cobra_guard INTERFACE LINKER:--undefined=__wrap_longjmp)
set_target_properties(cobra_guard PROPERTIES LINKER_LANGUAGE C)
target_link_libraries(cobra INTERFACE cobra_guard)
target_link_libraries(cobra_static INTERFACE cobra_guard)
if(ZYDIS_LIBRARY) # its references to Zydis are weak
  target_link_options(cobra_static INTERFACE
    LINKER:--push-state,--no-as-needed,-lZydis,--pop-state)
endif()

add_subdirectory(check)

# The build tree has the layout of an installed prefix.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include
  ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_INCLUDEDIR} SYMBOLIC)

install(TARGETS cobra cobra_static cobra_guard EXPORT Cobra)
install(DIRECTORY include/ TYPE INCLUDE)
