//! The `brazier` program: its commands, and the SDL host of its window.

mod args;
mod calibration;
mod commands;
mod evening;
mod exit;
mod findings;
mod interrupt;
mod occupant;
mod picture;
mod terminal;
#[cfg(test)]
mod tests;
mod trial;
mod window;

use std::process::ExitCode;

use clap::Parser;

/// Does what the process's arguments ask, and gives its exit status.
pub fn run() -> ExitCode {
    exit::report(commands::Cli::parse().run(&mut brazier_link::SystemPorts))
}
