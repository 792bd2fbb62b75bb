# Highway's kernels are compiled once for each instruction set, so they cannot share a unity file.
set(kernels "/engine/scan/[^/]*$")

if(PARSE_X86_64)
  find_package(asmjit CONFIG REQUIRED)
  parse_add_library(parse_engine ALONE ${kernels})
  target_link_libraries(parse_engine PRIVATE asmjit::asmjit)
else()
  parse_add_library(parse_engine ALONE ${kernels} EXCLUDE "/engine/native/(x86|emitter)")
endif()

find_package(Threads REQUIRED)
parse_find_library(utf8proc)
parse_find_library(re2)
parse_find_library(z)
parse_use_headers(parse_engine boost/multiprecision/cpp_int.hpp)
parse_use_headers(parse_engine hwy/highway.h)
parse_use_headers(parse_engine re2/re2.h)
parse_use_headers(parse_engine utf8proc.h)
target_link_libraries(parse_engine PRIVATE parse::re2 parse::utf8proc parse::z Threads::Threads)

# Only one implementation of platform.hpp is compiled.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set_source_files_properties(platform/portable.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  set_source_files_properties(platform/linux.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()
