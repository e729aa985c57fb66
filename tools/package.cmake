# `cmake --install`, and the Debian package that `cpack` makes.
include(GNUInstallDirs)

set(man_page ${PROJECT_BINARY_DIR}/patois.1)
install(CODE "
  execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND
    bash \"${CMAKE_CURRENT_SOURCE_DIR}/scripts/man-page\" \"$<TARGET_FILE:patois>\" \"${man_page}\")
  execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND
    gzip --best --no-name --force \"${man_page}\")")

install(TARGETS patois)
install(FILES ${man_page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME patois
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE RENAME copyright TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Patois developers")
set(CPACK_PACKAGE_DESCRIPTION
  "Patois runs, checks, formats and translates programs in M (MUMPS), USM and
EXALT. It keeps M's globals in one file or in PostgreSQL, and needs no set-up.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)

# dpkg-shlibdeps finds the libraries that are linked. Those that load on first use are named here.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
pkg_check_modules(PACKAGED_ICU QUIET icu-uc)
string(REGEX MATCH "^[0-9]+" icu_major "${PACKAGED_ICU_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libicu${icu_major}, libedit2, libncursesw6, libpq5, \
libflint-arb2, libgmp10, libopenblas0-pthread | libblas.so.3, libopenblas0-pthread | liblapack.so.3")
include(CPack)
