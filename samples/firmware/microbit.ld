/* The firmware has no static variables, so RAM holds nothing but the stack. */
ENTRY(reset)
SECTIONS {
    .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    /DISCARD/ : { *(.data*) *(.bss*) }
    stack_top = 0x20004000;
    uart = 0x40002000;
}
