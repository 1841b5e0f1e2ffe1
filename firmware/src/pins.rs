//! The pins: the UART's, SCL on D5, SDA on D7, and those that the wiring chooses.

use brazier_protocol::{Pin, Signal, Wiring};

use crate::register::{Register, Shared};

const MUX: Register = Register::at(0x6000_0800);
const MUX_GPIO13: Register = MUX.offset(2);
const MUX_GPIO14: Register = MUX.offset(3);
const MUX_RX: Register = MUX.offset(5);
const MUX_TX: Register = MUX.offset(6);
const FUNCTION_0: u8 = 0x00;
const FUNCTION_HSPI: u32 = 0x20;
const FUNCTION_3: u8 = 0x30;
const PULL_UP: u32 = 1 << 7;

/// The pins of the GPIO block that a wiring can use. For each: the GPIO's number, which word after
/// [`MUX`] is its own, and the function that makes it a GPIO.
const CHOOSABLE: [[u8; 3]; 6] = [
    [0, 13, FUNCTION_0],
    [2, 14, FUNCTION_0],
    [4, 15, FUNCTION_0],
    [5, 16, FUNCTION_0],
    [12, 1, FUNCTION_3],
    [15, 4, FUNCTION_3],
];

const OUTPUT_SET: Register = Register::at(0x6000_0304);
const OUTPUT_CLEAR: Register = Register::at(0x6000_0308);
const ENABLE: Register = Register::at(0x6000_030C);
const INPUT: Register = Register::at(0x6000_0318);
const GPIO0_SETTINGS: Register = Register::at(0x6000_0328);
const FROM_SIGMA_DELTA: u32 = 1;

/// The low byte is for how many 256ths of the time the generator's output is high.
const SIGMA_DELTA: Register = Register::at(0x6000_0368);
/// On, at its slowest: no pulse is under 3.2 microseconds, and at least 1,200 come in a second.
const SIGMA_DELTA_SLOWEST: u32 = 1 << 16 | 255 << 8;

// GPIO16 belongs to the real-time clock's block.
const GPIO16: u32 = 1 << Pin::D0.gpio();
const GPIO16_OUTPUT: Register = Register::at(0x6000_0768);
const GPIO16_ENABLE: Register = Register::at(0x6000_0774);
const GPIO16_CONFIG: Register = Register::at(0x6000_0790);
const GPIO16_MUX: Register = Register::at(0x6000_07A0);
const GPIO16_MUX_FUNCTION: u32 = 1 << 6 | 0b11;

/// How to drive a signal, worked out once, since the panel's bus does so thousands of times a second.
#[repr(C)]
struct Drive {
    /// For low and for high: the address of a register, and what to write to it.
    writes: [(Shared<usize>, Shared<u32>); 2],
    /// The bit of its GPIO, or none.
    bit: Shared<u32>,
}

// SAFETY: every field is an integer.
static DRIVES: [Drive; Signal::ALL.len()] = unsafe { core::mem::zeroed() };

fn bit(signal: Signal) -> u32 {
    DRIVES[signal as usize].bit.get()
}

pub fn init_uart() {
    MUX_TX.write(FUNCTION_0.into());
    MUX_RX.write(u32::from(FUNCTION_0) | PULL_UP);
}

/// Gives each signal its pin, and makes the other pins inputs. Only while HSPI is idle.
pub fn wire(wiring: &Wiring) {
    let mut outputs = 0;
    for (&signal, drive) in Signal::ALL.iter().zip(&DRIVES) {
        let bit = wiring.pin(signal).map_or(0, |pin| 1 << pin.gpio());
        drive.bit.set(bit);
        for (high, (address, value)) in (0..).zip(&drive.writes) {
            let (register, written) = match (bit, high) {
                (GPIO16, _) => (GPIO16_OUTPUT, GPIO16_OUTPUT.read() & !1 | high),
                (_, 0) => (OUTPUT_CLEAR, bit),
                _ => (OUTPUT_SET, bit),
            };
            address.set(register.pointer().addr());
            value.set(written);
        }
        if signal != Signal::Button {
            outputs |= bit;
            set(signal, signal != Signal::Backlight);
        }
    }

    GPIO16_MUX.modify(GPIO16_MUX_FUNCTION, 1);
    GPIO16_CONFIG.modify(1, 0);
    GPIO16_ENABLE.modify(1, outputs / GPIO16);
    ENABLE.write(outputs % GPIO16);
    // This also takes the LED's pin from the ROM, which copies TX to it.
    for &[gpio, word, function] in &CHOOSABLE {
        let pull_up = (bit(Signal::Button) >> gpio & 1) * PULL_UP;
        GPIO0_SETTINGS.offset(gpio.into()).write(0);
        MUX.offset(word.into()).write(u32::from(function) | pull_up);
    }

    // The panel is deselected by now or is about to be reset, so these two may do anything on the way.
    MUX_GPIO13.write(FUNCTION_HSPI);
    MUX_GPIO14.write(FUNCTION_HSPI);
}

/// Sets a signal's level, if it has a pin. Only after [`wire`], and DC and CS only while HSPI is idle.
#[inline(always)]
pub fn set(signal: Signal, high: bool) {
    let (address, value) = &DRIVES[signal as usize].writes[usize::from(high)];
    let register = Register::at(address.get());
    register.write(value.get());
    if register.pointer() == GPIO16_OUTPUT.pointer() {
        // Writes to this block are slow; reading waits for this one to land.
        register.read();
    }
}

/// Has the backlight's pin high for so many 256ths of the time, or with 0 at its level again.
pub fn pulse_backlight(high: u8) {
    for gpio in 0..16 {
        if bit(Signal::Backlight) == 1 << gpio {
            if high != 0 {
                SIGMA_DELTA.write(SIGMA_DELTA_SLOWEST | u32::from(high));
            }
            (GPIO0_SETTINGS.offset(gpio)).write(u32::from(high != 0) * FROM_SIGMA_DELTA);
        }
    }
}

/// The button connects its pin to ground.
pub fn button_is_down() -> bool {
    !INPUT.read() & bit(Signal::Button) != 0
}
