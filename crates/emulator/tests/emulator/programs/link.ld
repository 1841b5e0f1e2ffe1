ENTRY(start)

SECTIONS
{
  . = 0x3FFE8000;
  .data : { *(.data .data.* .rodata .rodata.*) }
  .bss : { *(.bss .bss.* COMMON) }
  . = 0x40100000;
  .text : { *(.vectors) *(.literal .literal.*) *(.text .text.*) }
}

/* Debian's libgcc leaves out what the mask ROM has. */
__muldi3 = 0x40000650;
__addsf3 = 0x4000C180;
__subsf3 = 0x4000C268;
__mulsf3 = 0x4000C3DC;
__fixunssfsi = 0x4000C4C4;
__adddf3 = 0x4000C538;
__subdf3 = 0x4000C688;
__muldf3 = 0x4000C8F0;
__divdf3 = 0x4000CB94;
__truncdfsf2 = 0x4000CD5C;
__extendsfdf2 = 0x4000CDFC;
__divdi3 = 0x4000CE60;
__udivdi3 = 0x4000D310;
__umoddi3 = 0x4000D770;
__divsi3 = 0x4000DC88;
memcmp = 0x4000DEA8;
memcpy = 0x4000DF48;
memmove = 0x4000E04C;
memset = 0x4000E190;
__udivsi3 = 0x4000E21C;
__umodsi3 = 0x4000E268;
__floatunsisf = 0x4000E2A4;
__floatsisf = 0x4000E2AC;
