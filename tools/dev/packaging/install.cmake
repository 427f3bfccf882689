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

# Only the package has the service, since it alone makes the user, and its prefix is /usr.
set(here ${CMAKE_CURRENT_LIST_DIR})
install(FILES ${here}/tuos.service DESTINATION lib/systemd/system COMPONENT service EXCLUDE_FROM_ALL)
install(FILES ${here}/tuos.conf DESTINATION ../etc/tuos PERMISSIONS OWNER_READ OWNER_WRITE
  COMPONENT service EXCLUDE_FROM_ALL)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} tuos ALL / ${PROJECT_BINARY_DIR} tuos service /)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${here}/conffiles ${here}/postinst ${here}/prerm ${here}/postrm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Tuos project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Settlement and billing for the Philippine electricity spot market")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Exact, reproducible statements from an append-only log in PostgreSQL.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, procps")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "postgresql (>= 15)")
include(CPack)
