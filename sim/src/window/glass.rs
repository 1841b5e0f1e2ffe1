//! A plain window on a panel that something else draws.

use std::sync::Arc;

use anyhow::Result;
use egui::{Key, Vec2};

use super::bezel::{self, Bezel};
use super::picture::{self, PANEL_SIZE, Picture};
use super::shell::Shell;
use super::theme;

/// Shows whatever `next_frame` gives, 60 times a second, until it gives `None` or the window is
/// closed. A frame is 160x80 RGB565 pixels, row by row. Call it on the main thread.
pub fn show_glass(title: &str, mut next_frame: impl FnMut() -> Option<Vec<u16>>) -> Result<()> {
    let rims = Vec2::splat(2.0 * bezel::RIM);
    let mut shell = Shell::open(title, PANEL_SIZE * 5.0 + rims * 5.0, PANEL_SIZE + rims)?;
    let (mut bezel, mut grid) = (Bezel::default(), false);
    while !shell.wait().closed
        && let Some(frame) = next_frame()
    {
        let picture = Arc::new(Picture::new(&frame).with_grid(grid));
        bezel.follow(&picture, false);
        shell.draw(|ui| {
            grid ^= ui.input(|input| input.key_pressed(Key::G));
            let (window, density) = (ui.max_rect(), ui.pixels_per_point());
            let scale = picture::whole_scale(window.size() - rims, density);
            let glass = picture::place(window.center(), scale, density);
            ui.painter()
                .rect_filled(window.expand(1.0), 0.0, theme::BACKDROP);
            bezel.paint(ui.painter(), glass);
            picture.paint(ui.painter(), glass);
        })?;
    }
    Ok(())
}
