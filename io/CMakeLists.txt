find_package(Threads REQUIRED)
foreach(library boost_iostreams bz2 lzma zstd)
  parse_find_library(${library})
endforeach()

parse_add_library(parse_io)
parse_use_headers(parse_io boost/iostreams/device/mapped_file.hpp)
parse_use_headers(parse_io boost/locale/utf.hpp)
parse_use_headers(parse_io utf8proc.h)
target_link_libraries(parse_io
  PUBLIC parse_engine
  PRIVATE parse::boost_iostreams parse::z parse::bz2 parse::lzma parse::zstd Threads::Threads)
