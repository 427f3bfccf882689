# What `cmake --install` puts in place, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)

set(made ${PROJECT_BINARY_DIR}/made)
add_custom_command(
  OUTPUT ${made}/tuos.1.gz ${made}/tuos
  COMMAND ${CMAKE_COMMAND} -E make_directory ${made}
  COMMAND tuos manual > ${made}/tuos.1
  COMMAND gzip -9nf ${made}/tuos.1
  COMMAND tuos completion > ${made}/tuos
  DEPENDS tuos)
add_custom_target(tuos_manual ALL DEPENDS ${made}/tuos.1.gz ${made}/tuos)

install(TARGETS tuos)
install(FILES ${made}/tuos.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/tuos DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The notices of the libraries that are compiled in, where Debian keeps them.
foreach(package libcereal-dev libcli11-dev libfmt-dev libhowardhinnant-date-dev libkainjow-mustache-dev rapidjson-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package} OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Tuos project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Settlement and billing for the Philippine electricity spot market")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Exact, reproducible statements from an append-only log in PostgreSQL.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "postgresql (>= 15)")
include(CPack)
