//! What a board holds or should hold, as one plain value, and the way from one such value to another.

use std::sync::Arc;

use brazier_core::Look;
use brazier_protocol::{Calibration, DriverSettings, Parts, Setup};

use super::shared::Order;
use crate::PlaylistEntry;

/// All that a board shows and could save.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contents {
    /// The look, which is of no account while the playlist plays.
    pub look: Look,
    /// The entry that plays. A board that plays already is left at its own.
    pub playing: Option<u8>,
    /// The playlist.
    pub playlist: Arc<[PlaylistEntry]>,
    /// The driver settings. Their `flipped` must agree with the setup's rotation.
    pub driver: DriverSettings,
    /// The mounting, the wiring and the board's other settings.
    pub setup: Setup,
    /// Whether the test card shows.
    pub test_card: bool,
    /// Whether this is only being tried, so that no save takes it in even if the program is killed.
    pub is_trial: bool,
    /// The parts that are meant. Of the others, a board keeps whatever it has by then.
    pub parts: Parts,
}

impl Contents {
    /// What a new board holds once it has been sent `look`.
    pub fn new(look: Look) -> Self {
        Self {
            look,
            playing: None,
            playlist: Arc::default(),
            driver: DriverSettings::DEFAULT,
            setup: Setup::DEFAULT,
            test_card: false,
            is_trial: false,
            parts: Parts::ALL,
        }
    }

    /// The driver settings and the setup together.
    pub fn calibration(&self) -> Calibration {
        Calibration::new(self.driver, self.setup)
    }

    /// Sets what [`Self::calibration`] gives.
    pub fn set_calibration(&mut self, calibration: Calibration) {
        (self.driver, self.setup) = (calibration.driver, calibration.setup);
    }

    /// Takes over from `held` the parts that are not meant.
    pub fn fill_in(&mut self, held: &Self) {
        if !self.parts.look {
            (self.look, self.playing) = (held.look, held.playing);
        }
        if !self.parts.driver {
            (self.driver, self.setup) = (held.driver, held.setup);
        }
        if !self.parts.playlist {
            self.playlist = Arc::clone(&held.playlist);
        }
    }

    /// Changes the playlist as a board would: the entry that plays goes on playing wherever it
    /// comes to lie, and the playlist stops if that entry is removed.
    pub fn set_playlist(&mut self, entries: &[PlaylistEntry]) {
        for order in playlist_orders(&Arc::clone(&self.playlist), entries) {
            self.note_playlist_order(&order);
        }
    }

    /// The orders that take a board from this to `wanted`, the most visible first.
    /// A trial that ends on the way `is_approved` if its result is about to be saved.
    pub(super) fn orders_to(&self, wanted: &Self, fade: bool, is_approved: bool) -> Vec<Order> {
        let mut wanted = wanted.clone();
        wanted.fill_in(self);
        let mut orders = Vec::new();
        if wanted.is_trial && !self.is_trial {
            orders.push(Order::BeginTrial);
        }
        if wanted.setup != self.setup {
            orders.push(Order::Setup(wanted.setup));
        }
        let driver = self.calibration().with_setup(wanted.setup).driver;
        if wanted.driver != driver || wanted.setup.panel != self.setup.panel {
            orders.push(Order::Driver(wanted.driver));
        }
        if self.is_trial && !wanted.is_trial {
            orders.push(Order::EndTrial { is_approved });
        }
        if wanted.test_card != self.test_card {
            orders.push(Order::TestCard(wanted.test_card));
        }
        let is_entry = |index: &u8| usize::from(*index) < wanted.playlist.len();
        let playing = wanted.playing.filter(is_entry);
        if playing.is_none() {
            orders.push(Order::look(&wanted.look, fade));
        }
        orders.extend(playlist_orders(&self.playlist, &wanted.playlist));
        let mut edited = self.clone();
        edited.set_playlist(&wanted.playlist);
        orders.extend(
            playing
                .filter(|_| edited.playing.is_none())
                .map(Order::Play),
        );
        orders
    }

