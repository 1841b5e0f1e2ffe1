//! The current frame as an image of embedded-graphics.

use embedded_graphics_core::{
    image::ImageDrawable,
    pixelcolor::{Rgb565, raw::RawU16},
    prelude::*,
    primitives::Rectangle,
};

use crate::{Engine, FrameSize};

impl OriginDimensions for Engine {
    fn size(&self) -> Size {
        let size = self.frame_size();
        Size::new(size.width() as u32, size.height() as u32)
    }
}

/// Draws the current frame with one `fill_contiguous`, holding only one line at a time.
/// [`Engine::set_frame_size`] fits it to the display.
///
/// ```
/// use brazier_core::{Engine, Look};
/// use embedded_graphics::{image::Image, pixelcolor::Rgb565, prelude::*};
///
/// fn show<D: DrawTarget<Color = Rgb565>>(fire: &mut Engine, display: &mut D) -> Result<(), D::Error> {
///     fire.advance();
///     Image::with_center(fire, display.bounding_box().center()).draw(display)
/// }
/// ```
impl ImageDrawable for Engine {
    type Color = Rgb565;

    fn draw<D: DrawTarget<Color = Rgb565>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D: DrawTarget<Color = Rgb565>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        let inside = area.intersection(&self.bounding_box());
        let (mut lines, mut drawn) = (self.lines(), None);
        let mut line = [0; FrameSize::MOST_LINE_WORDS];
        let colours = inside.points().map(|point| {
            if drawn.replace(point.y) != Some(point.y) {
                lines.draw(point.y as usize, &mut line);
            }
            let pixels: &[u16] = bytemuck::must_cast_slice(&line);
            RawU16::new(u16::from_be(pixels[point.x as usize])).into()
        });
        let corner = inside.top_left - area.top_left;
        target.fill_contiguous(&Rectangle::new(corner, inside.size), colours)
    }
}
