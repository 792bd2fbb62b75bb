find_package(Threads REQUIRED)
parse_find_library(ncursesw)
parse_find_library(tinfo)

parse_add_library(parse_cli EXCLUDE "/cli/(main\\.cpp$|link/)" ALONE "/live/terminal\\.cpp$") # curses is full of macros
parse_use_headers(parse_cli curses.h)
parse_use_headers(parse_cli CLI/CLI.hpp)
parse_use_headers(parse_cli spdlog/spdlog.h)
# Debian has no static spdlog or fmt, so both are used as headers.
target_compile_definitions(parse_cli PUBLIC FMT_HEADER_ONLY PARSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(parse_cli PUBLIC parse_io parse_grammars parse_engine Threads::Threads PRIVATE parse::ncursesw parse::tinfo)

add_executable(parse main.cpp)
set_target_properties(parse PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(parse PRIVATE parse_cli)
if(PARSE_STATIC)
  # Not -static-pie: relocating the program would cost every run time at start-up.
  target_link_options(parse PRIVATE -static)
endif()

# The program is linked twice: the second time with the functions that the first one calls at start-up put together.
if(PARSE_STATIC AND PARSE_HAS_LLD AND PARSE_EMITTER STREQUAL x86 AND CMAKE_SYSTEM_NAME STREQUAL Linux
   AND NOT PARSE_FUZZ)
  add_executable(trace_start_up link/trace_start_up.cpp)
  add_executable(parse_unordered main.cpp)
  target_link_libraries(parse_unordered PRIVATE parse_cli)
  target_link_options(parse_unordered PRIVATE -static)
  set(order ${CMAKE_CURRENT_BINARY_DIR}/start-up-order.txt)
  add_custom_command(
    OUTPUT ${order}
    COMMAND ${CMAKE_NM} $<TARGET_FILE:parse_unordered> | $<TARGET_FILE:trace_start_up> $<TARGET_FILE:parse_unordered> > ${order}
    DEPENDS parse_unordered trace_start_up
    COMMENT "Listing the functions that start-up calls"
    VERBATIM)
  target_sources(parse PRIVATE ${order})
  target_link_options(parse PRIVATE "LINKER:--symbol-ordering-file=${order}" LINKER:--no-warn-symbol-ordering)
  set_property(TARGET parse APPEND PROPERTY LINK_DEPENDS ${order})
endif()

# A linker writes its output a page at a time, and Linux then caches and maps it so. Written again in one go, as
# installing does, the binary takes fewer page faults to start.
if(CMAKE_HOST_SYSTEM_NAME STREQUAL Linux)
  add_custom_command(TARGET parse POST_BUILD
    COMMAND cp $<TARGET_FILE:parse> $<TARGET_FILE:parse>.new
    COMMAND mv $<TARGET_FILE:parse>.new $<TARGET_FILE:parse>)
endif()
