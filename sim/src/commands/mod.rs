//! The command line: one file, or one folder, for each command.

mod bench;
#[cfg(unix)]
mod board;
mod calibrate;
mod completions;
mod doctor;
mod factory_reset;
mod flash;
mod list;
mod man;
mod playlist;
mod pull;
mod push;
mod render;
mod save;
mod set;
mod snapshot;
mod status;
mod stream;
mod verify;

use brazier_link::Ports;
use clap::CommandFactory;

use crate::args::PortArgs;
use crate::window;

/// Fire for a small SPI panel: tune it in a window, flash it, keep tuning over USB.
///
/// Without a command, `brazier` opens the window, as `brazier run` does.
#[derive(clap::Parser)]
#[command(name = "brazier", version, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Open the window; with --port, a board follows it
    Run(window::Args),
    /// Write the fire to a PNG, a GIF or raw frames; needs no display
    Render(render::Args),
    /// Show the effects, parameters, board settings, panels, palettes, presets or serial ports
    List(list::Args),
    /// Write the firmware to a board, then check that it answers
    ///
    /// The board restarts, and keeps only what it has saved: run `brazier save` first to keep the rest.
    Flash(flash::Args),
    /// Tell the board which panel it has, or cure blue fire, a negative picture or a noisy edge
    ///
    /// Without flags, the board shows a test card, you answer four questions about it, and the
    /// settings that follow are saved. With flags, only those settings change.
    Calibrate(calibrate::Args),
    /// Find out why a board is dark or silent; works under any firmware, or none
    ///
    /// A probe runs from the board's RAM, and checks the chip, the panel and its wires. Nothing is
    /// written to the flash. The board restarts, and is given back what it had not saved.
    Doctor(doctor::Args),
    /// Send a look to the board
    Push(push::Args),
    /// Change some settings of the board or of its look, and no others
    Set(set::Args),
    /// Save all that the board has unsaved, so that it starts as it is now
    Save(PortArgs),
    /// Get the board's look as a preset
    Pull(pull::Args),
    /// Apply KEY=VALUE lines from standard input to the board as they come
    Stream(PortArgs),
    /// Manage the looks that the board cycles through on its own
    Playlist(playlist::Args),
    /// Show the board's name, id, panel, settings, version, frame rate, load, last reset and link errors
    Status(status::Args),
    /// Save the frame that the board is drawing
    Snapshot(snapshot::Args),
    /// Check, frame by frame, that the board draws what this computer does
    Verify(verify::Args),
    /// Erase the board's saved look, playlist, calibration and settings
    FactoryReset(factory_reset::Args),
    /// Run a virtual D1 mini on a pseudo-terminal, whose path is the first line printed
    #[cfg(unix)]
    Board(board::Args),
    /// Measure what each built-in preset costs on the virtual board
    Bench(bench::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Man(man::Args),
}

impl Cli {
    /// Carries out the command. Those that ask a board and wait reach it through `ports`.
    pub fn run(self, ports: &mut dyn Ports) -> anyhow::Result<()> {
        match self.command.unwrap_or(Command::Run(self.window)) {
            Command::Run(args) => window::run(args),
            Command::Render(args) => render::run(&args),
            Command::List(args) => list::run(&args, ports),
            Command::Flash(args) => flash::run(&args, ports),
            Command::Calibrate(args) => calibrate::run(&args, ports),
            Command::Doctor(args) => doctor::run(&args, ports),
            Command::Push(args) => push::run(&args, ports),
            Command::Set(args) => set::run(&args, ports),
            Command::Save(port) => save::run(&port, ports),
            Command::Pull(args) => pull::run(&args, ports),
            Command::Stream(port) => stream::run(&port),
            Command::Playlist(args) => playlist::run(args, ports),
            Command::Status(args) => status::run(&args, ports),
            Command::Snapshot(args) => snapshot::run(&args, ports),
            Command::Verify(args) => verify::run(&args, ports),
            Command::FactoryReset(args) => factory_reset::run(&args, ports),
            #[cfg(unix)]
            Command::Board(args) => board::run(&args),
            Command::Bench(args) => bench::run(&args),
            Command::Completions(args) => completions::run(&args, Self::command()),
            Command::Man(args) => man::run(&args, Self::command()),
        }
    }
}
