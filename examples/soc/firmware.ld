ENTRY(start)
SECTIONS
{
    . = 0;
    .image : { *(.start) *(.text*) *(.rodata* .srodata*) *(.data* .sdata*) *(.bss* .sbss*) }
    /DISCARD/ : { *(.eh_frame) }
}
