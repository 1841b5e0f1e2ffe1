//! Commands that talk to a board over the serial bridge.

mod calibrate;
mod lines;
mod look;
mod playlist;
mod port;
mod proof;
mod status;
mod stream;

pub use port::{PortArgs, list_ports};
pub use status::version;

/// The subcommands of this module.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Send a look to the board
    Push(look::PushArgs),
    /// Get the board's look as a preset
    Pull(look::PullArgs),
    /// Apply KEY=VALUE lines from standard input to the board as they come
    Stream(PortArgs),
    /// Show the board's version, frame rate, load, last reset and link errors
    Status(status::Args),
    /// Save the frame that the board is drawing
    Snapshot(proof::SnapshotArgs),
    /// Check, frame by frame, that the board draws what this computer does
    Verify(proof::VerifyArgs),
    /// Manage the looks that the board cycles through on its own
    Playlist(playlist::Args),
    /// Cure blue fire, a negative picture or a noisy edge
    ///
    /// Without flags, the board shows a test card, you answer four questions about it, and the
    /// settings that follow are saved. With flags, only those settings change.
    Calibrate(calibrate::Args),
    /// Erase the board's saved look, playlist and calibration
    FactoryReset(look::FactoryResetArgs),
}

/// Carries out one subcommand.
pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Push(args) => look::push(&args),
        Command::Pull(args) => look::pull(&args),
        Command::Stream(port) => stream::run(&port),
        Command::Status(args) => status::run(&args),
        Command::Snapshot(args) => proof::snapshot(&args),
        Command::Verify(args) => proof::verify(&args),
        Command::Playlist(args) => playlist::run(args),
        Command::Calibrate(args) => calibrate::run(&args),
        Command::FactoryReset(args) => look::factory_reset(&args),
    }
}
