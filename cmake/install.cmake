# The installed tree and the Debian package. Paths within the tree are relative, so it can be moved.
set(resources ${CMAKE_BINARY_DIR}/lib/wick)
configure_file(cmake/toolchain.cmake ${resources}/toolchain.cmake COPYONLY)

set(man_page ${CMAKE_BINARY_DIR}/wick.1)
add_custom_command(OUTPUT ${man_page} DEPENDS wick cmake/man_page.cmake cmake/wick.1.in VERBATIM
                   COMMAND ${CMAKE_COMMAND} -Dwick=$<TARGET_FILE:wick> -Doutput=${man_page}
                           -P ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake)
add_custom_target(man_page ALL DEPENDS ${man_page})

install(TARGETS wick RUNTIME DESTINATION bin)
install(DIRECTORY ${resources} DESTINATION lib)
install(FILES ${man_page} DESTINATION share/man/man1)
install(FILES LICENSE DESTINATION share/doc/wick RENAME copyright)
install(FILES /usr/share/doc/llvm-${WICK_LLVM_VERSION}-dev/copyright DESTINATION share/doc/wick RENAME copyright.llvm OPTIONAL)
install(FILES README.md DESTINATION share/doc/wick OPTIONAL)
install(DIRECTORY docs examples DESTINATION share/doc/wick USE_SOURCE_PERMISSIONS
        PATTERN build EXCLUDE PATTERN *.o EXCLUDE PATTERN *.elf EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wick project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "C toolchain for batteryless MSP430 devices")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Compiles C to firmware that survives any power failure, and simulates,\nverifies and explains the result.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-${WICK_LLVM_VERSION}, lld-${WICK_LLVM_VERSION}")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS binutils)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "mspdebug, make, cmake")
set(CPACK_STRIP_FILES ON)
include(CPack)
