//! A connection that asks the board and waits for its answer.

mod exchange;

use std::time::Duration;

use brazier_core::{HEIGHT, Look, WIDTH};
use brazier_protocol::{
    BUILD_VERSION, ChangeBuffer, Changes, DriverSettings, Entry, Identity, MAX_CHECKSUMS, Refusal,
    Reply, Request, Stamp, Status,
};

use crate::mirror::Mirror;
use crate::{Error, Lockstep, Ports, SystemPorts, Wire};
use exchange::Exchange;

/// The pause between two requests for checksums in [`Client::verify`]: three frames.
const VERIFY_INTERVAL: Duration = Duration::from_millis(50);
/// A board that answers this many of them without drawing a frame has stopped.
const VERIFY_STALL: u32 = 100;

/// What is in force on a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The look, or the one that is being faded to.
    pub look: Look,
    /// The calibration.
    pub driver: DriverSettings,
    /// Whether the test card shows.
    pub test_card: bool,
}

/// One named look of a board's playlist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlaylistEntry {
    /// What lists call it.
    pub name: String,
    /// How long it shows, at least 1.
    pub seconds: u16,
    /// The look.
    pub look: Look,
}

impl PlaylistEntry {
    /// As much of `name` as a board stores.
    pub fn fit_name(name: &str) -> &str {
        &name[..name.floor_char_boundary(Entry::MAX_NAME)]
    }

    pub(crate) fn encode<'a>(&'a self, buffer: &'a mut ChangeBuffer) -> Result<Entry<'a>, Error> {
        if self.name.is_empty() || self.name.len() > Entry::MAX_NAME {
            return Err(Error::BadName(self.name.clone()));
        }
        Ok(Entry {
            name: self.name.as_bytes(),
            seconds: self.seconds,
            look: Changes::whole(&self.look, buffer),
        })
    }
}

/// The result of [`Client::verify`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every frame's checksum agreed.
    Same,
    /// This is the first frame that did not.
    Differs {
        /// Its tick, from 0.
        tick: u32,
        /// The board's checksum.
        board: u32,
        /// This computer's.
        desktop: u32,
    },
}

/// A board that has said hello.
pub struct Client {
    exchange: Exchange,
    identity: Identity,
    stamp: Stamp,
}

impl Client {
    /// Opens a port of this computer and greets the board, allowing it time to restart.
    pub fn open(path: &str) -> Result<Self, Error> {
        Self::over(SystemPorts.open(path)?, path)
    }

    /// Greets the board at the end of any wire; messages call that `name`.
    pub fn over(wire: Box<dyn Wire>, name: &str) -> Result<Self, Error> {
        let mut client = Self {
            exchange: Exchange::new(wire, name),
            identity: Identity::OURS,
            stamp: Stamp::default(),
        };
        client.greet()?;
        Ok(client)
    }

    pub(crate) fn greet(&mut self) -> Result<(), Error> {
        let session = self.exchange.wire.new_session();
        self.exchange.seq = session as u16;
        let Reply::Hello(identity) = self.ask(&Request::Hello { session })? else {
            return Err(Error::OtherFirmware(self.port().to_owned()));
        };
        self.identity = identity;
        Ok(())
    }

    /// The port's path.
    pub fn port(&self) -> &str {
        &self.exchange.port
    }

    /// What the board runs.
    pub fn identity(&self) -> Identity {
        self.identity
    }

    /// Whether the board's effects come from other sources than this program's:
    /// see [`OTHER_BUILD`](crate::OTHER_BUILD).
    pub fn is_other_build(&self) -> bool {
        self.identity.build != BUILD_VERSION
    }

    /// The stamp of the latest answer.
    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// How long the latest answer took.
    pub fn round_trip(&self) -> Duration {
        self.exchange.round_trip
    }

    pub(crate) fn now(&self) -> Duration {
        self.exchange.wire.now()
    }

