/* Arm's MPS2 board: the 4 MiB of memory that each of its variants has at 0. HMS keeps this file once it is edited. */
ENTRY(hms_reset)

MEMORY {
    code (rx) : ORIGIN = 0x00000000, LENGTH = 2M
    data (rw) : ORIGIN = 0x00200000, LENGTH = 2M
}

SECTIONS {
    /* The AN521 boots from the same memory at its secure address, so the code leaves room for either table. */
    .secure_vectors 0x10000000 : { KEEP(*(.secure_vectors)) }
    .vectors : { KEEP(*(.vectors)) } > code
    .text 0x400 : { *(.text .text.* .rodata .rodata.*) } > code
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > code
    .init_array : ALIGN(4) {
        __init_array_start = .;
        KEEP(*(.preinit_array)) KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array))
        __init_array_end = .;
    } > code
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
    PROVIDE(end = hms_bss_end);
    PROVIDE(__dso_handle = 0);
    hms_stack_end = ORIGIN(data) + LENGTH(data);
}
