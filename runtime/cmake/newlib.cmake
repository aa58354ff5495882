# Unpacks newlib, installs its headers under ours, and compiles the parts that hold no state to bitcode.
# Sets bitcode_flags, libc_parts and libm_parts.

# Merged stores would hide from the analysis which variable is surely written.
set(bitcode_flags -emit-llvm -Os -fomit-frame-pointer -mllvm -sink-common-insts=false)

set(newlib ${work}/newlib)
set(folders libc/include libc/string libc/ctype libc/stdlib libc/search libc/locale libc/time libm/math libm/common
            libm/complex)
list(TRANSFORM folders PREPEND */newlib/)
file(SHA256 ${newlib_archive} newlib_hash)
file(SHA256 ${here}/cmake/repair_newlib.cmake repairs_hash)
string(SHA256 newlib_hash "${newlib_hash} ${repairs_hash} ${folders}")
if(NOT EXISTS ${newlib}/${newlib_hash})
  file(REMOVE_RECURSE ${newlib} ${out}/libc)
  file(ARCHIVE_EXTRACT INPUT ${newlib_archive} DESTINATION ${work}/unpacked PATTERNS ${folders} */COPYING.NEWLIB)
  file(GLOB top ${work}/unpacked/*)
  file(RENAME ${top}/newlib ${newlib})
  file(COPY ${newlib}/libc/include ${top}/COPYING.NEWLIB DESTINATION ${out}/libc)
  file(REMOVE_RECURSE ${work}/unpacked)
  include(${here}/cmake/repair_newlib.cmake)
  file(TOUCH ${newlib}/${newlib_hash})
endif()
copy_headers(${here}/libc/include ${out}/libc/include)

set(newlib_flags
    --target=msp430 -std=gnu11 -g -w -nostdlibinc -fno-builtin -fno-strict-aliasing -fwrapv -D_COMPILING_NEWLIB
    -DPREFER_SIZE_OVER_SPEED -Dmemcpy=__builtin_memcpy -Dmemmove=__builtin_memmove -Dmemset=__builtin_memset
    -Dsiprintf=sprintf ${bitcode_flags})

# Everything that the compiled parts depend on, so that trees may share them.
execute_process(COMMAND ${clang} --version OUTPUT_VARIABLE inputs COMMAND_ERROR_IS_FATAL ANY)
file(GLOB_RECURSE overlay ${here}/libc/include/*.h)
foreach(file ${overlay} ${CMAKE_CURRENT_LIST_FILE} ${here}/cmake/compile_newlib.cmake)
  file(SHA256 ${file} hash)
  string(APPEND inputs ${hash})
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             ${here}/cmake/compile_newlib.cmake ${here}/cmake/repair_newlib.cmake)

# Compiles the files of `folder` whose names, less .c, match a pattern in TAKE and none in LEAVE.
function(newlib_part folder)
  cmake_parse_arguments(PARSE_ARGV 1 part "" "" "TAKE;LEAVE")
  file(GLOB sources RELATIVE ${newlib}/${folder} ${newlib}/${folder}/*.c)
  list(JOIN part_TAKE "|" take)
  list(JOIN part_LEAVE "|" leave)
  list(FILTER sources INCLUDE REGEX "^(${take})\\.c$")
  list(FILTER sources EXCLUDE REGEX "^(${leave})\\.c$")
  list(TRANSFORM sources PREPEND ${newlib}/${folder}/ OUTPUT_VARIABLE paths)
  get_filename_component(name ${folder} NAME)
  string(SHA1 key "${newlib_hash} ${inputs} ${newlib_flags} ${sources}")
  set(archive ${work}/${name}-${key}.a)
  set(command ${clang} ${newlib_flags} -isystem ${out}/libc/include -I${newlib}/libm/common
      -ffile-prefix-map=${work}=<wick> -ffile-prefix-map=${out}=<wick> -fdebug-compilation-dir=. -c ${paths})
  add_custom_command(OUTPUT ${archive} COMMENT "Compiling newlib's ${folder}" VERBATIM
                     COMMAND ${CMAKE_COMMAND} "-Dcommand=${command}" -Dar=${ar} -Darchive=${archive}
                             -Dcache=${cache} -P ${here}/cmake/compile_newlib.cmake)
  get_filename_component(library ${folder} DIRECTORY)
  set(${library}_parts ${${library}_parts} ${archive} PARENT_SCOPE)
endfunction()

# What needs a locale, wide characters or an operating system is left out, and what holds state is in libc/.
newlib_part(libc/string TAKE ".*"
            LEAVE "w.*" ".*_l" memcpy memmove memset strtok "strn?dup.*" strsignal gnu_basename)
newlib_part(libc/ctype TAKE ctype_ "is[^w].*" "to[^w].*" LEAVE ".*_l")
newlib_part(libc/stdlib TAKE "l*abs" "l*div" imaxabs imaxdiv itoa utoa rand_r "ato(i|l|ll)"
                             "strtou?ll?" "strto[iu]max")
newlib_part(libc/search TAKE bsearch qsort qsort_r)
newlib_part(libc/time TAKE asctime_r difftime gmtime_r)
newlib_part(libm/math TAKE ".*" LEAVE "wf?_l?gamma" "wf?_pow")
newlib_part(libm/common TAKE ".*" LEAVE s_lib_ver lgammal ".*_data" "(sin|cos|sincos)f" exp exp2 log log2 pow
                                        "sf_(exp|exp2|log|log2|pow)")
newlib_part(libm/complex TAKE ".*" LEAVE ".*[^a]l")
