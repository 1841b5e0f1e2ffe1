//! How an error ends the program: 1 when something failed, 2 when the command line was wrong.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use brazier_link::Remedy;

use crate::terminal::say;

#[derive(Debug)]
struct WrongUsage(String);

impl fmt::Display for WrongUsage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongUsage {}

/// An error that blames the command line, and so exits with status 2.
pub fn usage(message: impl fmt::Display) -> anyhow::Error {
    WrongUsage(message.to_string()).into()
}

/// Standard output, for results. Unlike `println!`, it does not panic when the reader has gone.
pub struct Stdout;

/// Tells a closed standard output from any other broken pipe, such as an unplugged port.
#[derive(Debug)]
struct ReaderGone;

impl fmt::Display for ReaderGone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("standard output was closed")
    }
}

impl std::error::Error for ReaderGone {}

fn mark_reader_gone(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => io::Error::new(io::ErrorKind::BrokenPipe, ReaderGone),
        _ => error,
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if cfg!(test) {
            // The test harness captures only this.
            print!("{}", String::from_utf8_lossy(bytes));
            return Ok(bytes.len());
        }
        io::stdout().write(bytes).map_err(mark_reader_gone)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().map_err(mark_reader_gone)
    }
}

/// Prints what may help against an error of the link, whose own words name no command.
pub fn help_with(error: &brazier_link::Error) {
    error.remedy().into_iter().for_each(offer);
    if let Some(advice) = error.advice() {
        say(format_args!("help: {advice}"));
    }
}

/// Prints the command that carries out a remedy.
pub fn offer(remedy: Remedy) {
    say(match remedy {
        Remedy::Flash => {
            "help: `brazier flash` writes this program's firmware, and keeps what Brazier saved"
        }
        Remedy::ChoosePort => {
            "help: `brazier list ports` shows the ports, with --ask who is on them, and --port names one"
        }
        Remedy::ShowStatus => {
            "help: `brazier status` shows what the board holds now, and why it last restarted"
        }
        Remedy::ShowPlaylist => "help: `brazier playlist list` shows the entries",
        Remedy::Doctor => "help: `brazier doctor` checks the board and its panel",
        _ => return,
    });
}

/// Prints the error, if any, and gives the exit status.
pub fn report(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else {
        return ExitCode::SUCCESS;
    };
    let reader_gone = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>()?.get_ref())
        .any(|inner| inner.is::<ReaderGone>());
    if reader_gone {
        // `brazier list | head` has all that it asked for.
        return ExitCode::SUCCESS;
    }
    say(format_args!("error: {error:#}"));
    error.downcast_ref().into_iter().for_each(help_with);
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}
