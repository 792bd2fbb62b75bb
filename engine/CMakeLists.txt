# Highway's kernels are compiled once for each instruction set, so they cannot share a unity file.
set(kernels "/engine/scan/[^/]*$")

set(other_emitter x86 aarch64)
if(PARSE_EMITTER)
  list(REMOVE_ITEM other_emitter ${PARSE_EMITTER})
  find_package(asmjit CONFIG REQUIRED)
  parse_add_library(parse_engine ALONE ${kernels} EXCLUDE "/engine/native/${other_emitter}_")
  target_link_libraries(parse_engine PRIVATE asmjit::asmjit)
else()
  parse_add_library(parse_engine ALONE ${kernels} EXCLUDE "/engine/native/(x86_|aarch64_|emitter)")
endif()

# Nothing builds or links this. It puts the AArch64 emitter among the files that the lint reads.
if(PARSE_EMITTER STREQUAL x86)
  file(GLOB sources CONFIGURE_DEPENDS native/aarch64_*.cpp)
  add_library(parse_aarch64_emitter OBJECT EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(parse_aarch64_emitter PRIVATE parse_engine asmjit::asmjit)
  parse_group_by_folder(parse_aarch64_emitter ${sources})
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
