/* Arm's MPS2 board. */
ENTRY(hms_reset)

MEMORY {
    code (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    data (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } > code
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > code
    .data : ALIGN(8) {
        hms_data_start = .;
        *(.data .data.*)
        . = ALIGN(4);
        hms_data_end = .;
    } > data AT > code
    hms_data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(8) {
        hms_bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        hms_bss_end = .;
    } > data
    hms_stack_end = ORIGIN(data) + LENGTH(data);
}
