# The command once more, with the fallbacks for other systems. Their object file comes before the engine's archive, so
# the linker leaves linux.cpp there. If one of them were missing, it would take that too, and find the rest twice.

set(fallbacks ${PROJECT_SOURCE_DIR}/engine/platform/portable.cpp)
# The C library then hides its extensions.
set_source_files_properties(${fallbacks} PROPERTIES COMPILE_OPTIONS "-U_GNU_SOURCE;-D_POSIX_C_SOURCE=200809L")

add_executable(parse_portable ${PROJECT_SOURCE_DIR}/cli/main.cpp ${fallbacks})
set_target_properties(parse_portable PROPERTIES OUTPUT_NAME parse)
target_link_libraries(parse_portable PRIVATE parse_cli)
target_link_options(parse_portable PRIVATE $<$<BOOL:${PARSE_STATIC}>:-static>)

set(selection
  test_in_place test_line_records test_modes test_red_words test_threads test_trees
  test_limits.Depth.test_a_limit_ends_only_its_own_input
  test_limits.Depth.test_recursion_through_parens_and_parse
  test_limits.Memory.test_one_endless_line
  test_limits.Memory.test_the_default_limit_follows_the_cap_on_the_process)
add_test(NAME portable COMMAND Python3::Interpreter support.py ${selection}
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/e2e)
set(environment PARSE_BINARY=${CMAKE_CURRENT_BINARY_DIR}/parse PARSE_PORTABLE=1 PYTHONDONTWRITEBYTECODE=1)
set_tests_properties(portable PROPERTIES LABELS e2e ENVIRONMENT "${environment}")