    fn ask(&mut self, request: &Request<'_>) -> Result<Reply<'_>, Error> {
        let response = self.exchange.ask(request)?;
        self.stamp = response.stamp;
        match response.reply {
            Reply::Refused(Refusal::NoSession) => Err(Error::Reset),
            Reply::Refused(refusal) => Err(Error::Refused(refusal)),
            reply => Ok(reply),
        }
    }

    /// Makes any request that changes something, and tells the tick at which it took effect.
    pub fn change(&mut self, request: &Request<'_>) -> Result<u32, Error> {
        match self.ask(request)? {
            Reply::Done => Ok(self.stamp.tick),
            _ => Err(Error::Unexpected),
        }
    }

    /// Applies a whole look, with a fade or at once, and tells the tick at which it took effect.
    pub fn set_look(&mut self, look: &Look, fade: bool) -> Result<u32, Error> {
        let mut buffer = ChangeBuffer::new();
        let look = Changes::whole(look, &mut buffer);
        self.change(&Request::SetLook { look, fade })
    }

    /// The settings in force.
    pub fn settings(&mut self) -> Result<Settings, Error> {
        match self.ask(&Request::ReadSettings)? {
            Reply::Settings {
                look,
                driver,
                test_card,
            } => Ok(Settings {
                look: look.to_look_leniently(),
                driver,
                test_card,
            }),
            _ => Err(Error::Unexpected),
        }
    }

    /// How the board is doing.
    pub fn status(&mut self) -> Result<Status, Error> {
        match self.ask(&Request::Status)? {
            Reply::Status(status) => Ok(status),
            _ => Err(Error::Unexpected),
        }
    }

    /// The playlist's entries.
    pub fn playlist(&mut self) -> Result<Vec<PlaylistEntry>, Error> {
        (0..self.status()?.playlist_len)
            .map(|index| match self.ask(&Request::ReadEntry { index })? {
                Reply::Entry(entry) => Ok(PlaylistEntry {
                    name: String::from_utf8_lossy(entry.name).into_owned(),
                    seconds: entry.seconds,
                    look: entry.look.to_look_leniently(),
                }),
                _ => Err(Error::Unexpected),
            })
            .collect()
    }

    /// Replaces a playlist entry, or appends one if `index` is the playlist's length.
    pub fn put_entry(&mut self, index: u8, entry: &PlaylistEntry) -> Result<(), Error> {
        let mut buffer = ChangeBuffer::new();
        let entry = entry.encode(&mut buffer)?;
        self.change(&Request::PutEntry { index, entry }).map(drop)
    }

    /// Up to `limit` consecutive checksums, and the tick of the first.
    pub(crate) fn checksums(&mut self, from: u32, limit: u8) -> Result<(u32, Vec<u32>), Error> {
        match self.ask(&Request::Checksums { from, limit })? {
            Reply::Checksums { first, sums } => {
                let sums = sums.as_chunks().0.iter().copied().map(u32::from_le_bytes);
                Ok((first, sums.collect()))
            }
            _ => Err(Error::Unexpected),
        }
    }

    /// The tick and the RGB565 pixels of the board's latest frame. The fire stands still for the
    /// three seconds that this takes; `progress` is called after each row.
    pub fn snapshot(&mut self, mut progress: impl FnMut()) -> Result<(u32, Vec<u16>), Error> {
        let mut pixels = Vec::with_capacity(WIDTH * HEIGHT);
        let mut held_at = None;
        for row in 0..HEIGHT as u8 {
            match self.ask(&Request::Snapshot { row })? {
                Reply::Row(bytes) if bytes.len() == WIDTH * 2 => {
                    pixels.extend(bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes));
                }
                _ => return Err(Error::Unexpected),
            }
            if *held_at.get_or_insert(self.stamp.tick) != self.stamp.tick {
                return Err(Error::FellBehind);
            }
            progress();
        }
        let tick = self.stamp.tick.wrapping_sub(1);
        // Any other request lets the fire go on.
        self.status()?;
        Ok((tick, pixels))
    }

    /// Starts `look` from `seed` on the board and here, and compares the checksums of the first
    /// `frames` frames. `progress` is told how many have agreed so far.
    pub fn verify(
        &mut self,
        look: &Look,
        seed: u32,
        frames: u32,
        mut progress: impl FnMut(u32),
    ) -> Result<Verdict, Error> {
        self.change(&Request::TestCard(false))?;
        self.set_look(look, false)?;
        self.change(&Request::Restart { seed, tick: 0 })?;
        let mut mirror = Mirror::new(look, seed, 0, false);
        let mut stalls = 0;
        while mirror.unchecked() < frames {
            let from = mirror.unchecked();
            let limit = (frames - from).min(MAX_CHECKSUMS as u32) as u8;
            let (first, sums) = self.checksums(from, limit)?;
            if first != from {
                return Err(Error::FellBehind);
            }
            stalls = if sums.is_empty() { stalls + 1 } else { 0 };
            if stalls == VERIFY_STALL || sums.len() > limit.into() {
                return Err(Error::Unexpected);
            }
            mirror.run_to(from + sums.len() as u32, drop)?;
            mirror.compare(first, &sums);
            if let Lockstep::Mismatch {
                tick,
                board,
                desktop,
            } = mirror.lockstep()
            {
                return Ok(Verdict::Differs {
                    tick,
                    board,
                    desktop,
                });
            }
            progress(mirror.unchecked());
            if sums.len() < limit.into() {
                self.exchange.pause(VERIFY_INTERVAL)?;
            }
        }
        Ok(Verdict::Same)
    }
}
