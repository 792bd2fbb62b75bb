# The peers of the benchmark that have to be compiled.

find_path(PARSE_INCLUDE_pegtl tao/pegtl.hpp)
if(PARSE_INCLUDE_pegtl)
  add_executable(pegtl_json EXCLUDE_FROM_ALL pegtl_json.cpp)
  target_include_directories(pegtl_json SYSTEM PRIVATE ${PARSE_INCLUDE_pegtl})
endif()

find_library(PARSE_LIBRARY_simdjson simdjson)
if(PARSE_LIBRARY_simdjson)
  add_executable(simdjson_member EXCLUDE_FROM_ALL simdjson_member.cpp)
  target_link_libraries(simdjson_member PRIVATE ${PARSE_LIBRARY_simdjson})
  # On Demand picks its instructions when it is compiled.
  target_compile_options(simdjson_member PRIVATE -march=native)
endif()
add_custom_target(bench_peers DEPENDS pegtl_json simdjson_member)
