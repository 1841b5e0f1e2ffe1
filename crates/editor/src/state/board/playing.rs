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
    /// The entries that have had their turn in this round of a shuffle.
    played: Vec<usize>,
}

impl Playing {
    pub fn at(entry: Option<u8>) -> Self {
        Self {
            entry,
            ..Self::default()
        }
    }

    pub fn turn_to(&mut self, entry: u8) {
        (self.entry, self.ticks) = (Some(entry), 0);
    }

    /// Lets time pass for the window's own playing. Gives the next entry when it is due: with
    /// `dice`, any that has not had its turn in this round.
    pub fn advance(
        &mut self,
        entries: &[PlaylistEntry],
        ticks: u32,
        dice: Option<u32>,
    ) -> Option<usize> {
        let index = usize::from(self.entry?);
        self.ticks += ticks;
        let seconds = entries.get(index).map_or(0, |entry| entry.seconds);
        if self.ticks < u32::from(seconds) * TICKS_PER_SECOND {
            return None;
        }
        let Some(dice) = dice.filter(|_| entries.len() > 1) else {
            return (index + 1).checked_rem(entries.len());
        };
        self.played.push(index);
        if (0..entries.len()).all(|entry| self.played.contains(&entry)) {
            self.played.clear();
        }
        let is_due = |entry: &usize| *entry != index && !self.played.contains(entry);
        let due: Vec<usize> = (0..entries.len()).filter(is_due).collect();
        Some(due[dice as usize % due.len()])
    }
}
