find_package(asmjit CONFIG REQUIRED)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
find_library(ZLIB_LIBRARY NAMES libz.a z REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(parse_engine STATIC ${sources})
target_include_directories(parse_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(parse_engine PRIVATE asmjit::asmjit ${UTF8PROC_LIBRARY} ${ZLIB_LIBRARY})
