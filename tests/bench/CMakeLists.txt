# The one peer of the benchmark that has to be compiled.

find_path(PARSE_INCLUDE_pegtl tao/pegtl.hpp)
if(PARSE_INCLUDE_pegtl)
  add_executable(pegtl_json EXCLUDE_FROM_ALL pegtl_json.cpp)
  target_include_directories(pegtl_json SYSTEM PRIVATE ${PARSE_INCLUDE_pegtl})
endif()
