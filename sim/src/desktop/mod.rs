//! Commands that need neither a display nor a board.

mod catalog;
mod interrupt;
mod list;
mod progress;
mod render;
mod table;

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use clap::CommandFactory;

use crate::Cli;
use crate::exit::Stdout;

/// The subcommands of this module.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the fire to a PNG, a GIF or raw frames; needs no display
    Render(render::Args),
    /// Show the effects, parameters, palettes, presets or serial ports
    List(list::Args),
    /// Print a shell's completion script
    #[command(display_order = 100)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Man {
        /// The folder, which is made if need be
        folder: PathBuf,
    },
}

/// Carries out one subcommand.
pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Render(args) => render::run(&args),
        Command::List(args) => list::run(&args),
        Command::Completions { shell } => {
            // Into memory first, since clap panics when it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "brazier", &mut script);
            Ok(Stdout.write_all(&script)?)
        }
        Command::Man { folder } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
            .with_context(|| format!("cannot write the manual pages into {}", folder.display())),
    }
}
