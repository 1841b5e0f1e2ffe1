//! The panel's wires: moved bit by bit so that it can answer, or handed to the firmware's bus.
//!
//! Between requests SCL is high and SDA is only pulled up. A module without CS counts every edge,
//! so SCL stays high while it changes hands.

use brazier_core::Row;
use brazier_device::{Clocks, PanelBus};
use brazier_panels::dcs::{NOP, RAMWR};
use brazier_protocol::{BusClock, Pin, Signal, Wiring};

use crate::hspi::Hspi;
use crate::register::{Register, Shared};
use crate::{cpu, pins};

const OUTPUT_SET: Register = Register::at(0x6000_0304);
const OUTPUT_CLEAR: Register = Register::at(0x6000_0308);
const ENABLE: Register = Register::at(0x6000_030C);
const ENABLE_SET: Register = Register::at(0x6000_0310);
const ENABLE_CLEAR: Register = Register::at(0x6000_0314);
const INPUT: Register = Register::at(0x6000_0318);
const GPIO16_OUTPUT: Register = Register::at(0x6000_0768);
const GPIO16_ENABLE: Register = Register::at(0x6000_0774);
const MUX_SDA: Register = Register::at(0x6000_0808);
const MUX_SCL: Register = Register::at(0x6000_080C);
const FUNCTION_HSPI: u32 = 0x20;
const FUNCTION_GPIO: u32 = 0x30;
const PULL_UP: u32 = 1 << 7;
const INTERRUPT_SOURCES: Register = Register::at(0x3FF0_0020);

const SDA: u32 = 1 << Pin::D7.gpio();
const SCL: u32 = 1 << Pin::D5.gpio();
const GPIO16: u32 = 1 << Pin::D0.gpio();

const NO_WIRES: Wiring = Wiring::DEFAULT
    .with(Signal::Dc, None)
    .with(Signal::Cs, None);
/// The firmware's clock for commands.
const SAFE_CLOCK: BusClock = BusClock::Mhz13;

/// One byte causes one. So many mean that the handler cannot end it.
const INTERRUPT_STORM: u32 = 100;
static IS_COUNTING: Shared<bool> = Shared::new(false);
static INTERRUPTS: Shared<u32> = Shared::new(0);
static SOURCES: Shared<u32> = Shared::new(0);

// In start.S.
unsafe extern "C" {
    safe fn enable_interrupts(bits: u32);
}

/// Makes every pin that a wiring could use an input.
pub fn start(bus: &mut Hspi) {
    bus.set_clocks(Clocks::new(SAFE_CLOCK, SAFE_CLOCK));
    bus.set_wiring(&NO_WIRES);
    take_bus_pins();
}

fn take_bus_pins() {
    OUTPUT_SET.write(SCL);
    ENABLE_SET.write(SCL);
    MUX_SCL.write(FUNCTION_GPIO);
    MUX_SDA.write(FUNCTION_GPIO | PULL_UP);
}

/// Gives how many interrupts a byte causes within a millisecond, and their source bits.
pub fn try_interrupt(bus: &mut Hspi) -> [u32; 2] {
    IS_COUNTING.set(true);
    bus.command(NOP);
    wait(160_000);
    IS_COUNTING.set(false);
    [INTERRUPTS.get(), SOURCES.get()]
}

/// Notes an SPI interrupt, and tells whether to serve it.
#[inline(always)]
pub fn admits_interrupt() -> bool {
    if !IS_COUNTING.get() {
        return INTERRUPTS.get() < INTERRUPT_STORM;
    }
    SOURCES.set(SOURCES.get() | INTERRUPT_SOURCES.read());
    INTERRUPTS.set(INTERRUPTS.get() + 1);
    if INTERRUPTS.get() == INTERRUPT_STORM {
        enable_interrupts(cpu::UART_INTERRUPT);
    }
    true
}

