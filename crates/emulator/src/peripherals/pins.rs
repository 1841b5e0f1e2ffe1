//! The IO mux, the GPIOs and their sigma-delta generator, and the levels that they put on the wires.

use brazier_st7735::Picture;

use super::spi::Spi;
use crate::{Reason, Wires};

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
// In a pin's settings.
const FROM_SIGMA_DELTA: u32 = 1;
const INTERRUPT_TYPE: u32 = 7 << 7;
/// The low byte is for how many 256ths of the time its output is high.
const SIGMA_DELTA: u32 = GPIO_BASE + 0x68;
const SIGMA_DELTA_ON: u32 = 1 << 16;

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
const UART_FUNCTION: u32 = 0;
const UART1_FUNCTION: u32 = 2;
/// The function that makes each pin a GPIO.
const GPIO_FUNCTION: [u32; 16] = [0, 3, 0, 3, 0, 0, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3];
const MUX_PULL_UP: u32 = 1 << 7;

const TX: usize = 1;
const LEDS: usize = 2;
const RX: usize = 3;
const MOSI: usize = 13;
const SCK: usize = 14;
const HSPI_CS: usize = 15;
const RTC_GPIO: usize = 16;

/// The panel's side of the wiring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PanelWires {
    /// Chip select is low while HSPI sends, and the panel is not held in reset.
    pub selected: bool,
    /// The clock's level between transfers. One that floats counts as low.
    pub clock_is_high: bool,
    /// The level that the chip gives SDA between transfers. HSPI's, or none, counts as low.
    pub sda_is_high: bool,
    /// The panel is selected, and clock and data come from HSPI in a mode that it takes.
    pub listening: bool,
    /// The level of DC, unless it floats.
    pub dc: Option<bool>,
}

#[derive(Default)]
pub struct Pins {
    /// Whether GPIO0 was low at the last reset by the pin.
    pub loader_strap: bool,
    pub wires: Wires,
    pub button_down: bool,
    out: u32,
    enable: u32,
    settings: [u32; 16],
    sigma_delta: u32,
    mux: [u32; 17],
    rtc_out: u32,
    rtc_enable: u32,
    rtc_conf: u32,
    rtc_mux: u32,
}

impl Pins {
    /// Returns the registers to their reset values. What is outside the chip stays.
    pub fn reset(&mut self, loader_strap: bool) {
        *self = Self {
            loader_strap,
            wires: self.wires,
            button_down: self.button_down,
            ..Self::default()
        };
    }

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

    pub fn uart1_connected(&self) -> bool {
        self.function(LEDS) == UART1_FUNCTION
    }

    /// While the pin is not UART1's.
    pub fn led_wire_is_high(&self) -> bool {
        !self.is_low(Some(LEDS as u8))
    }

    pub fn panel_wires(&self, hspi: &Spi) -> PanelWires {
        let selected = match usize::from(self.wires.cs) {
            _ if !self.wires.has_cs => true,
            _ if self.hspi_has_chip_select() => hspi.drives_chip_select(),
            gpio => self.level(gpio) == Some(false),
        };
        let clocked = [MOSI, SCK]
            .iter()
            .all(|&pin| self.function(pin) == HSPI_FUNCTION);
        let clock_is_high = match self.function(SCK) {
            HSPI_FUNCTION => hspi.clock_idles_high(),
            _ => self.level(SCK) == Some(true),
        };
        // Those who have tried report that a module without CS stays dark in mode 0.
        let understood = self.wires.has_cs || clock_is_high;
        let selected = selected && !self.holds_panel_in_reset();
        PanelWires {
            selected,
            clock_is_high,
            sda_is_high: !clocked && self.level(MOSI) == Some(true),
            listening: selected && clocked && understood,
            dc: self.level(self.wires.dc.into()),
        }
    }

    pub fn drives_sda(&self) -> bool {
        self.function(MOSI) == HSPI_FUNCTION || self.driven_level(MOSI).is_some()
    }

    /// Whether CS is HSPI's own, which rises after every transfer.
    pub fn hspi_has_chip_select(&self) -> bool {
        let is_on_its_pin = self.wires.has_cs && usize::from(self.wires.cs) == HSPI_CS;
        is_on_its_pin && self.function(HSPI_CS) == HSPI_FUNCTION
    }

    pub fn holds_panel_in_reset(&self) -> bool {
        self.is_low(self.wires.reset)
    }

