/* A program that runs from RAM. With the flash cache off, all 64 KiB of instruction RAM are there. The top
   16 KiB of data RAM are the mask ROM's while it boots.

   The first two regions are larger than the chip's, so that a program that does not fit still links
   and `cargo xtask` can say by how much. */
MEMORY
{
  iram (rx) : ORIGIN = 0x40100000, LENGTH = 256K
  dram (rw) : ORIGIN = 0x3FFE8000, LENGTH = 256K
  /* The ROM's stack and most of its data, free once start.S has its own stack and vectors. The
     routines in rom.ld read nothing but the flash chip's descriptor, 0x3FFFC714 to 0x3FFFC72F. */
  left_by_rom (rw) : ORIGIN = 0x3FFFC800, LENGTH = 0x3800
  /* Where overlays are linked, by a script that `cargo xtask` adds to this one. */
  flash (rx) : ORIGIN = 0x40200000, LENGTH = 1M
}

ENTRY(start)
INCLUDE rom.ld

stack_top = 0x3FFFC000;

SECTIONS
{
  /* The ROM loads with word stores only if addresses and lengths are multiples of four. */
  .text : ALIGN(4)
  {
    KEEP(*(.vectors))
    /* L32R reaches backwards only. */
    *(.literal .literal.* .vectors.literal)
    *(.text .text.*)
    . = ALIGN(4);
  } > iram

  /* Constants too: instruction RAM cannot be read a byte at a time. */
  .data : ALIGN(16)
  {
    *(.rodata .rodata.* .data .data.*)
    . = ALIGN(16);
  } > dram

  .spare (NOLOAD) :
  {
    spare_start = .;
    *(.bss.spare)
    . = ALIGN(4);
    spare_end = .;
  } > left_by_rom

  .bss (NOLOAD) : ALIGN(16)
  {
    bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(16);
    bss_end = .;
  } > dram

  /DISCARD/ : { *(.eh_frame .comment .note.*) }
}
