//! `board`, `flash` and `bench`, and the firmware image over the long run.

mod bench;
#[cfg(unix)]
mod board;
mod endurance;
#[cfg(unix)]
mod flashing;
mod power;

use std::process::Command;

/// Checks that a command fails with status 1, saying all of these things.
#[track_caller]
fn assert_fails(command: &mut Command, words: &[&str]) {
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{command:?}: {complaint}");
    assert!(
        words.iter().all(|word| complaint.contains(word)),
        "{words:?} in {complaint}"
    );
}
