find_package(Threads REQUIRED)

parse_add_library(parse_cli EXCLUDE "/cli/main\\.cpp$")
parse_use_headers(parse_cli CLI/CLI.hpp)
parse_use_headers(parse_cli spdlog/spdlog.h)
# Debian has no static spdlog or fmt, so both are used as headers.
target_compile_definitions(parse_cli PUBLIC FMT_HEADER_ONLY PARSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(parse_cli PUBLIC parse_io parse_grammars parse_engine Threads::Threads)

add_executable(parse main.cpp)
set_target_properties(parse PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(parse PRIVATE parse_cli)
if(PARSE_STATIC)
  # Not -static-pie: relocating the program would cost every run time at start-up.
  target_link_options(parse PRIVATE -static)
endif()

# A linker writes its output a page at a time, and Linux then caches and maps it so. Written again in one go, as
# installing does, the binary takes fewer page faults to start.
if(CMAKE_HOST_SYSTEM_NAME STREQUAL Linux)
  add_custom_command(TARGET parse POST_BUILD
    COMMAND cp $<TARGET_FILE:parse> $<TARGET_FILE:parse>.new
    COMMAND mv $<TARGET_FILE:parse>.new $<TARGET_FILE:parse>)
endif()
