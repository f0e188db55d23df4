# hms_add_program(<target> PORT <linux | aarch64 | cortex-m> SYSTEM <name> MODELS <file>... SOURCES <file>...
#                 [BOARD <file>... LINKER_SCRIPT <file>] [FROM <table>])
# makes a program of a system's table, the dispatcher, a port and your task functions. BOARD and LINKER_SCRIPT replace the
# QEMU board of a bare-metal port.
#
# hms_add_table(<library> SYSTEM <name> MODELS <file>... [FROM <table>])
# makes a library of the table and the dispatcher, for a port of your own.
#
# SYSTEM may name a modes block, and a model may be a folder of them. With FROM, that earlier table is changed as little as
# possible; for modes, give their .modes.json, with the tables beside it. The generated files go to
# <build folder>/generated/<target>, and are made again when a model or an earlier table changes. The calling folder is on the
# include path, for channel_types.h.

# Windows would otherwise find the shell script that stands beside hms.bat.
if(CMAKE_HOST_WIN32)
  set(hms_suffix .bat)
endif()
find_program(HMS NAMES "hms${hms_suffix}" HINTS "${CMAKE_CURRENT_LIST_DIR}/../.." PATH_SUFFIXES bin REQUIRED)

# Runs hms with its caller's arguments. It must come before the build, since the model decides which files there are.
function(hms_generate output folder)
  set(from "")
  if(arg_FROM)
    get_filename_component(table "${arg_FROM}" ABSOLUTE)
    set(from --from "${table}")
    set(beside "")
    if(table MATCHES "\\.modes\\.json$")
      get_filename_component(earlier "${table}" DIRECTORY)
      file(GLOB beside "${earlier}/*.schedule.json")
    endif()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${table}" ${beside})
  endif()
  message(STATUS "Scheduling ${arg_SYSTEM}")
  execute_process(
    COMMAND "${HMS}" generate ${arg_MODELS} --system "${arg_SYSTEM}" ${from} --emit "${output}" -o "${folder}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "hms made no table for ${arg_SYSTEM}; its reason is above.")
  endif()
  foreach(model IN LISTS arg_MODELS)
    get_filename_component(files "${model}" ABSOLUTE)
    if(IS_DIRECTORY "${files}")
      file(GLOB_RECURSE files CONFIGURE_DEPENDS "${files}/*.hms")
    endif()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  endforeach()
  if(NOT EXISTS "${folder}/${arg_SYSTEM}.schedule.c")
    message(FATAL_ERROR "${arg_SYSTEM} is a mode, and one program has all modes. Give SYSTEM the name of its modes block.")
  endif()
endfunction()

function(hms_add_table library)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SYSTEM;FROM" MODELS)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated/${library}")
  hms_generate(c "${folder}")
  file(GLOB modes "${folder}/${arg_SYSTEM}.*.mode.c")
  set(names "${arg_SYSTEM}.schedule" hms_dispatch)
  if(modes)
    list(APPEND names hms_runtime hms_limits hms_rests hms_trace)
  endif()
  if(EXISTS "${folder}/${arg_SYSTEM}.channels.c")
    list(APPEND names "${arg_SYSTEM}.channels" hms_channels)
  endif()
  list(TRANSFORM names PREPEND "${folder}/")
  list(TRANSFORM names APPEND .c)
  add_library(${library} STATIC ${names} ${modes})
  target_include_directories(${library} PUBLIC "${folder}" "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_features(${library} PUBLIC c_std_99)
endfunction()

function(hms_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PORT;SYSTEM;LINKER_SCRIPT;FROM" "MODELS;SOURCES;BOARD")
  if(NOT arg_PORT MATCHES "^(linux|aarch64|cortex-m)$")
    message(FATAL_ERROR "PORT is linux, aarch64 or cortex-m. For another, add what hms generates to your own target.")
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated/${target}")
  hms_generate("${arg_PORT}" "${folder}")

  # The folder may still hold an edited board file of another port, or the table of a system that was chosen before.
  string(REPLACE "-" "_" port "${arg_PORT}")
  file(GLOB generated "${folder}/hms_${port}*.c" "${folder}/hms_${port}*.S" "${folder}/${arg_SYSTEM}.*.c" "${folder}/hms_channels.c")
  foreach(name hms_dispatch hms_runtime hms_limits hms_rests hms_trace)
    list(APPEND generated "${folder}/${name}.c")
  endforeach()
  if(arg_PORT STREQUAL cortex-m)
    list(APPEND generated "${folder}/hms_mcu.c")
  endif()
  if(arg_BOARD)
    list(FILTER generated EXCLUDE REGEX "_(virt|mps2)\\.c$")
  endif()
  add_executable(${target} ${generated} ${arg_BOARD} ${arg_SOURCES})
  target_include_directories(${target} PRIVATE "${folder}" "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_features(${target} PRIVATE c_std_99)

  if(arg_PORT STREQUAL linux)
    find_package(Threads REQUIRED)
    target_link_libraries(${target} PRIVATE Threads::Threads m)
  else()
    if(NOT arg_LINKER_SCRIPT)
      file(GLOB arg_LINKER_SCRIPT "${folder}/hms_${port}*.ld")
    endif()
    get_filename_component(script "${arg_LINKER_SCRIPT}" ABSOLUTE)
    target_compile_options(${target} PRIVATE -ffreestanding -fno-pie -fno-stack-protector -ffunction-sections)
    target_link_options(${target} PRIVATE -nostdlib -static -Wl,--gc-sections,--build-id=none "-T${script}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")

    # The board file starts the program, but the toolchain's libraries serve it, as far as it has them.
    set(libraries gcc)
    foreach(library c m nosys)
      execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-file-name=lib${library}.a
                      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
      if(IS_ABSOLUTE "${path}")
        list(APPEND libraries ${library})
      endif()
    endforeach()
    target_link_libraries(${target} PRIVATE -Wl,--start-group ${libraries} -Wl,--end-group)
    # A C library for Linux chooses its memcpy at start-up, which nothing does here.
    if(NOT nosys IN_LIST libraries)
      target_sources(${target} PRIVATE "${folder}/hms_freestanding.c")
    endif()
  endif()
endfunction()
