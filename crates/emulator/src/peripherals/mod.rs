//! The memory-mapped registers, and the panel and the LEDs that are wired to them.

mod led_wire;
mod panel_bus;
mod pins;
mod spi;
pub mod strip;
pub mod system;
mod uart;
mod uart1;
pub mod watchdog;

use brazier_st7735::Panel;

use crate::clock::{self, MICROSECOND, NEVER, Time};
use crate::cpu::interrupt;
use crate::faults::Faults;
use crate::{Flash, Hazards, Reason};
use pins::Pins;
pub use spi::FLASH_COMMAND;
use spi::Spi;
use strip::Strip;
use system::{ResetReason, System};
use uart::Uart;
use uart1::Uart1;
use watchdog::Watchdog;

/// Bit 4 is the flash controller's interrupt and bit 7 HSPI's.
const SPI_INTERRUPT_STATUS: u32 = 0x3FF0_0020;
/// Bit 0 is UART0's interrupt and bit 2 UART1's.
const UART_INTERRUPT_STATUS: u32 = 0x3FF2_0020;
const RANDOM_WORD: u32 = 0x3FF2_0E44;
/// The datasheets' shortest pulse that resets the panel.
const SHORTEST_RESET_PULSE: Time = 10 * MICROSECOND;

/// Which model answers at an address.
enum Block {
    Uart,
    Uart1,
    Hspi,
    FlashController,
    Pins,
    Watchdog,
    System,
}

impl Block {
    fn at(address: u32) -> Self {
        match address {
            uart::BASE..=uart::CONF1 => Self::Uart,
            uart1::BASE..=uart1::CONF1 => Self::Uart1,
            _ if address.wrapping_sub(spi::HSPI_BASE) < spi::SPAN => Self::Hspi,
            _ if address.wrapping_sub(spi::FLASH_BASE) < spi::SPAN => Self::FlashController,
            // GPIO, then the end of the RTC block, which holds GPIO16, and the IO mux after it.
            pins::GPIO_BASE..0x6000_0400 | 0x6000_0768..0x6000_0900 => Self::Pins,
            watchdog::CONTROL..=watchdog::FEED => Self::Watchdog,
            _ => Self::System,
        }
    }
}

pub struct Peripherals {
    pub uart: Uart,
    uart1: Uart1,
    pub pins: Pins,
    pub watchdog: Watchdog,
    pub system: System,
    pub flash: Flash,
    pub panel: Panel,
    pub strip: Strip,
    pub random: fastrand::Rng,
    /// Bytes that have reached the panel.
    pub panel_bytes: u64,
    hspi: Spi,
    pub flash_controller: Spi,
    bus_period: Time,
    hazards: Hazards,
    pub faults: Faults,
    stray_interrupt_at: Time,
    /// When the panel's own reset wire last moved.
    reset_edge_at: Time,
}

impl Peripherals {
    pub fn new(flash: Flash, panel: Panel, mut random: fastrand::Rng) -> Self {
        Self {
            uart: Uart::new(),
            uart1: Uart1::default(),
            pins: Pins::default(),
            watchdog: Watchdog::default(),
            system: System::new(&mut random),
            flash,
            panel,
            strip: Strip::new(0),
            random,
            panel_bytes: 0,
            hspi: Spi::hspi(),
            flash_controller: Spi::flash_controller(),
            bus_period: 1,
            hazards: Hazards::default(),
            faults: Faults::default(),
            stray_interrupt_at: NEVER,
            reset_edge_at: 0,
        }
    }

    pub fn reset(&mut self, cause: ResetReason, loader_strap: bool) {
        self.uart.reset();
        self.uart1 = Uart1::default();
        self.pins.reset(loader_strap);
        self.watchdog = Watchdog::default();
        self.system.reset(cause, &mut self.random);
        self.hspi = Spi::hspi();
        self.flash_controller = Spi::flash_controller();
    }

    pub fn set_hazards(&mut self, hazards: Hazards, now: Time) {
        self.hazards = hazards;
        self.schedule_stray_interrupt(now);
    }

    fn schedule_stray_interrupt(&mut self, now: Time) {
        self.stray_interrupt_at = self.hazards.stray_interrupt_period.map_or(NEVER, |period| {
            let picoseconds = Time::try_from(period.as_nanos().max(1) * 1000);
            now.saturating_add(picoseconds.unwrap_or(NEVER))
        });
    }

    pub fn set_bus_period(&mut self, period: Time) {
        self.bus_period = period;
        self.uart.bus_period = period;
        self.uart1.bus_period = period;
    }

