# Each NAME.SECTION.md becomes the manual page NAME.SECTION.

find_program(PARSE_LOWDOWN lowdown)
if(NOT PARSE_LOWDOWN)
  set(advice "lowdown is missing, so the manual is left out. Install it and run CMake again.")
  message(WARNING ${advice})
  add_custom_target(man COMMAND ${CMAKE_COMMAND} -E echo ${advice} COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  return()
endif()

string(TIMESTAMP today %Y-%m-%d UTC)
file(GLOB sources CONFIGURE_DEPENDS *.[1-9].md)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM LAST_ONLY name)
  string(REGEX MATCH ".$" section ${name})
  cmake_path(GET source STEM title)
  string(TOUPPER ${title} title)
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_command(
    OUTPUT ${page}
    COMMAND ${PARSE_LOWDOWN} -s -Tman --out-no-smarty --parse-no-metadata --parse-no-super
            -M title=${title} -M section=${section} -M date=${today} -M "source=parse ${PROJECT_VERSION}"
            -o ${page}.raw ${source}
    COMMAND awk -f ${CMAKE_CURRENT_SOURCE_DIR}/tidy.awk ${page}.raw > ${page}
    DEPENDS ${source} tidy.awk
    COMMENT "Writing the manual page ${name}"
    VERBATIM)
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
  list(APPEND pages ${page})
endforeach()
add_custom_target(man ALL DEPENDS ${pages})
