# The peers of the benchmark that have to be compiled.

add_custom_target(bench_peers)

function(parse_add_peer name)
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  add_dependencies(bench_peers ${name})
endfunction()

find_path(PARSE_INCLUDE_pegtl tao/pegtl.hpp)
if(PARSE_INCLUDE_pegtl)
  parse_add_peer(pegtl_json)
  target_include_directories(pegtl_json SYSTEM PRIVATE ${PARSE_INCLUDE_pegtl})
endif()

find_library(PARSE_LIBRARY_simdjson simdjson)
if(PARSE_LIBRARY_simdjson)
  foreach(peer simdjson_json simdjson_member)
    parse_add_peer(${peer})
    target_link_libraries(${peer} PRIVATE ${PARSE_LIBRARY_simdjson})
    # On Demand picks its instructions when it is compiled.
    target_compile_options(${peer} PRIVATE -march=native)
  endforeach()
endif()
