//! Commands that talk to a board over the serial bridge.

mod port;
mod terminal;

#[allow(unused_imports)]
pub use {
    port::{PortArgs, list_ports},
    terminal::{progress, say},
};

/// The subcommands of this module.
#[derive(clap::Subcommand)]
pub enum Command {}

/// Carries out one subcommand.
pub fn run(command: Command) -> anyhow::Result<()> {
    match command {}
}
