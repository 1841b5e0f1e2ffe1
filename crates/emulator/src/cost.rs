//! The cycle model. No board was measured, so each figure errs on the slow side.

/// Any instruction not named below.
pub const PLAIN: u64 = 1;
/// A load from DRAM, as if the very next instruction always needed its result.
pub const LOAD: u64 = 2;
/// A multiply, on the same assumption.
pub const MULTIPLY: u64 = 2;
/// A taken branch, jump, call or return: two bubbles in the five-stage pipeline, and one more as
/// if the target always straddled a fetch word.
pub const JUMP: u64 = 4;
/// Data in IRAM, literals included, which has to share the port that fetches instructions.
pub const IRAM_DATA: u64 = 4;
/// Entering an interrupt or exception vector.
pub const VECTOR: u64 = 10;

/// A peripheral write in bus clocks: 75 ns at 80 MHz, the pace reported for toggling a GPIO.
pub const PERIPHERAL_WRITE: u64 = 6;
/// A peripheral read in bus clocks: there and back.
pub const PERIPHERAL_READ: u64 = 12;

/// A word through the flash window, as if the cache missed every time.
pub const FLASH_WINDOW: u64 = 200;
/// Each half of the ROM's interrupt dispatcher, which saves or restores every register.
pub const ROM_DISPATCH: u64 = 100;
/// A short ROM routine.
pub const ROM_CALL: u64 = 30;
/// A ROM routine that loops over 32 bits: integer division, or single-precision arithmetic.
pub const ROM_LOOP_32: u64 = 300;
/// The same over 64 bits.
pub const ROM_LOOP_64: u64 = 1500;
/// Each byte of the ROM's `memcpy` and its kin, on top of their loads and stores.
pub const ROM_BYTE: u64 = 1;
