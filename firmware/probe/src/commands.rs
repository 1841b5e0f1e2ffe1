//! The probe's requests. Each has two arguments, and then its data. `crates/link` uses this file too.

/// Gives the word at an address.
pub const READ_WORD: u8 = 2;
/// Puts a command to the flash chip, and gives the three bytes that it answers.
pub const ASK_FLASH: u8 = 3;
/// Fills a range of RAM with the words that [`noise`] makes of the data's seed.
pub const FILL: u8 = 4;
/// Copies [`CODE_BYTES`] of code to an address, and gives their result: [`CODE_RESULT`].
pub const RUN_AT: u8 = 5;
/// Sets up the clock, the UART, HSPI and interrupts as the firmware does, and drives no wire but
/// SCL. All that follow need it.
pub const START: u8 = 6;
/// Gives the cycles in which the UART sends [`TIMED_BYTES`].
pub const TIME_UART: u8 = 7;
/// Gives the cycles of [`REPEATS`] of an instruction, which may use an address.
pub const TIME: u8 = 8;
/// Sends a byte that reaches no pin, and gives how many SPI interrupts came, and their source bits.
pub const TRY_INTERRUPT: u8 = 9;
/// Makes these GPIOs outputs, at these levels.
pub const DRIVE: u8 = 10;
/// Talks to the panel bit by bit, with DC and CS on these GPIOs, and gives the bits that it reads.
/// The data is the cycles of a clock phase, the number of bits to read, how many bytes to send,
/// which of them is the command, and those bytes.
pub const EXCHANGE: u8 = 11;
/// Sends the data as pixels, by the firmware's route. The first argument's bytes are the places in
/// `Pin::ALL` of DC, CS and RES, and the second is a place in `BusClock::ALL`. RAMWR goes first,
/// unless there is no CS.
pub const WRITE_PIXELS: u8 = 12;

// The instructions that `TIME` knows. A multiply and a load are each followed by a use of the result.
pub const ADD: u32 = 0;
pub const MULTIPLY: u32 = 1;
pub const BRANCH: u32 = 2;
pub const LOAD: u32 = 3;
/// It stores 0.
pub const STORE: u32 = 4;

pub const REPEATS: u32 = 64;
pub const TIMED_BYTES: u32 = 32;
pub const CODE_BYTES: u32 = 64;
pub const CODE_RESULT: u32 = 16;
/// The most that one request writes. It is a whole number of the firmware's rows.
pub const MOST_PIXELS: usize = 960;
/// A word of the real-time clock's memory, and what leaving puts there.
pub const FAREWELL: (u32, u32) = (0x6000_1208, 0xD0C7_0B1E);

/// Marsaglia's xorshift.
pub fn noise(seed: u32) -> impl Iterator<Item = u32> {
    let mut word = seed | 1;
    core::iter::repeat_with(move || {
        word ^= word << 13;
        word ^= word >> 17;
        word ^= word << 5;
        word
    })
}
