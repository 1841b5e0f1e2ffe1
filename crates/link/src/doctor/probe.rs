//! Requests to the probe, in whole words.

use std::time::Duration;

use crate::loader::{Failure, RamProgram};

/// The longest answer takes half a second to read from the panel and to send.
const ANSWER_TIME: Duration = Duration::from_millis(1500);
const REFUSED: Failure = Failure::Passing("it refuses a request");

pub(super) struct Probe<'a>(pub(super) RamProgram<'a>);

impl Probe<'_> {
    /// Gives at least four bytes.
    pub(super) async fn ask(
        &mut self,
        command: u8,
        arguments: [u32; 2],
        data: &[u8],
    ) -> Result<Vec<u8>, Failure> {
        let mut data = data.to_vec();
        data.resize(data.len().next_multiple_of(4), 0);
        let answer = self.0.ask(command, arguments, &data, ANSWER_TIME).await?;
        (answer.len() >= 4).then_some(answer).ok_or(REFUSED)
    }

    pub(super) async fn words<const COUNT: usize>(
        &mut self,
        command: u8,
        arguments: [u32; 2],
    ) -> Result<[u32; COUNT], Failure> {
        let answer = self.ask(command, arguments, &[]).await?;
        let words = answer.as_chunks().0.first_chunk().ok_or(REFUSED)?;
        Ok(words.map(u32::from_le_bytes))
    }

    pub(super) async fn word(&mut self, command: u8, argument: u32) -> Result<u32, Failure> {
        let [word] = self.words(command, [argument, 0]).await?;
        Ok(word)
    }

    /// A number that differs from one run to the next, since RAM and the panel's memory outlast a reset.
    pub(super) fn fresh_seed(&mut self) -> u32 {
        let line = self.0.line();
        line.wire.new_session() ^ (line.now().as_micros() as u32).wrapping_mul(0x9E37_79B9)
    }

    pub(super) async fn pause(&mut self, time: Duration) -> Result<(), Failure> {
        Ok(self.0.line().pause(time).await?)
    }
}
