//! The simulator window.
//!
//! `shell` talks to the system, `state` holds what the window knows, `app` ties it together, and
//! `views` lay it out with the controls in `widgets`.

mod app;
mod bezel;
mod files;
mod glass;
mod keys;
mod picture;
mod shell;
mod state;
#[cfg(test)]
mod tests;
mod tether;
mod theme;
mod views;
mod widgets;

use egui::{Vec2, vec2};

use self::app::App;
pub use self::glass::show_glass;
use self::shell::Shell;
use crate::args::{DriverArgs, GlassArgs, LookArgs};

/// Leaves the panel five times its size.
const SIZE: Vec2 = vec2(1280.0, 780.0);
const SMALLEST: Vec2 = vec2(900.0, 560.0);

/// The flags of `brazier run`.
#[derive(clap::Args)]
pub struct Args {
    /// Serial port of a board that is to follow the window, or `auto` to look for one
    #[arg(long, value_name = "PORT")]
    port: Option<brazier_link::Port>,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    glass: GlassArgs,
    #[command(flatten)]
    driver: DriverArgs,
}

/// Opens the window, and returns when it is closed.
pub fn run(args: Args) -> anyhow::Result<()> {
    let chosen = args.look.resolve()?;
    let mut shell = Shell::open("Brazier", SIZE, SMALLEST)?;
    let mut app = App::new(args, chosen, &brazier_looks::config_dir()?);
    let outcome = show(&mut shell, &mut app);
    // Even when drawing failed, the tuning is kept.
    app.close()?;
    outcome
}

fn show(shell: &mut Shell, app: &mut App) -> anyhow::Result<()> {
    while !app.view.quit {
        let beat = shell.wait();
        for path in &beat.dropped_files {
            app.open_file(path);
        }
        app.tick(beat.ticks);
        shell.draw(|ui| views::show(ui, app))?;
        app.pass_on_changes();
        shell.set_title(&app.title());
        if std::mem::take(&mut app.view.toggle_full_screen) {
            shell.toggle_full_screen()?;
        }
        app.view.quit |= beat.closed;
    }
    Ok(())
}
