/* The ROM's serial loader calls this with the UART set up and its interrupt masked. The stub's only
   variables are buffers, which need no clearing. */

    .text
    .align  4
    .global start
start:
    rsil    a2, 15
    movi    a1, stack_top
    call0   serve

/* Where every panic leads. The computer hears nothing more, and resets the chip. */
    .align  4
    .global abort
abort:
    j       abort

/* In the mask ROM, as are those in rom.ld. */
    .global spi_flash_attach, SPIEraseBlock
    .set    spi_flash_attach, 0x40004644
    .set    SPIEraseBlock, 0x400049B4
