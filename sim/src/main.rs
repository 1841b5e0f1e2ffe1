//! The `brazier` command: the window, the virtual board and the serial bridge.

mod args;
mod bridge;
mod desktop;
mod exit;
mod panel;
mod picture;
mod terminal;
mod virtual_board;
mod window;

use std::process::ExitCode;

use clap::Parser;

/// Fire for a 160x80 panel: tune it in a window, flash it, keep tuning over USB.
///
/// Without a command, `brazier` opens the window, as `brazier run` does.
#[derive(Parser)]
#[command(name = "brazier", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Open the window; with --port, a board follows it
    Run(window::Args),
    #[command(flatten)]
    Desktop(desktop::Command),
    #[command(flatten)]
    VirtualBoard(virtual_board::Command),
    #[command(flatten)]
    Bridge(bridge::Command),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    exit::report(match cli.command.unwrap_or(Command::Run(cli.window)) {
        Command::Run(args) => window::run(args),
        Command::Desktop(command) => desktop::run(command),
        Command::VirtualBoard(command) => virtual_board::run(command),
        Command::Bridge(command) => bridge::run(command),
    })
}