    /// The level interrupts being asserted.
    pub fn interrupt_lines(&self) -> u32 {
        let spi = self.hspi.interrupting() || self.flash_controller.interrupting();
        let is_late = self.hazards.late_uart1_interrupt && self.uart1.is_sending();
        (if spi && !self.faults.no_spi_interrupt {
            interrupt::SPI
        } else {
            0
        }) | if self.uart.interrupting() || self.uart1.interrupting() && !is_late {
            interrupt::UART
        } else {
            0
        }
    }

    /// When [`advance`](Self::advance) next has something to do.
    pub fn next_event(&self) -> Time {
        self.uart
            .next_event()
            .min(self.hspi.done_at)
            .min(self.next_led_event())
            .min(self.stray_interrupt_at)
            .min(self.watchdog.next_event(self.bus_period))
    }

    /// Lets everything happen that is due by `now`.
    pub fn advance(&mut self, now: Time) -> Result<Option<watchdog::Expiry>, Reason> {
        self.uart.advance(now);
        if self.stray_interrupt_at <= now {
            self.flash_controller.raise_interrupt();
            self.schedule_stray_interrupt(now);
        }
        if self.hspi.done_at <= now {
            self.hspi.finish();
            self.feed_panel(now)?;
        }
        self.feed_strip(now)?;
        Ok(self.watchdog.advance(now, self.bus_period))
    }

    pub fn read(&mut self, address: u32, now: Time) -> Result<u32, Reason> {
        match Block::at(address) {
            Block::Uart => self.uart.read(address),
            Block::Uart1 => self.uart1.read(address),
            Block::Hspi => Ok(self.hspi.read(address)),
            Block::FlashController => Ok(self.flash_controller.read(address)),
            Block::Pins => self.pins.read(address, self.panel_sda()),
            Block::Watchdog => self.watchdog.read(address, now, self.bus_period),
            Block::System => {
                match address {
                    SPI_INTERRUPT_STATUS => Ok(u32::from(
                        self.hspi.interrupting() && !self.faults.no_spi_interrupt,
                    ) << 7
                        | u32::from(self.flash_controller.interrupting()) << 4),
                    UART_INTERRUPT_STATUS => Ok(u32::from(self.uart.interrupting())
                        | u32::from(self.uart1.interrupting()) << 2),
                    RANDOM_WORD => Ok(self.random.u32(..)),
                    _ => self.system.read(address),
                }
            }
        }
    }

    pub fn write(&mut self, address: u32, value: u32, now: Time) -> Result<(), Reason> {
        match Block::at(address) {
            Block::Uart => self.uart.write(address, value, now),
            Block::Uart1 => {
                self.feed_strip(now)?;
                self.uart1.write(address, value, now)?;
                self.settle_led_wire(self.pins.uart1_connected(), now)
            }
            Block::Hspi if self.write_hspi(address, value, now)? => {
                self.hspi
                    .start(now, self.bus_period, self.pins.hspi_on_bus_clock())
            }
            Block::FlashController if self.flash_controller.write(address, value)? => {
                self.flash_controller.ask_flash(&self.flash)
            }
            Block::Hspi | Block::FlashController => Ok(()),
            Block::Pins => self.write_pins(address, value, now),
            Block::Watchdog => self.watchdog.write(address, value, now),
            Block::System => self.system.write(address, value),
        }
    }

    /// Tells whether the write asks for a transfer.
    fn write_hspi(&mut self, address: u32, mut value: u32, now: Time) -> Result<bool, Reason> {
        if self.hazards.sticky_done_flag {
            value = self.hspi.with_sticky_flag(address, value);
        }
        if address != spi::HSPI_PIN {
            return self.hspi.write(address, value);
        }
        let before = self.panel_wires();
        let result = self.hspi.write(address, value);
        self.pass_on_edges(before, self.panel_wires(), now)?;
        result
    }

    fn write_pins(&mut self, address: u32, value: u32, now: Time) -> Result<(), Reason> {
        let (before, was_in_reset) = (self.panel_wires(), self.pins.holds_panel_in_reset());
        let had_uart1 = self.pins.uart1_connected();
        self.pins.write(address, value)?;
        self.settle_led_wire(had_uart1, now)?;
        if self.pins.holds_panel_in_reset() != was_in_reset {
            let pulse = now - std::mem::replace(&mut self.reset_edge_at, now);
            if was_in_reset && pulse >= SHORTEST_RESET_PULSE {
                self.panel.set_time(clock::duration(now));
                self.panel.reset();
            }
        }
        (self.uart.tx_connected, self.uart.rx_connected) = self.pins.uart_connected();
        let after = self.panel_wires();
        self.pass_on_edges(before, after, now)?;
        if after == before || !self.hspi.busy() {
            Ok(())
        } else if after.dc != before.dc {
            Err(Reason::Glitch("DC moved"))
        } else {
            Err(Reason::Glitch("CS or the IO mux changed"))
        }
    }
}
