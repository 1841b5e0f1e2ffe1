//! Which entry of the playlist plays: on the board if there is one, and else in the window.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::PlaylistEntry;

/// As many entries as today's firmware holds.
pub const USUAL_CAPACITY: usize = 16;

#[derive(Default)]
pub struct Playing {
    pub entry: Option<u8>,
    /// How long the window itself has played it.
    ticks: u32,
}

impl Playing {
    pub fn at(entry: Option<u8>) -> Self {
        Self { entry, ticks: 0 }
    }

    /// Lets time pass for the window's own playing. Gives the next entry when it is due.
    pub fn advance(&mut self, entries: &[PlaylistEntry], ticks: u32) -> Option<usize> {
        let index = usize::from(self.entry?);
        self.ticks += ticks;
        let seconds = entries.get(index).map_or(0, |entry| entry.seconds);
        let is_over = self.ticks >= u32::from(seconds) * TICKS_PER_SECOND;
        (index + 1).checked_rem(entries.len()).filter(|_| is_over)
    }
}
