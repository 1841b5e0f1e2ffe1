//! What a computer asks of the board.

use serde::{Deserialize, Serialize};

use crate::{Changes, DriverSettings, Refusal};

/// A request. A variant's place in this list is its number on the wire. The list is closed:
/// [`LaterRequest`](crate::LaterRequest) continues it.
///
/// The board carries requests out in order and only between two frames: after the last
/// `draw_row` of one tick and before the `advance` of the next, idle time included.
/// A request that is refused changes nothing. Unless it says otherwise, the answer is
/// [`Reply::Done`](crate::Reply::Done).
///
/// For lockstep the board calls its engine exactly as written here and, besides, only
/// at power-on, for a [`Switch`](crate::Switch) and for a [`Log`](crate::Log).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request<'a> {
    /// Opens a session, which only the [`Gate`](crate::Gate) cares about.
    /// Answered by [`Reply::Hello`](crate::Reply::Hello). The same in every protocol version.
    Hello {
        /// A number that the computer picks anew for each connection.
        session: u32,
    },
    /// Sets one parameter, the effect, the palette, the text or any mix of them, atomically.
    /// The new look is [`Changes::apply_to`] the engine's look. Stops the playlist.
    Edit {
        /// What to change.
        #[serde(borrow)]
        changes: Changes<'a>,
        /// `Engine::fade_to` if set, else `Engine::set_look`.
        fade: bool,
    },
    /// Applies a whole look, [`Changes::to_look`], atomically. Stops the playlist.
    SetLook {
        /// The look.
        #[serde(borrow)]
        look: Changes<'a>,
        /// `Engine::fade_to` if set, else `Engine::set_look`.
        fade: bool,
    },
    /// Answered by [`Reply::Settings`](crate::Reply::Settings).
    ReadSettings,
    /// Reconfigures the panel, without saving. The engine and the tick are untouched. If the clock
    /// changes, or nothing does, the panel is started afresh, which delays the answer by 0.3 s.
    /// Refused as [`Refusal::OutOfRange`] unless [`DriverSettings::validate`] passes.
    SetDriver(DriverSettings),
    /// Draws the test card in place of the fire, or the fire again. Ticks and `advance` go on
    /// beneath it; checksums and snapshots are of the card. Never saved.
    TestCard(bool),
    /// Writes these parts to flash and reads them back; the other parts keep what was saved.
    /// Answered once that is done, or refused as [`Refusal::Storage`].
    Save(Parts),
    /// Erases all that was saved and returns to the defaults: `Engine::set_look` of
    /// `Look::fireplace()`, then the default driver settings and setup (and so
    /// `Engine::set_orientation`), an empty playlist, no test card, capped.
    /// The session and the tick go on. May be refused as [`Refusal::Storage`].
    FactoryReset,
    /// `Engine::restart` with the engine's look, and forgets all checksums. A playlist plays
    /// on, its entry keeping the ticks it had left.
    Restart {
        /// The seed.
        seed: u32,
        /// The number of the next frame, and so the tick in the answer's stamp.
        tick: u32,
    },
    /// Answered by [`Reply::Status`](crate::Reply::Status).
    Status,
    /// Answered by [`Reply::Checksums`](crate::Reply::Checksums).
    Checksums {
        /// The first tick wanted.
        from: u32,
        /// The most wanted; the board caps it at [`MAX_CHECKSUMS`](crate::MAX_CHECKSUMS).
        limit: u8,
    },
    /// Answered by [`Reply::Row`](crate::Reply::Row), drawn now, or refused as
    /// [`Refusal::OutOfRange`]. No tick passes from then until a request of another kind is
    /// carried out or [`SNAPSHOT_HOLD_MS`](crate::SNAPSHOT_HOLD_MS) go by without a
    /// `Snapshot`, so all rows are of one frame. The held ticks are not made up for.
    Snapshot {
        /// 0 to 79.
        row: u8,
    },
    /// Draws frames, a tick each, as fast as the board can, or at 60 a second again.
    /// Never saved.
    Uncap(bool),
    /// Answered by [`Reply::Entry`](crate::Reply::Entry), or refused as
    /// [`Refusal::NoSuchEntry`].
    ReadEntry {
        /// The place in the playlist, from 0.
        index: u8,
    },
    /// Replaces an entry, or appends one if `index` is the playlist's length. The engine and
    /// the time left of a playing entry are untouched. Refused as by [`Entry::validate`] and
    /// [`Changes::to_look`], or as [`Refusal::NoSuchEntry`] or [`Refusal::PlaylistFull`].
    /// The look is checked before the index, so index 255 tests a look and changes nothing.
    PutEntry {
        /// The place in the playlist.
        index: u8,
        /// What to put there.
        #[serde(borrow)]
        entry: Entry<'a>,
    },
    /// Removes an entry and closes the gap. Removing the playing entry stops the playlist;
    /// any other playing entry plays on at its new place. The engine is untouched.
    RemoveEntry {
        /// The place in the playlist.
        index: u8,
    },
    /// Takes an entry out and inserts it so that its place is `to`. The playing entry plays
    /// on at its new place. The engine is untouched.
    MoveEntry {
        /// Its place now.
        from: u8,
        /// Its place afterwards.
        to: u8,
    },
    /// `Engine::fade_to` this entry's look, and cycles on from there. This first step is
    /// not a [`Switch`](crate::Switch).
    Play {
        /// The place in the playlist.
        index: u8,
    },
    /// Stops the playlist, if it plays. The look stays.
    Stop,
}

impl Request<'_> {
    /// Whether carrying it out twice is as good as once.
    pub(crate) const fn only_reads(&self) -> bool {
        matches!(
            self,
            Self::Hello { .. }
                | Self::ReadSettings
                | Self::Status
                | Self::Checksums { .. }
                | Self::Snapshot { .. }
                | Self::ReadEntry { .. }
        )
    }
}

/// A choice among the three things that are saved apart from each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parts {
    /// What the board shows at power-on. While the playlist plays, that is "play the saved
    /// playlist from its start" (the look saved earlier stays, for when that is empty);
    /// otherwise it is the engine's look.
    pub look: bool,
    /// The calibration: the driver settings and the [`Setup`](crate::Setup).
    pub driver: bool,
    /// The playlist's entries. Saving none makes the board start with the saved look.
    pub playlist: bool,
}

impl Parts {
    /// No part.
    pub const NONE: Self = Self {
        look: false,
        driver: false,
        playlist: false,
    };
    /// Every part.
    pub const ALL: Self = Self {
        look: true,
        driver: true,
        playlist: true,
    };

    /// Whether any part is chosen.
    pub const fn any(self) -> bool {
        self.look || self.driver || self.playlist
    }
}

/// One named look of the playlist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry<'a> {
    /// UTF-8, which the board only stores.
    pub name: &'a [u8],
    /// How long it shows, counted in ticks from the start of its fade.
    pub seconds: u16,
    /// The whole look.
    #[serde(borrow)]
    pub look: Changes<'a>,
}

impl Entry<'_> {
    /// The longest name, in bytes.
    pub const MAX_NAME: usize = 24;

    /// Checks that the name has 1 to [`Self::MAX_NAME`] bytes and the duration is not zero.
    pub const fn validate(&self) -> Result<(), Refusal> {
        if self.name.is_empty() || self.name.len() > Self::MAX_NAME || self.seconds == 0 {
            Err(Refusal::OutOfRange)
        } else {
            Ok(())
        }
    }
}
