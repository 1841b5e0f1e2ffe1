//! Fire on any mipidsi display, with no heap and no operating system.

#![no_std]

use brazier_core::{Engine, FrameSize, HEIGHT, WIDTH};
use embedded_graphics::framebuffer::{Framebuffer, buffer_size};
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_9X15_BOLD};
use embedded_graphics::pixelcolor::raw::{BigEndian, RawU16};
use embedded_graphics::text::{Alignment, Text};
use embedded_graphics::{image::Image, pixelcolor::Rgb565, prelude::*};
use embedded_hal::digital::OutputPin;
use mipidsi::interface::{Interface, InterfacePixelFormat};
use mipidsi::{Display, models::Model};

/// Fills a display of up to 320x320 with the next frame. Call it 60 times a second.
pub fn fill_display<D>(display: &mut D, fire: &mut Engine) -> Result<(), D::Error>
where
    D: DrawTarget<Color = Rgb565>,
{
    let area = display.bounding_box();
    let size = FrameSize::new(area.size.width as usize, area.size.height as usize);
    fire.set_frame_size(size.unwrap_or_default());
    fire.advance();
    Image::with_center(fire, area.center()).draw(display)
}

const BYTES: usize = buffer_size::<Rgb565>(WIDTH, HEIGHT);

/// One frame. Text drawn straight on the display would flicker, as each frame wipes it out.
pub type Canvas = Framebuffer<Rgb565, RawU16, BigEndian, WIDTH, HEIGHT, BYTES>;

/// Draws the next frame of 160x80 with text over it, in the middle of the display.
pub fn next_frame<DI, M, RST>(
    display: &mut Display<DI, M, RST>,
    fire: &mut Engine,
    canvas: &mut Canvas,
) -> Result<(), DI::Error>
where
    DI: Interface,
    M: Model<ColorFormat = Rgb565>,
    Rgb565: InterfacePixelFormat<DI::Word>,
    RST: OutputPin,
{
    fire.advance();
    let Ok(()) = Image::new(fire, Point::zero()).draw(canvas);

    let white = MonoTextStyle::new(&FONT_9X15_BOLD, Rgb565::WHITE);
    let place = Point::new(canvas.bounding_box().center().x, 18);
    let Ok(_) = Text::with_alignment("mipidsi", place, white, Alignment::Center).draw(canvas);

    Image::with_center(&canvas.as_image(), display.bounding_box().center()).draw(display)
}
