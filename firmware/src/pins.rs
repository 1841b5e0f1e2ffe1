//! The pins: SCL on D5, SDA on D7, CS on D8, DC on D0, and the UART's.

use crate::register::Register;

const MUX_GPIO13: Register = Register::at(0x6000_0808);
const MUX_GPIO14: Register = Register::at(0x6000_080C);
const MUX_GPIO15: Register = Register::at(0x6000_0810);
const MUX_RX: Register = Register::at(0x6000_0814);
const MUX_TX: Register = Register::at(0x6000_0818);
const MUX_GPIO2: Register = Register::at(0x6000_0838);
const FUNCTION_0: u32 = 0x00;
const FUNCTION_HSPI: u32 = 0x20;
const FUNCTION_GPIO: u32 = 0x30;
const PULL_UP: u32 = 1 << 7;

const OUTPUT_SET: Register = Register::at(0x6000_0304);
const OUTPUT_CLEAR: Register = Register::at(0x6000_0308);
const ENABLE_SET: Register = Register::at(0x6000_0310);
const GPIO15_SETTINGS: Register = Register::at(0x6000_0328).offset(15);
const CS: u32 = 1 << 15;

// GPIO16 belongs to the real-time clock's block.
const DC_OUTPUT: Register = Register::at(0x6000_0768);
const DC_ENABLE: Register = Register::at(0x6000_0774);
const DC_CONFIG: Register = Register::at(0x6000_0790);
const DC_MUX: Register = Register::at(0x6000_07A0);
const DC_MUX_FUNCTION: u32 = 1 << 6 | 0b11;

pub fn init() {
    MUX_TX.write(FUNCTION_0);
    MUX_RX.write(FUNCTION_0 | PULL_UP);
    // The ROM copies TX to the LED's pin, which would flicker with every answer.
    MUX_GPIO2.write(FUNCTION_0 | PULL_UP);

    // The panel is deselected first, so that it ignores whatever the other pins do on the way.
    OUTPUT_SET.write(CS);
    GPIO15_SETTINGS.write(0);
    ENABLE_SET.write(CS);
    MUX_GPIO15.write(FUNCTION_GPIO);
    MUX_GPIO13.write(FUNCTION_HSPI);
    MUX_GPIO14.write(FUNCTION_HSPI);

    DC_MUX.modify(DC_MUX_FUNCTION, 1);
    DC_CONFIG.modify(1, 0);
    DC_ENABLE.modify(0, 1);
}

/// Sets DC and selects the panel. Only while HSPI is idle.
#[inline(always)]
pub fn select_panel(data: bool) {
    if !data {
        // A fresh falling edge restarts the panel's bit count, so noise on SCL spoils one frame
        // at most.
        OUTPUT_SET.write(CS);
    }
    DC_OUTPUT.modify(1, data.into());
    // Writes to this block are slow; reading waits for this one to land.
    DC_OUTPUT.read();
    OUTPUT_CLEAR.write(CS);
}
