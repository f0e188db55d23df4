# A motor drive on two Cortex-M33 cores. The target "run" boots it under QEMU and checks its trace.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc CACHE FILEPATH "A C compiler for Cortex-M")
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m33 -mthumb -mfloat-abi=hard -O2")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(drive C)
include(../hms.cmake)

hms_add_program(drive PORT cortex-m SYSTEM Drive MODELS drive.hms SOURCES drive.c)
target_compile_definitions(drive PRIVATE HMS_PASSES=3 HMS_TRACE_EVENTS=4096)

set(trace "${CMAKE_CURRENT_BINARY_DIR}/run.trace")
add_custom_target(run
  COMMAND qemu-system-arm -M mps2-an521 -global sse-200.CPU0_FPU=on -icount shift=0,sleep=off -no-reboot
          -nodefaults -display none -serial "file:${trace}" -kernel $<TARGET_FILE:drive>
  COMMAND "${HMS}" verify drive.hms "${CMAKE_CURRENT_BINARY_DIR}/generated/drive/Drive.schedule.json"
          --trace "${trace}" -o "${CMAKE_CURRENT_BINARY_DIR}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  VERBATIM)
