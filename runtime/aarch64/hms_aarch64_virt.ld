/* QEMU's virt board. Its memory starts at 1 GiB, with the device tree. HMS keeps this file once it is edited. */
ENTRY(hms_entry)

PHDRS {
    code PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
    thread PT_TLS;
}

SECTIONS {
    . = 0x40200000;
    .text : { KEEP(*(.text.entry)) *(.text .text.*) } :code
    .rodata : { *(.rodata .rodata.*) } :code
    .init_array : ALIGN(8) {
        __init_array_start = .;
        KEEP(*(.preinit_array)) KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array))
        __init_array_end = .;
    } :code
    .rela.dyn : { *(.rela.*) } :code
    ASSERT(SIZEOF(.rela.dyn) == 0, "A function of the C library needs Linux. Use a bare-metal toolchain, such as aarch64-none-elf.")
    .data ALIGN(4096) : { *(.data .data.* .got .got.*) } :data
    .tbss ALIGN(16) : { *(.tbss .tbss.*) } :data :thread
    hms_thread_data = ADDR(.tbss) - 16;
    .bss ADDR(.tbss) : {
        hms_bss_start = .;
        . += SIZEOF(.tbss);
        *(.bss .bss.* COMMON)
        . = ALIGN(16);
        hms_bss_end = .;
    } :data
    PROVIDE(__dso_handle = 0);
    /DISCARD/ : { *(.note .note.* .eh_frame .eh_frame_hdr) }
}
