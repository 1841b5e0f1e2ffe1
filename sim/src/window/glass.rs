//! A plain window on a panel that something else draws.

use anyhow::Result;
use brazier_editor::GlassView;
use brazier_protocol::Setup;

use super::sdl::SdlWindow;

/// Shows whatever `next_picture` gives, 60 times a second, until it gives `None` or the window is
/// closed. It is told whether the key for the board's button is down, and gives RGB565 pixels as
/// seen on the module that `setup` describes. Call this on the main thread.
pub fn show_glass(
    title: &str,
    setup: Setup,
    mut next_picture: impl FnMut(bool) -> Option<Vec<u16>>,
) -> Result<()> {
    /// What fits a laptop's screen, in points.
    const LARGEST: [f32; 2] = [1000.0, 640.0];
    let mut view = GlassView::for_panel(setup.panel, setup.rotation);
    let scale = (LARGEST[0] / view.smallest().x).min(LARGEST[1] / view.smallest().y);
    let scale = scale.floor().max(1.0);
    let mut window = SdlWindow::open(title, view.smallest() * scale, None, view.smallest())?;
    while !window.wait().closed
        && let Some(picture) = next_picture(view.button_is_down())
    {
        window.draw(|ui| view.show(ui, &picture))?;
    }
    Ok(())
}
