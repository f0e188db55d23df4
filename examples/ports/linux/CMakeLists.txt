# ROSACE on Linux. See docs/firmware.md.
cmake_minimum_required(VERSION 3.18)
project(rosace C)
include(../hms.cmake)

hms_add_program(rosace PORT linux SYSTEM Rosace MODELS ../rosace.hms board.hms SOURCES ../rosace.c)
target_compile_options(rosace PRIVATE -O2)
