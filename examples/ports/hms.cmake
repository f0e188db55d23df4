# hms_add_program(<target> PORT <linux | aarch64 | cortex-m> SYSTEM <name> MODELS <file>... SOURCES <file>...
#                 [BOARD <file>... LINKER_SCRIPT <file>])
#
# Makes a program of a system's table, the dispatcher, a port and your task functions. The generated files go to
# <build folder>/generated/<target>, and are made again when a model changes. BOARD and LINKER_SCRIPT replace the
# QEMU board of a bare-metal port.

# Windows would otherwise find the shell script that stands beside hms.bat.
if(CMAKE_HOST_WIN32)
  set(hms_suffix .bat)
endif()
find_program(HMS NAMES "hms${hms_suffix}" HINTS "${CMAKE_CURRENT_LIST_DIR}/../.." PATH_SUFFIXES bin REQUIRED)

function(hms_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PORT;SYSTEM;LINKER_SCRIPT" "MODELS;SOURCES;BOARD")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/generated/${target}")
  file(REMOVE_RECURSE "${folder}")
  execute_process(
    COMMAND "${HMS}" generate ${arg_MODELS} --system "${arg_SYSTEM}" --emit "${arg_PORT}" -o "${folder}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "hms made no table for ${arg_SYSTEM}; its reason is above.")
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${arg_MODELS})

  file(GLOB generated "${folder}/*.c" "${folder}/*.S")
  if(arg_BOARD)
    list(FILTER generated EXCLUDE REGEX "_(virt|mps2)\\.c$")
  endif()
  add_executable(${target} ${generated} ${arg_BOARD} ${arg_SOURCES})
  target_include_directories(${target} PRIVATE "${folder}")
  target_compile_features(${target} PRIVATE c_std_99)

  if(arg_PORT STREQUAL linux)
    find_package(Threads REQUIRED)
    target_link_libraries(${target} PRIVATE Threads::Threads)
  else()
    if(NOT arg_LINKER_SCRIPT)
      file(GLOB arg_LINKER_SCRIPT "${folder}/*.ld")
    endif()
    get_filename_component(script "${arg_LINKER_SCRIPT}" ABSOLUTE)
    target_compile_options(${target} PRIVATE -ffreestanding -fno-pie -fno-stack-protector -ffunction-sections)
    target_link_options(${target} PRIVATE -nostdlib -static -Wl,--gc-sections,--build-id=none "-T${script}")
    target_link_libraries(${target} PRIVATE gcc)
  endif()
endfunction()
