uint16_t heat[] = {0x0000, 0xF800, 65535};
