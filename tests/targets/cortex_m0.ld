/* The micro:bit. Nothing is placed in .data: matchers have no writable data. */
ENTRY(reset)
SECTIONS {
    .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .bss 0x20000000 (NOLOAD) : { *(.bss*) }
    /DISCARD/ : { *(.data*) }
    stack_top = 0x20004000;
}