    /// Does to this copy what a board does. `None` if there is no such entry.
    pub(super) fn note_playlist_order(&mut self, order: &Order) -> Option<()> {
        let marked = self.playlist.iter().zip(0..);
        let mut entries: Vec<(PlaylistEntry, bool)> = marked
            .map(|(entry, index)| (entry.clone(), self.playing == Some(index)))
            .collect();
        let place = |index: u8| Some(usize::from(index)).filter(|&at| at < self.playlist.len());
        match order {
            Order::Put(index, entry) => match index.and_then(place) {
                Some(at) => entries[at].0 = (**entry).clone(),
                None => entries.push(((**entry).clone(), false)),
            },
            Order::Remove(index) => _ = entries.remove(place(*index)?),
            Order::Move { from, to } => {
                let moved = entries.remove(place(*from)?);
                entries.insert(place(*to)?, moved);
            }
            _ => {}
        }
        let playing = entries.iter().position(|(_, plays)| *plays);
        self.playing = playing.map(|index| index as u8);
        self.playlist = entries.into_iter().map(|(entry, _)| entry).collect();
        Some(())
    }
}

/// Entries that stay are left alone, so that one which is playing plays on.
fn playlist_orders(old: &[PlaylistEntry], new: &[PlaylistEntry]) -> Vec<Order> {
    let is_same = |(old, new): &(&PlaylistEntry, &PlaylistEntry)| old == new;
    let start = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = (old.iter().rev().zip(new.iter().rev()))
        .take_while(is_same)
        .count();
    let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
    let place = |offset: usize| (start + offset) as u8;
    let put = |index: Option<u8>, entry: &PlaylistEntry| Order::Put(index, Box::new(entry.clone()));
    let shift = |from: usize, to: usize| Order::Move {
        from: place(from),
        to: place(to),
    };
    match (old, new) {
        ([_], [entry]) => return vec![put(Some(place(0)), entry)],
        ([a, b], [c, d]) if (a, b) == (d, c) => return vec![shift(0, 1)],
        _ => {}
    }
    // Removing comes first, so that the entries fit all along the way.
    let removals = (0..old.len()).rev().map(place).map(Order::Remove);
    let mut orders: Vec<Order> = removals.collect();
    for (offset, entry) in new.iter().enumerate() {
        orders.push(put(None, entry));
        orders.extend((end > 0).then(|| shift(offset + end, offset)));
    }
    orders
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(seconds: impl IntoIterator<Item = u16>) -> Arc<[PlaylistEntry]> {
        let entry = |seconds| PlaylistEntry {
            name: "entry".to_owned(),
            seconds,
            look: Look::default(),
        };
        seconds.into_iter().map(entry).collect()
    }

    #[test]
    fn the_orders_turn_any_short_list_into_any_other() {
        let list = |length: u32, code: u16| entries((0..length).map(|at| code / 3u16.pow(at) % 3));
        let lists: Vec<_> = (0..=4)
            .flat_map(|length| (0..3u16.pow(length)).map(move |code| list(length, code)))
            .collect();
        let mut contents = Contents::new(Look::default());
        for (old, new) in lists
            .iter()
            .flat_map(|old| lists.iter().map(move |new| (old, new)))
        {
            contents.playlist = Arc::clone(old);
            contents.set_playlist(new);
            assert_eq!(&contents.playlist, new, "from {old:?}");
        }
    }

    #[test]
    fn the_entry_that_plays_goes_on_playing_until_it_is_removed() {
        let mut contents = Contents::new(Look::default());
        (contents.playlist, contents.playing) = (entries([1, 2, 3]), Some(2));
        for (list, playing) in [
            (&[1, 3][..], Some(1)),
            (&[3, 1], Some(0)),
            (&[4, 1], Some(0)),
            (&[1], None),
        ] {
            contents.set_playlist(&entries(list.iter().copied()));
            assert_eq!(contents.playing, playing, "{list:?}");
        }
    }
}