pub fn drive(outputs: u32, levels: u32) {
    set(outputs & levels, true);
    set(outputs & !levels, false);
    GPIO16_ENABLE.modify(1, outputs / GPIO16);
    ENABLE.write((outputs % GPIO16) | SCL);
}

#[inline(never)]
fn set(gpios: u32, high: bool) {
    [OUTPUT_CLEAR, OUTPUT_SET][usize::from(high)].write(gpios % GPIO16);
    if gpios & GPIO16 != 0 {
        GPIO16_OUTPUT.modify(1, high.into());
        // Writes to this block are slow; reading waits for this one to land.
        GPIO16_OUTPUT.read();
    }
}

#[inline(never)]
fn wait(cycles: u32) {
    let end = cpu::cycle_count().wrapping_add(cycles);
    while !cpu::has_passed(end) {}
}

/// Gives the number of words that it has put in `answer`, whose bytes are in the order read.
pub fn exchange(dc: u32, cs: u32, data: &[u32], answer: &mut [u32]) -> Option<usize> {
    let [phase, to_read, to_send, command_at, ref words @ ..] = *data else {
        return None;
    };
    let answer = answer.get_mut(..to_read as usize / 32 + 1)?;
    let step = |gpios, high| {
        set(gpios, high);
        wait(phase);
    };
    step(cs, false);
    for index in 0..to_send {
        let byte = words.get(index as usize / 4)? >> (index % 4 * 8);
        set(dc, index != command_at);
        for bit in (0..8).rev() {
            // Without CS, a panel may hold the last bit of its answer until this edge.
            step(SCL, false);
            set(SDA, byte >> bit & 1 != 0);
            ENABLE_SET.write(SDA);
            wait(phase);
            step(SCL, true);
        }
    }
    // The panel takes the wire as SCL next falls.
    ENABLE_CLEAR.write(SDA);
    step(dc, true);
    answer.fill(0);
    for index in 0..to_read {
        step(SCL, false);
        set(SCL, true);
        let bit = u32::from(INPUT.read() & SDA != 0);
        answer[index as usize / 32] |= bit << ((index % 32) ^ 7);
        wait(phase);
    }
    step(cs, true);
    Some(answer.len())
}

/// Leaves only the pins that it is given driven.
pub fn write_pixels(bus: &mut Hspi, places: u32, clock: u32, words: &[u32]) -> Option<()> {
    let pin = |place: u8| Pin::ALL.get(usize::from(place)).copied();
    let [dc, cs, reset, _] = places.to_le_bytes();
    let wiring = (NO_WIRES.with(Signal::Dc, pin(dc)))
        .with(Signal::Cs, pin(cs))
        .with(Signal::Reset, pin(reset));
    let clock = *BusClock::ALL.get(clock as usize)?;
    let has_cs = pin(cs).is_some();
    // As the firmware's driver chooses them.
    bus.set_clocks(Clocks::new(if has_cs { SAFE_CLOCK } else { clock }, clock));
    // Without CS, HSPI holds SCL high as well, whereas the GPIO is about to let go.
    MUX_SCL.write(FUNCTION_HSPI);
    bus.set_wiring(&wiring);
    if has_cs {
        bus.command(RAMWR);
    }
    // They are all made first, so that they follow each other as closely as a frame's do.
    let mut rows = [const { Row::new() }; crate::MOST_PIXELS / brazier_core::WIDTH];
    for (row, words) in rows.iter_mut().zip(words.chunks(brazier_core::WIDTH / 2)) {
        for (x, word) in (0..).step_by(2).zip(words) {
            row.set_pixel(x, (*word as u16).swap_bytes());
            row.set_pixel(x + 1, ((word >> 16) as u16).swap_bytes());
        }
    }
    rows.iter().for_each(|row| bus.pixels(row));
    bus.delay_us(0);
    pins::set(Signal::Cs, true);
    take_bus_pins();
    Some(())
}
