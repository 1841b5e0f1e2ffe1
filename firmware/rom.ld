/* The mask ROM's routines that the firmware calls, at the addresses in Espressif's
   eagle.rom.addr.v6.ld. */
PROVIDE(SPIUnlock = 0x40004878);
PROVIDE(SPIEraseSector = 0x40004A00);
PROVIDE(SPIWrite = 0x40004A4C);
PROVIDE(SPIRead = 0x40004B1C);
PROVIDE(rom_i2c_writeReg = 0x400072D8);
