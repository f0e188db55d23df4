# A flight controller's loop on a Cortex-M4. The target "run" boots it under QEMU and checks its trace.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc CACHE FILEPATH "A C compiler for Cortex-M")
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m4 -mthumb -Os")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(flight C)
include(../hms.cmake)

hms_add_program(flight PORT cortex-m SYSTEM FlightLoop MODELS flight-loop.hms SOURCES flight-loop.c)
target_compile_definitions(flight PRIVATE HMS_PASSES=3 HMS_TRACE_EVENTS=4096)

set(trace "${CMAKE_CURRENT_BINARY_DIR}/run.trace")
add_custom_target(run
  COMMAND qemu-system-arm -M mps2-an386 -icount shift=0,sleep=off -no-reboot
          -nodefaults -display none -serial "file:${trace}" -kernel $<TARGET_FILE:flight>
  COMMAND "${HMS}" verify flight-loop.hms "${CMAKE_CURRENT_BINARY_DIR}/generated/flight/FlightLoop.schedule.json"
          --trace "${trace}" -o "${CMAKE_CURRENT_BINARY_DIR}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  VERBATIM)
