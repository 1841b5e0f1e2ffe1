//! The IO mux, GPIO 0-15 and GPIO16, and the levels that they put on the panel's wires.

use crate::Reason;

pub const GPIO_BASE: u32 = 0x6000_0300;
const OUT: u32 = GPIO_BASE;
const OUT_SET: u32 = GPIO_BASE + 0x04;
const OUT_CLEAR: u32 = GPIO_BASE + 0x08;
const ENABLE: u32 = GPIO_BASE + 0x0C;
const ENABLE_SET: u32 = GPIO_BASE + 0x10;
const ENABLE_CLEAR: u32 = GPIO_BASE + 0x14;
const IN: u32 = GPIO_BASE + 0x18;
const PIN0: u32 = GPIO_BASE + 0x28;
const PIN15: u32 = PIN0 + 15 * 4;

const RTC_OUT: u32 = 0x6000_0768;
const RTC_ENABLE: u32 = 0x6000_0774;
const RTC_IN: u32 = 0x6000_078C;
const RTC_CONF: u32 = 0x6000_0790;
const RTC_MUX: u32 = 0x6000_07A0;

const MUX_CONF: u32 = 0x6000_0800;
const MUX_LAST: u32 = MUX_CONF + 16 * 4;
const HSPI_BUS_CLOCK: u32 = 1 << 9;
/// Which word after MUX_CONF belongs to each GPIO.
const MUX_OF: [usize; 16] = [13, 6, 14, 5, 15, 16, 7, 8, 9, 10, 11, 12, 1, 2, 3, 4];

const HSPI_FUNCTION: u32 = 2;
const GPIO_FUNCTION: u32 = 3;
const UART_FUNCTION: u32 = 0;

const TX: usize = 1;
const RX: usize = 3;
const MOSI: usize = 13;
const SCK: usize = 14;
const CS: usize = 15;

/// The board pulls up GPIO0 and GPIO2, and both serial lines idle high.
const PULLED_HIGH: u32 = 0b1111;

/// The panel's side of the wiring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PanelWires {
    /// Clock and data come from HSPI, and chip select is low while it sends.
    pub listening: bool,
    /// The level of DC, if anything drives it.
    pub dc: Option<bool>,
}

#[derive(Default)]
pub struct Pins {
    /// Whether GPIO0 was low at the last reset by the pin.
    pub loader_strap: bool,
    out: u32,
    enable: u32,
    settings: [u32; 16],
    mux: [u32; 17],
    rtc_out: u32,
    rtc_enable: u32,
    rtc_conf: u32,
    rtc_mux: u32,
}

impl Pins {
    /// The boot mode as the ROM's banner gives it: the straps GPIO15, GPIO0 and GPIO2.
    pub fn boot_mode(&self) -> u32 {
        if self.loader_strap { 0b001 } else { 0b011 }
    }

    pub fn hspi_on_bus_clock(&self) -> bool {
        self.mux[0] & HSPI_BUS_CLOCK != 0
    }

    /// Whether TX and RX belong to the UART.
    pub fn uart_connected(&self) -> (bool, bool) {
        (
            self.function(TX) == UART_FUNCTION,
            self.function(RX) == UART_FUNCTION,
        )
    }

    pub fn panel_wires(&self, hspi_drives_chip_select: bool) -> PanelWires {
        let selected = match self.function(CS) {
            HSPI_FUNCTION => hspi_drives_chip_select,
            GPIO_FUNCTION => self.levels() >> CS & 1 == 0,
            // The board's pull-down selects the panel.
            _ => true,
        };
        let listening = selected
            && [MOSI, SCK]
                .iter()
                .all(|&pin| self.function(pin) == HSPI_FUNCTION);
        let dc_driven =
            self.rtc_mux & 0x43 == 1 && self.rtc_conf & 1 == 0 && self.rtc_enable & 1 == 1;
        PanelWires {
            listening,
            dc: dc_driven.then_some(self.rtc_out & 1 == 1),
        }
    }

    pub fn read(&mut self, address: u32) -> Result<u32, Reason> {
        Ok(match address {
            OUT_SET | OUT_CLEAR | ENABLE_SET | ENABLE_CLEAR => 0,
            IN => self.boot_mode() << 16 | self.levels() & 0xFFFF,
            RTC_IN => self.rtc_out & self.rtc_enable & 1,
            _ => *self.register(address)?,
        })
    }

    pub fn write(&mut self, address: u32, value: u32) -> Result<(), Reason> {
        match address {
            OUT_SET => self.out |= value,
            OUT_CLEAR => self.out &= !value,
            ENABLE_SET => self.enable |= value,
            ENABLE_CLEAR => self.enable &= !value,
            PIN0..=PIN15 if value & (7 << 7 | 1) != 0 => {
                return Err(Reason::Unmodelled("a GPIO interrupt or sigma-delta output"));
            }
            _ => *self.register(address)? = value,
        }
        Ok(())
    }

    fn register(&mut self, address: u32) -> Result<&mut u32, Reason> {
        Ok(match address {
            OUT => &mut self.out,
            ENABLE => &mut self.enable,
            PIN0..=PIN15 => &mut self.settings[(address - PIN0) as usize / 4],
            MUX_CONF..=MUX_LAST => &mut self.mux[(address - MUX_CONF) as usize / 4],
            RTC_OUT => &mut self.rtc_out,
            RTC_ENABLE => &mut self.rtc_enable,
            RTC_CONF => &mut self.rtc_conf,
            RTC_MUX => &mut self.rtc_mux,
            _ => return Err(Reason::UnmodelledRegister(address)),
        })
    }

    fn levels(&self) -> u32 {
        self.out & self.enable | PULLED_HIGH & !self.enable
    }

    /// The function's low bits are bits 4 and 5 of the mux register, and its third is bit 8.
    fn function(&self, pin: usize) -> u32 {
        let mux = self.mux[MUX_OF[pin]];
        mux >> 4 & 3 | mux >> 6 & 4
    }
}
