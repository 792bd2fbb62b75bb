file(GLOB grammar_files CONFIGURE_DEPENDS *.red *.lingukit)
set(tables ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)

add_custom_command(
  OUTPUT ${tables}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${tables} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake embedded.cpp.in ${grammar_files}
  COMMENT "Embedding the bundled grammars")

add_library(parse_grammars STATIC ${tables})
target_include_directories(parse_grammars PUBLIC ${PROJECT_SOURCE_DIR})
