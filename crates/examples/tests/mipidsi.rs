//! The code of `docs/reference/embedded-graphics.md`, run through mipidsi on the model of the panel.

use std::convert::Infallible;

use brazier_core::{Engine, HEIGHT, Look, Row, WIDTH};
use brazier_examples::{Canvas, fill_display, next_frame};
use brazier_st7735::{Glass, Panel};
use embedded_graphics::{pixelcolor::Rgb565, prelude::*};
use embedded_graphics_simulator::SimulatorDisplay;
use embedded_hal::delay::DelayNs;
use mipidsi::interface::{Interface, InterfaceKind};
use mipidsi::options::{ColorInversion, ColorOrder, Orientation, Rotation};
use mipidsi::{Builder, models::ST7735s};

struct Wires<'a>(&'a mut Panel);

impl Interface for Wires<'_> {
    type Word = u8;
    type Error = Infallible;
    const KIND: InterfaceKind = InterfaceKind::Serial4Line;

    fn send_command(&mut self, command: u8, data: &[u8]) -> Result<(), Infallible> {
        self.0.send(command, data);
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

struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _nanoseconds: u32) {}
}

#[test]
fn the_glass_shows_the_fire_with_white_letters_over_it() {
    // This glass has the whole 132x162 memory that mipidsi expects.
    let mut panel = Panel::new(Glass::from_name("inverted-bgr").unwrap(), 1);
    let mut display = Builder::new(ST7735s, Wires(&mut panel))
        .display_size(HEIGHT as u16, WIDTH as u16)
        .display_offset(26, 1)
        .orientation(Orientation::new().rotate(Rotation::Deg90))
        .color_order(ColorOrder::Bgr)
        .invert_colors(ColorInversion::Inverted)
        .init(&mut NoDelay)
        .unwrap();
    let (mut fire, mut canvas) = (Box::new(Engine::new()), Box::new(Canvas::new()));
    fire.restart(&Look::default(), 1);
    for _ in 0..30 {
        next_frame(&mut display, &mut fire, &mut canvas).unwrap();
    }

    let (picture, mut row, mut inked) = (panel.picture(), Row::new(), 0);
    for y in 0..HEIGHT {
        fire.draw_row(y, &mut row);
        for x in (0..WIDTH).filter(|&x| picture.pixel(x, y) != row.pixel(x)) {
            assert!(picture.pixel(x, y) == 0xFFFF && y < 24, "at {x}, {y}");
            inked += 1;
        }
    }
    assert!(inked > 100, "{inked} pixels of text");
}

#[test]
fn a_display_of_another_size_is_filled() {
    let mut display = SimulatorDisplay::<Rgb565>::new(Size::new(135, 240));
    let mut fire = Box::new(Engine::new());
    fire.restart(&Look::default(), 1);
    for _ in 0..10 {
        fill_display(&mut display, &mut fire).unwrap();
    }
    let mut frame = vec![0; 135 * 240];
    fire.draw_frame(&mut frame);
    assert_ne!(frame[135 * 235 + 67], 0);
    let shown = display.bounding_box().points();
    assert!(
        shown
            .map(|point| display.get_pixel(point).into_storage())
            .eq(frame)
    );
}

#[test]
fn the_page_shows_this_very_code() {
    let page = include_str!("../../../docs/reference/embedded-graphics.md");
    assert!(page.contains(&format!("```rust\n{}```", include_str!("../src/lib.rs"))));
}
