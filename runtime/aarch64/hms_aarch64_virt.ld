/* QEMU's virt board. Its memory starts at 1 GiB, with the device tree. */
ENTRY(hms_entry)

PHDRS {
    code PT_LOAD FLAGS(5);
    data PT_LOAD FLAGS(6);
}

SECTIONS {
    . = 0x40200000;
    .text : { KEEP(*(.text.entry)) *(.text .text.*) } :code
    .rodata : { *(.rodata .rodata.*) } :code
    .data ALIGN(4096) : { *(.data .data.* .got .got.*) } :data
    .bss ALIGN(16) : {
        hms_bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(16);
        hms_bss_end = .;
    } :data
    /DISCARD/ : { *(.note .note.* .eh_frame .eh_frame_hdr) }
}
