//! The flash chip's id, instruction RAM, and the time that instructions take.

use crate::commands::{ADD, BRANCH, CODE_BYTES, LOAD, MULTIPLY, STORE, noise};
use crate::cpu;
use crate::register::{Register, Shared};

// The flash controller.
const CMD: Register = Register::at(0x6000_0200);
const USER: Register = CMD.offset(7);
const USER1: Register = CMD.offset(8);
const USER2: Register = CMD.offset(9);
const BUFFER: Register = CMD.offset(16);
const CMD_BUSY: u32 = 1 << 18;

static FLASH_IS_AWAKE: Shared<bool> = Shared::new(false);

// In routines.S.
unsafe extern "C" {
    safe fn time_nothing(address: u32) -> u32;
    safe fn time_add(address: u32) -> u32;
    safe fn time_multiply(address: u32) -> u32;
    safe fn time_branch(address: u32) -> u32;
    fn time_load(address: u32) -> u32;
    fn time_store(address: u32) -> u32;
    safe fn count_to_16() -> u32;
    fn call_new_code(address: u32) -> u32;
    safe fn select_flash_pins(on_hspi: u32);
    safe fn wake_flash(mode: u32, divider: u32);
}

/// As esptool reads the chip's id: a command of eight bits, and 24 of answer.
pub fn ask_flash(command: u8) -> u32 {
    if !FLASH_IS_AWAKE.get() {
        // The arguments that the ROM's own loader gives them.
        select_flash_pins(0);
        wake_flash(5, 4);
        FLASH_IS_AWAKE.set(true);
    }
    USER1.write(23 << 8);
    USER.write(0x9000_0000);
    USER2.write(0x7000_0000 | u32::from(command));
    BUFFER.write(0);
    CMD.write(CMD_BUSY);
    while CMD.read() & CMD_BUSY != 0 {}
    BUFFER.read() & 0xFF_FFFF
}

pub fn fill(address: u32, length: u32, seed: u32) {
    for (index, word) in (0..length as usize / 4).zip(noise(seed)) {
        // SAFETY: the computer names only RAM that lies beyond the probe.
        unsafe { (address as *mut u32).add(index).write_volatile(word) };
    }
}

pub fn run_at(address: u32) -> u32 {
    let (from, to) = (count_to_16 as *const u32, address as *mut u32);
    // SAFETY: as in `fill`. The routine is that long, and refers to nothing else.
    unsafe {
        for index in 0..CODE_BYTES as usize / 4 {
            (to.add(index)).write_volatile(from.add(index).read_volatile());
        }
        call_new_code(address)
    }
}

pub fn time(instruction: u32, address: u32) -> Option<u32> {
    let routine: unsafe extern "C" fn(u32) -> u32 = match instruction {
        ADD => time_add,
        MULTIPLY => time_multiply,
        BRANCH => time_branch,
        LOAD => time_load,
        STORE => time_store,
        _ => return None,
    };
    let mut cycles = 0;
    // SAFETY: the computer names only words that it does no harm to read, or to clear.
    cpu::without_interrupts(|| cycles = unsafe { routine(address) } - time_nothing(address));
    Some(cycles)
}
