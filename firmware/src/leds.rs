//! A strip of WS2812 LEDs on D4, timed by UART1 as the NeoPixelBus library does it.
//!
//! The FIFO holds ten LEDs, and its interrupt fetches the rest. Every update is for the longest
//! strip, so LEDs beyond the count are kept dark.

use brazier_device::{CYCLES_PER_SECOND, Leds};

use crate::clock::BUS_HZ;
use crate::cpu;
use crate::register::{Register, Shared};

const FIFO: Register = Register::at(0x6000_0F00);
const INT_ENA: Register = Register::at(0x6000_0F0C);
const INT_CLR: Register = Register::at(0x6000_0F10);
const CLKDIV: Register = Register::at(0x6000_0F14);
const STATUS: Register = Register::at(0x6000_0F1C);
const CONF0: Register = Register::at(0x6000_0F20);
const CONF1: Register = Register::at(0x6000_0F24);
const MUX_GPIO2: Register = Register::at(0x6000_0838);
const FUNCTION_UART1: u32 = 0x20;

const BELOW_THRESHOLD: u32 = 1 << 1;
const SIX_N_ONE_INVERTED: u32 = 0x14 | 1 << 22;
const RESET_FIFOS: u32 = 0b11 << 17;
/// Interrupt at under 80 bytes, which leaves 200 microseconds to send more.
const THRESHOLD: u32 = 80 << 8;
/// The Arduino core stops one short of the FIFO's 128 bytes.
const FIFO_LIMIT: u32 = 127;

/// Four of the UART's bits make one of an LED's: one high for a 0, and three for a 1.
const BAUD_RATE: u32 = 3_200_000;
/// So a character, with its start and stop bits, makes two. These make 00, 01, 10 and 11.
const PAIRS: [u8; 4] = [0x37, 0x07, 0x34, 0x04];
const BYTES_AN_LED: u32 = 12;
const SENDING_CYCLES: u32 = Leds::MOST as u32 * BYTES_AN_LED * 8 * (CYCLES_PER_SECOND / BAUD_RATE);
/// The LEDs show their colours once the wire has been low for 280 microseconds.
const LATCH_CYCLES: u32 = 320 * (CYCLES_PER_SECOND / 1_000_000);

#[repr(C)]
struct Strip {
    is_attached: Shared<bool>,
    /// How many of the colours have yet to go into the FIFO.
    left: Shared<usize>,
    /// When the latest update began.
    began: Shared<u32>,
    /// Green, red and blue, from the top byte down. The last goes first.
    colours: [Shared<u32>; Leds::MOST],
}

// SAFETY: every field is made of integers and booleans.
static STRIP: Strip = unsafe { core::mem::zeroed() };

/// Gives D4 to the strip, and puts out whatever the ROM's banner on that pin has lit.
pub fn attach() {
    CLKDIV.write(BUS_HZ / BAUD_RATE);
    CONF0.write(SIX_N_ONE_INVERTED | RESET_FIFOS);
    CONF0.write(SIX_N_ONE_INVERTED);
    CONF1.write(THRESHOLD);
    MUX_GPIO2.write(FUNCTION_UART1);
    // The wire has been high, which the LEDs may take for a bit until they have latched.
    let now = cpu::cycle_count();
    STRIP.began.set(now.wrapping_sub(SENDING_CYCLES));
    STRIP.is_attached.set(true);
    darken();
}

/// Leaves the strip dark, if there is one, so that D4 can be taken from it.
pub fn release() {
    if STRIP.is_attached.get() {
        darken();
        STRIP.is_attached.set(false);
    }
}

#[inline(never)]
fn darken() {
    while is_busy() {}
    send(&[]);
    while is_busy() {}
}

fn is_busy() -> bool {
    cpu::cycle_count().wrapping_sub(STRIP.began.get()) < SENDING_CYCLES + LATCH_CYCLES
}

/// Starts an update, unless the one before is still under way. Only after [`attach`].
#[inline(never)]
pub fn send(levels: &[[u8; 3]]) {
    if is_busy() {
        return;
    }
    let mut levels = levels.iter();
    for colour in STRIP.colours.iter().rev() {
        colour.set(levels.next().map_or(0, |&[red, green, blue]| {
            u32::from_be_bytes([green, red, blue, 0])
        }));
    }
    cpu::without_interrupts(|| {
        STRIP.began.set(cpu::cycle_count());
        fill(Leds::MOST);
    });
}

#[inline(always)]
pub fn on_interrupt() {
    let left = STRIP.left.get();
    if left != 0 {
        // After a pause some LEDs would have latched, and would take the rest for their own. So if
        // the FIFO has run dry, the update ends there and the far LEDs keep their colours.
        fill(if bytes_unsent() == 0 { 0 } else { left });
    }
}

fn bytes_unsent() -> u32 {
    STATUS.read() >> 16 & 0xFF
}

/// Puts whole LEDs into the FIFO, of so many that are left. Only with interrupts masked.
#[inline(never)]
fn fill(mut left: usize) {
    while left != 0 && bytes_unsent() <= FIFO_LIMIT - BYTES_AN_LED {
        left -= 1;
        let mut bits = STRIP.colours[left].get();
        for _ in 0..BYTES_AN_LED {
            FIFO.write(PAIRS[bits as usize >> 30].into());
            bits <<= 2;
        }
    }
    STRIP.left.set(left);
    INT_ENA.write(if left == 0 { 0 } else { BELOW_THRESHOLD });
    INT_CLR.write(BELOW_THRESHOLD);
}
