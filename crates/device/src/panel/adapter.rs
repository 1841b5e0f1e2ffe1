//! Puts a [`PanelBus`] behind mipidsi's traits.

use core::cell::RefCell;
use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use mipidsi::Builder;
use mipidsi::dcs::{DcsCommand, SetDisplayOn};
use mipidsi::interface::{Interface, InterfaceKind};
use mipidsi::models::ST7735s;

use super::PanelBus;

/// The ST7735 datasheet's wait after the reset pin, SWRESET or SLPOUT.
const RECOVERY_US: u32 = 120_000;
/// mipidsi waits 200 ms after SWRESET. This leaves a margin and shows fire sooner.
const LONGEST_WAIT_US: u32 = RECOVERY_US + 10_000;

/// Runs mipidsi's start-up sequence, all but its DISPON: frame memory still holds garbage.
pub(super) fn initialise(bus: &mut impl PanelBus, since_reset_us: u32) {
    // The panel's reset pin hangs on the board's, so the two came out of reset together.
    bus.delay_us(RECOVERY_US.saturating_sub(since_reset_us));
    let bus = RefCell::new(bus);
    // Only a display size or offset can be refused, and these are the model's own.
    let _ = Builder::new(ST7735s, StartUp(&bus)).init(&mut StartUp(&bus));
}

/// The bus as mipidsi's interface.
pub(super) struct Commands<'a, B>(pub &'a mut B);

impl<B: PanelBus> Interface for Commands<'_, B> {
    type Word = u8;
    type Error = Infallible;
    const KIND: InterfaceKind = InterfaceKind::Serial4Line;

    #[inline(never)]
    fn send_command(&mut self, command: u8, args: &[u8]) -> Result<(), Infallible> {
        self.0.command(command);
        if !args.is_empty() {
            self.0.data(args);
        }
        Ok(())
    }

    fn send_pixels<const N: usize>(
        &mut self,
        pixels: impl IntoIterator<Item = [u8; N]>,
    ) -> Result<(), Infallible> {
        pixels.into_iter().for_each(|pixel| self.0.data(&pixel));
        Ok(())
    }

    fn send_repeated_pixel<const N: usize>(
        &mut self,
        pixel: [u8; N],
        count: u32,
    ) -> Result<(), Infallible> {
        self.send_pixels((0..count).map(|_| pixel))
    }
}

/// mipidsi wants its interface and its delay as two values, and here both are the bus.
struct StartUp<'a, 'b, B>(&'a RefCell<&'b mut B>);

impl<B: PanelBus> Interface for StartUp<'_, '_, B> {
    type Word = u8;
    type Error = Infallible;
    const KIND: InterfaceKind = InterfaceKind::Serial4Line;

    fn send_command(&mut self, command: u8, args: &[u8]) -> Result<(), Infallible> {
        if command == SetDisplayOn.instruction() {
            return Ok(());
        }
        Commands(*self.0.borrow_mut()).send_command(command, args)
    }

    fn send_pixels<const N: usize>(
        &mut self,
        pixels: impl IntoIterator<Item = [u8; N]>,
    ) -> Result<(), Infallible> {
        Commands(*self.0.borrow_mut()).send_pixels(pixels)
    }

    fn send_repeated_pixel<const N: usize>(
        &mut self,
        pixel: [u8; N],
        count: u32,
    ) -> Result<(), Infallible> {
        Commands(*self.0.borrow_mut()).send_repeated_pixel(pixel, count)
    }
}

impl<B: PanelBus> DelayNs for StartUp<'_, '_, B> {
    fn delay_ns(&mut self, nanoseconds: u32) {
        self.delay_us(nanoseconds.div_ceil(1000));
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.0
            .borrow_mut()
            .delay_us(microseconds.min(LONGEST_WAIT_US));
    }
}
