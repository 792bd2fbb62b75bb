# Helpers that the folders' CMakeLists.txt share.

# Finds a system library and wraps it as the target parse::NAME: the archive in a static build.
function(parse_find_library name)
  if(PARSE_STATIC)
    set(variable PARSE_ARCHIVE_${name})
    find_library(${variable} NAMES lib${name}.a)
    if(NOT ${variable})
      message(FATAL_ERROR "lib${name}.a is missing. Install it, or configure with -DPARSE_STATIC=OFF.")
    endif()
  else()
    set(variable PARSE_LIBRARY_${name})
    find_library(${variable} NAMES ${name} REQUIRED)
  endif()
  add_library(parse::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(parse::${name} PROPERTIES IMPORTED_LOCATION ${${variable}})
endfunction()

# Adds the directory that holds a header-only library's header to a target's include path.
function(parse_use_headers target header)
  string(MAKE_C_IDENTIFIER "PARSE_INCLUDE_${header}" variable)
  find_path(${variable} ${header} REQUIRED)
  target_include_directories(${target} SYSTEM PRIVATE ${${variable}})
endfunction()

# With PARSE_UNITY, compiles the given sources of a target as one file a folder.
function(parse_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PARSE_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE folder)
    cmake_path(GET folder PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# A static library of every .cpp file in and below the current folder, bar those whose path matches EXCLUDE.
# Files that match ALONE stay out of unity builds.
function(parse_add_library target)
  cmake_parse_arguments(PARSE_ARGV 1 the "" "EXCLUDE;ALONE" "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(the_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX ${the_EXCLUDE})
  endif()
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  if(the_ALONE)
    list(FILTER sources EXCLUDE REGEX ${the_ALONE})
  endif()
  parse_group_by_folder(${target} ${sources})
endfunction()
