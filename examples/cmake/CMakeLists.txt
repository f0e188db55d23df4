# Builds firmware from fan.hms, and generates its table again only when the model changes. See docs/builds.md.
cmake_minimum_required(VERSION 3.18)
project(fan C)

# Windows would otherwise find the shell script that stands beside hms.bat.
if(CMAKE_HOST_WIN32)
  set(hms_suffix .bat)
endif()
find_program(HMS NAMES "hms${hms_suffix}" HINTS "${CMAKE_CURRENT_SOURCE_DIR}/../.." PATH_SUFFIXES bin REQUIRED)

# hms_add_table(<library> SYSTEM <name> MODELS <file>... [FROM <table>]) makes a library of a system's table and the
# dispatcher. With FROM, that earlier table is changed as little as possible.
function(hms_add_table library)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SYSTEM;FROM" MODELS)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${library}")
  set(sources
      "${folder}/${arg_SYSTEM}.schedule.c" "${folder}/${arg_SYSTEM}.schedule.h"
      "${folder}/hms_dispatch.c" "${folder}/hms_dispatch.h")
  # A model may be a folder. The list of its files is rewritten only when one comes or goes.
  set(models "")
  foreach(model IN LISTS arg_MODELS)
    get_filename_component(files "${model}" ABSOLUTE)
    if(IS_DIRECTORY "${files}")
      file(GLOB_RECURSE files CONFIGURE_DEPENDS "${files}/*.hms")
    endif()
    list(APPEND models ${files})
  endforeach()
  set(from "")
  if(arg_FROM)
    get_filename_component(table "${arg_FROM}" ABSOLUTE)
    set(from --from "${table}")
    list(APPEND models "${table}")
  endif()
  file(CONFIGURE OUTPUT "${folder}.models" CONTENT "@models@" @ONLY)
  add_custom_command(
    OUTPUT ${sources}
    COMMAND "${HMS}" generate ${arg_MODELS} --system "${arg_SYSTEM}" ${from} --emit c -o "${folder}"
    DEPENDS ${models} "${folder}.models"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Scheduling ${arg_SYSTEM}"
    VERBATIM)
  add_library(${library} STATIC ${sources})
  target_include_directories(${library} PUBLIC "${folder}")
  target_compile_features(${library} PUBLIC c_std_99)
endfunction()

hms_add_table(fan_table SYSTEM Fan MODELS fan.hms)

# Real firmware has its own port here.
add_executable(fan ../simulated-port/simulated_port.c)
target_compile_definitions(fan PRIVATE TABLE=hms_table_Fan)
target_link_libraries(fan PRIVATE fan_table)