    /// For how many 256ths of the time the backlight is on.
    pub fn backlight(&self) -> u16 {
        let Some(gpio) = self.wires.backlight else {
            return Picture::FULL_LIGHT;
        };
        let is_pulsed = self.is_pulsed(gpio.into()) && self.driven_level(gpio.into()).is_some();
        let high = match is_pulsed {
            true => u16::from(self.sigma_delta as u8),
            false => u16::from(!self.is_low(Some(gpio))) * Picture::FULL_LIGHT,
        };
        match self.wires.backlight_on_low {
            true => Picture::FULL_LIGHT - high,
            false => high,
        }
    }

    fn is_pulsed(&self, gpio: usize) -> bool {
        (self.settings.get(gpio)).is_some_and(|settings| settings & FROM_SIGMA_DELTA != 0)
    }

    fn check_sigma_delta(&self) -> Result<(), Reason> {
        let Wires {
            dc,
            cs,
            has_cs,
            reset,
            leds,
            ..
        } = self.wires;
        let others = [
            Some(dc),
            has_cs.then_some(cs),
            reset,
            (leds > 0).then_some(LEDS as u8),
        ];
        if (others.into_iter().flatten()).any(|gpio| self.is_pulsed(gpio.into())) {
            Err(Reason::Unmodelled(
                "sigma-delta on a wire other than the backlight's",
            ))
        } else if self.sigma_delta & SIGMA_DELTA_ON == 0 && (0..16).any(|gpio| self.is_pulsed(gpio))
        {
            Err(Reason::Misuse(
                "a pin follows the sigma-delta generator, which is off",
            ))
        } else {
            Ok(())
        }
    }

    /// `panel_sda` is the level that the panel drives SDA to, if it does.
    pub fn read(&mut self, address: u32, panel_sda: Option<bool>) -> Result<u32, Reason> {
        Ok(match address {
            OUT_SET | OUT_CLEAR | ENABLE_SET | ENABLE_CLEAR => 0,
            // A pin that floats reads low, so that a forgotten pull-up shows.
            IN => (0..16).fold(self.boot_mode() << 16, |word, gpio| {
                let level = panel_sda.filter(|_| gpio == MOSI).or(self.level(gpio));
                word | u32::from(level == Some(true)) << gpio
            }),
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
            PIN0..=PIN15 if value & INTERRUPT_TYPE != 0 => {
                return Err(Reason::Unmodelled("a GPIO interrupt"));
            }
            PIN0..=PIN15 | SIGMA_DELTA => {
                *self.register(address)? = value;
                self.check_sigma_delta()?;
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
            SIGMA_DELTA => &mut self.sigma_delta,
            MUX_CONF..=MUX_LAST => &mut self.mux[(address - MUX_CONF) as usize / 4],
            RTC_OUT => &mut self.rtc_out,
            RTC_ENABLE => &mut self.rtc_enable,
            RTC_CONF => &mut self.rtc_conf,
            RTC_MUX => &mut self.rtc_mux,
            _ => return Err(Reason::UnmodelledRegister(address)),
        })
    }

    fn is_low(&self, wire: Option<u8>) -> bool {
        wire.is_some_and(|gpio| self.level(gpio.into()) == Some(false))
    }

    /// The level of a pin, unless it floats.
    fn level(&self, gpio: usize) -> Option<bool> {
        if let Some(driven) = self.driven_level(gpio) {
            return Some(driven);
        }
        match gpio {
            _ if self.button_down && self.wires.button.map(usize::from) == Some(gpio) => {
                Some(false)
            }
            // The board pulls GPIO0 and GPIO2 up and GPIO15 down, and both serial lines idle high.
            0..=3 => Some(true),
            15 => Some(false),
            4..15 => (self.mux[MUX_OF[gpio]] & MUX_PULL_UP != 0).then_some(true),
            _ => None,
        }
    }

    /// The level of a pin that is a GPIO output.
    fn driven_level(&self, gpio: usize) -> Option<bool> {
        match gpio {
            ..RTC_GPIO => {
                let is_gpio = self.function(gpio) == GPIO_FUNCTION[gpio];
                (is_gpio && self.enable >> gpio & 1 == 1).then_some(self.out >> gpio & 1 == 1)
            }
            RTC_GPIO => {
                let is_gpio = self.rtc_mux & 0x43 == 1 && self.rtc_conf & 1 == 0;
                (is_gpio && self.rtc_enable & 1 == 1).then_some(self.rtc_out & 1 == 1)
            }
            _ => None,
        }
    }

    /// The function's low bits are bits 4 and 5 of the mux register, and its third is bit 8.
    fn function(&self, pin: usize) -> u32 {
        let mux = self.mux[MUX_OF[pin]];
        mux >> 4 & 3 | mux >> 6 & 4
    }
}
