# The compiler's and linker's settings for every target.

include(CheckLinkerFlag)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wshadow -ffunction-sections -fdata-sections)

# Views and values are read just after they are written a word at a time, and a wider load would stall there.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-fno-tree-slp-vectorize)
endif()

if(PARSE_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-subobject-linkage) # It takes each included .cpp file for a header.
endif()

# The prefix of this processor's files in engine/native. Without one, rules run as portable code.
set(PARSE_EMITTER "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(PARSE_EMITTER x86)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(PARSE_EMITTER aarch64)
endif()

if(PARSE_SANITIZE)
  set(PARSE_STATIC OFF) # The sanitizers work by replacing functions of the shared C library.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1") # Assertions are on.
  add_compile_options(-fsanitize=${PARSE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(PARSE_SANITIZED)
  add_link_options(-fsanitize=${PARSE_SANITIZE})
endif()
if(PARSE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(APPLE)
  set(PARSE_STATIC OFF) # macOS has no static C library.
  add_link_options(LINKER:-dead_strip)
else()
  add_link_options(LINKER:--gc-sections)
endif()

if(NOT CMAKE_CROSSCOMPILING AND NOT PARSE_SANITIZE)
  check_linker_flag(CXX -fuse-ld=lld PARSE_HAS_LLD)
  if(PARSE_HAS_LLD)
    add_link_options(-fuse-ld=lld)
  endif()
endif()
