//! Commands that run or write the firmware image.

/// The subcommands of this module.
#[derive(clap::Subcommand)]
pub enum Command {}

/// Carries out one subcommand.
pub fn run(command: Command) -> anyhow::Result<()> {
    match command {}
}
