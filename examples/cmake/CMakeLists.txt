# Builds firmware from fan.hms, and generates its table again only when the model changes. See docs/builds.md.
cmake_minimum_required(VERSION 3.18)
project(fan C)

include(../ports/hms.cmake)

hms_add_table(fan_table SYSTEM Fan MODELS fan.hms)

# Real firmware has its own port here.
add_executable(fan ../simulated-port/simulated_port.c)
target_compile_definitions(fan PRIVATE TABLE=hms_table_Fan)
target_link_libraries(fan PRIVATE fan_table)
