//! Commands that run or write the firmware image.

mod bench;
#[cfg(unix)]
mod board;
mod files;
mod flash;
mod rig;

/// The subcommands of this module.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Run a virtual D1 mini on a pseudo-terminal, whose path is the first line printed
    #[cfg(unix)]
    Board(board::Args),
    /// Write the firmware to a board, then check that it answers
    Flash(flash::Args),
    /// Measure what each built-in preset costs on the virtual board
    Bench(bench::Args),
}

/// Carries out one subcommand.
pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        #[cfg(unix)]
        Command::Board(args) => board::run(&args),
        Command::Flash(args) => flash::run(&args),
        Command::Bench(args) => bench::run(&args),
    }
}
