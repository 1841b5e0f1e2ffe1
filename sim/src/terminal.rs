//! Remarks and questions, which go to standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anyhow::bail;
use indicatif::{ProgressBar, ProgressFinish};

#[cfg(test)]
use crate::tests::read_line;

/// Writes a line. The work goes on whether or not anyone listens.
pub fn say(line: impl Display) {
    if cfg!(test) {
        // The test harness captures only this.
        return eprintln!("{line}");
    }
    let _ = writeln!(io::stderr(), "{line}");
}

/// Whether there is a person to ask.
pub fn is_attended() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Asks until one of `choices` is picked by its number, and gives its index.
pub fn pick(question: &str, choices: &[impl Display]) -> anyhow::Result<usize> {
    pick_while(question, choices, || Ok(()))
}

/// As [`pick`], but gives up when `check` fails, which it calls as it waits.
pub fn pick_while(
    question: &str,
    choices: &[impl Display],
    check: impl Fn() -> anyhow::Result<()>,
) -> anyhow::Result<usize> {
    say(question);
    for (number, choice) in (1..).zip(choices) {
        say(format_args!("  {number}. {choice}"));
    }
    loop {
        let prompt = format!("Type 1 to {}, or q to quit: ", choices.len());
        let answer = read_line(&prompt, &check)?;
        if answer.is_empty() || answer.trim().eq_ignore_ascii_case("q") {
            say("");
            bail!("stopped without an answer; nothing was changed");
        }
        match answer.trim().trim_end_matches('.').parse::<usize>() {
            Ok(number) if (1..=choices.len()).contains(&number) => return Ok(number - 1),
            _ => say("That is not one of the numbers."),
        }
    }
}

/// A line with its end, or nothing when the input has ended.
#[cfg(not(test))]
fn read_line(prompt: &str, check: impl Fn() -> anyhow::Result<()>) -> anyhow::Result<String> {
    const CHECK_INTERVAL: std::time::Duration = std::time::Duration::from_millis(50);
    let _ = write!(io::stderr(), "{prompt}");
    // A signal does not end a read, so another thread does the waiting.
    let (sender, lines) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut line = String::new();
        sender.send(io::stdin().read_line(&mut line).map(|_| line))
    });
    loop {
        check()?;
        if let Ok(line) = lines.recv_timeout(CHECK_INTERVAL) {
            return Ok(line?);
        }
    }
}

/// A bar that shows on a terminal only, and leaves no trace.
pub fn progress(total: u64) -> ProgressBar {
    ProgressBar::new(total).with_finish(ProgressFinish::AndClear)
}
