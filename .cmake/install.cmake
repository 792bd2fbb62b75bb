# What `cmake --install` puts where, and the packages that CPack makes of it. man/ installs its own pages.

include(CMakePackageConfigHelpers)

set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS parse)
install(DIRECTORY grammars DESTINATION ${share}/parse FILES_MATCHING PATTERN *.red PATTERN *.lingukit)
install(FILES README.md TYPE DOC)
install(FILES completions/parse.bash DESTINATION ${share}/bash-completion/completions RENAME parse)
install(FILES completions/_parse DESTINATION ${share}/zsh/vendor-completions)
install(FILES completions/parse.fish DESTINATION ${share}/fish/vendor_completions.d)

# The engine, as the target parse::engine of find_package(parse).
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/parse)
set_target_properties(parse_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(parse_engine INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
install(TARGETS parse_engine EXPORT parse-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES engine/parse.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/parse)
install(EXPORT parse-targets NAMESPACE parse:: DESTINATION ${package})
configure_file(.cmake/parse-config.cmake.in package/parse-config.cmake @ONLY)
# Programs that ask for an earlier version keep building.
write_basic_package_version_file(package/parse-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package})

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The parse project")
set(CPACK_PACKAGE_DESCRIPTION "A command in the manner of grep, sed and awk whose rules are grammars.")
set(CPACK_PACKAGE_FILE_NAME parse-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libasmjit-dev, libutf8proc-dev, zlib1g-dev") # for linking the engine
if(NOT PARSE_STATIC)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
