//! The PLL and the CPU's clock.

use crate::register::Register;

/// The peripheral bus, once [`run_at_160_mhz`] has run.
pub const BUS_HZ: u32 = 80_000_000;

/// Bit 0 doubles the CPU's clock, but not the bus's.
const CPU_DOUBLER: Register = Register::at(0x3FF0_0014);

// In the mask ROM; see rom.ld.
unsafe extern "C" {
    safe fn rom_i2c_writeReg(block: u32, host: u32, register: u32, value: u32);
}

/// The PLL starts out set for a 40 MHz crystal, so the D1 mini's 26 MHz one gives 52 MHz, not 80.
/// A watchdog reset keeps the correction, and making it again does no harm.
pub fn run_at_160_mhz() {
    // The values that the Arduino core's `mmu_iram.cpp` and nosdk8266 write.
    const PLL_BLOCK: u32 = 103;
    const PLL_HOST: u32 = 4;
    rom_i2c_writeReg(PLL_BLOCK, PLL_HOST, 1, 0x88);
    rom_i2c_writeReg(PLL_BLOCK, PLL_HOST, 2, 0x91);
    CPU_DOUBLER.modify(0, 1);
}
