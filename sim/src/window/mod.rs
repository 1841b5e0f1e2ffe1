//! The simulator window.

mod bezel;
mod glass;
mod picture;
mod shell;
mod theme;

#[allow(unused_imports)]
pub use self::glass::show_glass;
use crate::args::{GlassArgs, LookArgs};

/// The flags of `brazier run`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    glass: GlassArgs,
}

/// Opens the window.
pub fn run(_args: Args) -> anyhow::Result<()> {
    anyhow::bail!("the window is not built yet")
}
