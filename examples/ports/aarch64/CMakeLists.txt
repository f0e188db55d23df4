# ROSACE on six bare-metal Cortex-A53 cores. The target "run" boots it under QEMU and checks its trace.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc CACHE FILEPATH "A C compiler for AArch64")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(rosace C ASM)
include(../hms.cmake)

set(models rosace.hms ../../boards/rk3399.hms)
hms_add_program(rosace PORT aarch64 SYSTEM RosaceBareMetal MODELS ${models} SOURCES ../rosace.c)
target_compile_options(rosace PRIVATE -O2)
target_compile_definitions(rosace PRIVATE BARE_METAL HMS_PASSES=3 HMS_TRACE_EVENTS=8192)

set(trace "${CMAKE_CURRENT_BINARY_DIR}/run.trace")
add_custom_target(run
  COMMAND qemu-system-aarch64 -M virt,gic-version=2 -cpu cortex-a53 -smp 6 -icount shift=0,sleep=off
          -nodefaults -display none -serial "file:${trace}" -kernel $<TARGET_FILE:rosace>
  COMMAND "${HMS}" verify ${models} "${CMAKE_CURRENT_BINARY_DIR}/generated/rosace/RosaceBareMetal.schedule.json"
          --trace "${trace}" -o "${CMAKE_CURRENT_BINARY_DIR}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  VERBATIM)
