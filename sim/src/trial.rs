//! Trying something on a board in such a way that no later save takes it in.

use brazier_link::Client;

use crate::interrupt::{self, Interrupt};
use crate::terminal::say;

/// What becomes of a job's changes if it succeeds. If it fails or is interrupted, they are undone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Afterwards {
    Keep,
    Undo,
}

/// Runs `job` as a trial. Ctrl-C ends the program only once the board has back what it had.
pub fn run<T>(
    client: &mut Client,
    afterwards: Afterwards,
    job: impl FnOnce(&mut Client, &Interrupt) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    interrupt::held_back(|interrupt| {
        client.begin_trial()?;
        let result = job(client, &interrupt);
        let result = interrupt.check().and(result);
        let ended = client.end_trial(result.is_ok() && afterwards == Afterwards::Keep);
        if ended.is_ok() && interrupt.check().is_err() {
            say("\nThe board has back what it had.");
        }
        result.and_then(|value| Ok(ended.map(|()| value)?))
    })
}
