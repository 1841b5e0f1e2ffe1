//! The named looks, and which of them is playing.

use core::ops::Range;

use brazier_core::{Look, TICKS_PER_SECOND};
use brazier_protocol::{ChangeBuffer, Entry, Refusal, Setup, crc32};

use crate::Hardware;
use crate::storage::PLAYLIST_ROOM;

/// The most entries. The room holds this many everyday looks, and eight of the very largest.
pub(crate) const CAPACITY: u8 = 16;

/// A look, a name, and the lengths and the duration as varints.
const MAX_ENTRY_LEN: usize = ChangeBuffer::CAPACITY + Entry::MAX_NAME + 6;

/// Entries lie back to back in postcard's encoding, as they do in flash.
#[repr(C)]
pub(crate) struct Playlist {
    used: usize,
    len: u8,
    /// The CRC of the used bytes, to tell whether they are the saved ones.
    fingerprint: u32,
    /// The playing entry, unless `ticks_left` is zero.
    current: u8,
    ticks_left: u32,
    /// A bit for each entry that has had its turn in this round.
    played: u32,
    /// What has come of all the random words so far.
    chance: u32,
    bytes: [u8; PLAYLIST_ROOM],
}

impl Playlist {
    pub const fn new() -> Self {
        Self {
            bytes: [0; PLAYLIST_ROOM],
            used: 0,
            len: 0,
            fingerprint: 0,
            current: 0,
            ticks_left: 0,
            played: 0,
            chance: 0,
        }
    }

    /// Stops, and replaces all entries by those that can be read from `bytes`.
    pub fn load(&mut self, bytes: &[u8]) {
        let (mut used, mut len) = (0, 0);
        while len < CAPACITY
            && let Some((entry, end)) = entry_at(bytes, used)
            && entry.validate().is_ok()
            && end - used <= MAX_ENTRY_LEN
            && end <= PLAYLIST_ROOM
        {
            (used, len) = (end, len + 1);
        }
        self.splice(0..self.used, &bytes[..used]);
        self.len = len;
        self.stop();
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.used]
    }

    pub fn len(&self) -> u8 {
        self.len
    }

    pub fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    pub fn get(&self, index: u8) -> Result<Entry<'_>, Refusal> {
        let found = entry_at(self.bytes(), self.span(index).start);
        found.map(|(entry, _)| entry).ok_or(Refusal::NoSuchEntry)
    }

    /// Replaces an entry, or appends one.
    #[inline(never)]
    pub fn put(&mut self, index: u8, entry: &Entry<'_>) -> Result<(), Refusal> {
        entry.validate()?;
        entry.look.to_look()?;
        if index > self.len {
            return Err(Refusal::NoSuchEntry);
        }
        let mut room = [0; MAX_ENTRY_LEN];
        let encoded = postcard::to_slice(entry, &mut room).map_err(|_| Refusal::OutOfRange)?;
        let old = self.span(index);
        if index == CAPACITY || self.used - old.len() + encoded.len() > PLAYLIST_ROOM {
            return Err(Refusal::PlaylistFull);
        }
        self.splice(old, encoded);
        self.len = self.len.max(index + 1);
        Ok(())
    }

    #[inline(never)]
    pub fn remove(&mut self, index: u8) -> Result<(), Refusal> {
        self.get(index)?;
        self.splice(self.span(index), &[]);
        self.len -= 1;
        if self.current == index {
            self.stop();
        }
        self.current -= u8::from(self.current > index);
        self.played = without_bit(self.played, index);
        Ok(())
    }

    /// Takes an entry out and inserts it so that its place is `to`.
    #[inline(never)]
    pub fn reorder(&mut self, from: u8, to: u8) -> Result<(), Refusal> {
        self.get(from.max(to))?;
        let old = self.span(from);
        let mut room = [0; MAX_ENTRY_LEN];
        let moved = &mut room[..old.len()];
        moved.copy_from_slice(&self.bytes[old.clone()]);
        self.splice(old, &[]);
        let gap = self.span(to).start;
        self.splice(gap..gap, moved);
        let (others, before) = (without_bit(self.played, from), (1 << to) - 1);
        self.played = others & before | (others & !before) << 1 | (self.played >> from & 1) << to;
        self.current = if self.current == from {
            to
        } else {
            let without = self.current - u8::from(self.current > from);
            without + u8::from(without >= to)
        };
        Ok(())
    }

    pub fn playing(&self) -> Option<u8> {
        (self.ticks_left > 0).then_some(self.current)
    }

    /// Starts an entry's time, and returns its look.
    pub fn play(&mut self, index: u8) -> Result<Look, Refusal> {
        let entry = self.get(index)?;
        let look = entry.look.to_look_leniently();
        self.ticks_left = u32::from(entry.seconds) * TICKS_PER_SECOND;
        self.current = index;
        if self.unplayed() == 0 {
            self.played = 0;
        }
        self.played |= 1 << index;
        Ok(look)
    }

    pub fn stop(&mut self) {
        (self.ticks_left, self.played) = (0, 0);
    }

    /// The entry after the playing one. After the last, or if none plays, that is the first.
    /// Shuffled, it is any that has yet to have its turn, but never the playing one again.
    #[inline(never)]
    pub fn next_index(&mut self, setup: &Setup, hardware: &impl Hardware) -> u8 {
        let after = self.playing().map_or(0, |current| current + 1);
        if !setup.shuffle || self.len < 2 {
            return if after < self.len { after } else { 0 };
        }
        let mut open = match self.unplayed() {
            0 => self.played & !(1 << self.current),
            unplayed => unplayed,
        };
        // So it differs from round to round even if the chip's word does not.
        let stirred = self.chance ^ hardware.random_word() ^ hardware.cycles();
        self.chance = crc32(&stirred.to_le_bytes());
        for _ in 0..(self.chance >> 8) % open.count_ones().max(1) {
            open &= open - 1;
        }
        open.trailing_zeros() as u8
    }

    /// Counts a frame, and returns whether that was the playing entry's last. It then has to be
    /// followed by [`Self::play`].
    pub fn count_tick(&mut self) -> bool {
        let last = self.ticks_left == 1;
        self.ticks_left -= u32::from(self.ticks_left > 1);
        last
    }

    fn unplayed(&self) -> u32 {
        !self.played & ((1 << self.len) - 1)
    }

    /// Where an entry lies. Past the last, that is the empty range at the end.
    fn span(&self, index: u8) -> Range<usize> {
        let mut span = 0..0;
        for _ in 0..=index {
            let start = span.end;
            span = start..entry_at(self.bytes(), start).map_or(start, |(_, end)| end);
        }
        span
    }

    fn splice(&mut self, old: Range<usize>, new: &[u8]) {
        let new_end = old.start + new.len();
        self.bytes.copy_within(old.end..self.used, new_end);
        self.bytes[old.start..new_end].copy_from_slice(new);
        self.used = self.used - old.len() + new.len();
        self.fingerprint = crc32(self.bytes());
    }
}

/// The entry that starts at `start`, and where it ends.
#[inline(never)]
fn entry_at(bytes: &[u8], start: usize) -> Option<(Entry<'_>, usize)> {
    let (entry, rest) = postcard::take_from_bytes(bytes.get(start..)?).ok()?;
    Some((entry, bytes.len() - rest.len()))
}

/// The bits above `index` move down to close the gap.
fn without_bit(bits: u32, index: u8) -> u32 {
    let below = (1 << index) - 1;
    bits & below | bits >> 1 & !below
}
