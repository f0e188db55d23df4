ENTRY(Reset_Handler)

MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 1M
}

SECTIONS {
    .text : { KEEP(*(.isr_vector)) *(.text* .rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .init_array : { __init_array_start = .; KEEP(*(.init_array*)) __init_array_end = .; } > FLASH
    .data : { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
    image = LOADADDR(.data);
    .bss : { *(.bss* COMMON) bss_end = .; end = .; } > RAM
    stack_end = ORIGIN(RAM) + LENGTH(RAM);
}
