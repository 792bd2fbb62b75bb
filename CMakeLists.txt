cmake_minimum_required(VERSION 3.22)
project(parse VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Validate, extract and rewrite text and binary data with Red's Parse dialect")

option(PARSE_STATIC "Link statically, which more than halves the start-up time" ON)
option(PARSE_UNITY "Compile each folder as one file: a faster full build, a slower rebuild" OFF)
option(PARSE_TESTS "Build the tests whose tools are installed" ON)
option(PARSE_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
set(PARSE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(GNUInstallDirs)
include(.cmake/compiler.cmake)
include(.cmake/targets.cmake)

add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(grammars)
add_subdirectory(cli)
add_subdirectory(man)
include(.cmake/install.cmake)

if(PARSE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
