//! A connection that asks the board and waits for its answer.

mod conversation;
mod exchange;
mod later;
mod looks;
mod proof;
mod settings;
mod trial;

use std::fmt;
use std::time::Duration;

use brazier_core::Look;
use brazier_protocol::{
    AtPowerOn, BoardId, BoardSetting, Identity, Parts, Request, Setup, Stamp, Status,
};

pub(crate) use self::conversation::Conversation;
pub(crate) use self::later::EveningMark;
pub use self::proof::Verdict;
pub use self::settings::{PlaylistEntry, PowerOn, Settings};
use self::trial::BeforeTrial;
use crate::task::block_on;
use crate::wire::Line;
use crate::{Error, Wire};

/// A board that has said hello.
///
/// ```no_run
/// use brazier_core::Preset;
/// use brazier_link::{Client, Port, SystemPorts};
/// use brazier_protocol::Parts;
///
/// let mut client = Client::open(&Port::Auto.resolve(&SystemPorts)?)?;
/// client.set_look(&Preset::from_name("hearth").unwrap().look(), true)?;
/// client.save(Parts { look: true, ..Parts::NONE })?;
/// # Ok::<(), brazier_link::Error>(())
/// ```
pub struct Client(pub(crate) Conversation);

impl Client {
    /// Opens a port of this computer and greets the board, allowing it time to restart.
    #[cfg(feature = "system")]
    pub fn open(path: &str) -> Result<Self, Error> {
        use crate::{Ports, SystemPorts};
        Self::over(SystemPorts.open(path)?, path)
    }

    /// Greets the board at the end of any wire; messages call that `name`.
    pub fn over(wire: Box<dyn Wire>, name: &str) -> Result<Self, Error> {
        block_on(Conversation::open(Line::new(wire, name))).map(Self)
    }

    /// The port's path.
    pub fn port(&self) -> &str {
        self.0.port()
    }

    /// What the board runs.
    pub fn identity(&self) -> Identity {
        self.0.identity()
    }

    /// Which board it is, unless its firmware is too old to tell.
    pub fn id(&self) -> Option<BoardId> {
        self.0.id()
    }

    /// Whether the board's effects come from other sources than this program's:
    /// see [`OTHER_BUILD`](crate::OTHER_BUILD).
    pub fn is_other_build(&self) -> bool {
        self.0.is_other_build()
    }

    /// The stamp of the latest answer.
    pub fn stamp(&self) -> Stamp {
        self.0.stamp()
    }

    /// How long the latest answer took.
    pub fn round_trip(&self) -> Duration {
        self.0.round_trip()
    }

    /// Makes any request that changes something, and tells the tick at which it took effect.
    pub fn change(&mut self, request: &Request<'_>) -> Result<u32, Error> {
        block_on(self.0.change(request))
    }

    /// Writes these parts to the board's flash, as they are in force.
    pub fn save(&mut self, parts: Parts) -> Result<(), Error> {
        self.change(&Request::Save(parts)).map(drop)
    }

    /// From now on, changes to the look and the calibration are only tried. No save takes them in
    /// unless [`Self::end_trial`] keeps them, even if this program is killed.
    pub fn begin_trial(&mut self) -> Result<(), Error> {
        if self.0.before_trial.is_none() {
            self.0.before_trial = Some(block_on(self.0.read_before_trial())?);
        }
        block_on(self.0.begin_trial())
    }

    /// Keeps what was tried, unsaved, or gives the board back what it had before.
    pub fn end_trial(&mut self, keep: bool) -> Result<(), Error> {
        let before: Option<BeforeTrial> = self.0.before_trial.take();
        if let Some(before) = before.filter(|_| !keep) {
            block_on(self.0.put_back(&before))?;
        }
        block_on(self.0.end_trial(keep))
    }

    /// Whether the board still has what another program was trying, as only firmware without an
    /// id can. Until it is reset, saves then fail with [`Error::UnfinishedTrial`].
    pub fn has_abandoned_trial(&self) -> bool {
        self.0.has_abandoned_trial()
    }

    /// Applies a whole look, with a fade or at once, and tells the tick at which it took effect.
    /// An older board is sent the part that it knows, unless that would be another picture:
    /// see [`Error::NeedsNewerFirmware`].
    pub fn set_look(&mut self, look: &Look, fade: bool) -> Result<u32, Error> {
        block_on(self.0.set_look(look, fade))
    }

    /// As [`Self::set_look`], but sends only what turns `base` into `look`. All else stays, even
    /// the parameters of a board that is newer than this program.
    pub fn edit_look(&mut self, base: &Look, look: &Look, fade: bool) -> Result<u32, Error> {
        block_on(self.0.edit_look(base, look, fade))
    }

    /// The settings in force.
    pub fn settings(&mut self) -> Result<Settings, Error> {
        block_on(self.0.settings())
    }

    /// How the board is doing.
    pub fn status(&mut self) -> Result<Status, Error> {
        block_on(self.0.status())
    }

    /// The playlist's entries.
    pub fn playlist(&mut self) -> Result<Vec<PlaylistEntry>, Error> {
        block_on(self.0.playlist())
    }

    /// Replaces a playlist entry, or appends one if `index` is the playlist's length.
    pub fn put_entry(&mut self, index: u8, entry: &PlaylistEntry) -> Result<(), Error> {
        block_on(self.0.put_entry(index, entry))
    }

    /// What the board would start with, unless its firmware is too old to tell.
    pub fn power_on(&mut self) -> Result<Option<PowerOn>, Error> {
        block_on(self.0.power_on())
    }

    /// Saves whether the board starts with its saved look or its saved playlist, and nothing else.
    pub fn save_power_on(&mut self, shows: AtPowerOn) -> Result<(), Error> {
        block_on(self.0.save_power_on(shows))
    }

    /// The mounting and wiring in force, unless the firmware is too old to have any.
    pub fn setup(&mut self) -> Result<Option<Setup>, Error> {
        Ok(block_on(self.0.setup())?.map(|(setup, _)| setup))
    }

    /// The board settings that its firmware has.
    pub fn known_settings(&mut self) -> Result<Vec<BoardSetting>, Error> {
        block_on(self.0.known_settings())
    }

    /// Changes the setup, without saving. A setting that the firmware is too old for must have its
    /// default: see [`Error::NeedsNewerFirmware`].
    pub fn set_setup(&mut self, setup: Setup) -> Result<(), Error> {
        block_on(self.0.set_setup(setup))
    }

    /// Whether the panel sleeps, as the fire is out or the button was held.
    pub fn is_asleep(&mut self) -> Result<bool, Error> {
        Ok(block_on(self.0.setup())?.is_some_and(|(_, asleep)| asleep))
    }

    /// The ticks since the fire was lit, as [`Engine::evening`](brazier_core::Engine::evening)
    /// counts them, unless the firmware is too old to burn down.
    pub fn evening(&mut self) -> Result<Option<u32>, Error> {
        Ok(block_on(self.0.evening())?.map(|(ticks, _)| ticks))
    }

    /// Jumps to so many ticks after lighting.
    pub fn set_evening(&mut self, ticks: u32) -> Result<(), Error> {
        block_on(self.0.set_evening(ticks))
    }

    /// Puts a log on, which starts the evening again. It also turns the power on and wakes the panel.
    pub fn put_log_on(&mut self) -> Result<(), Error> {
        block_on(self.0.put_log_on())
    }

    /// Puts a log on only if the board is dark, whatever the reason.
    pub fn light(&mut self) -> Result<(), Error> {
        block_on(self.0.light()).map(drop)
    }

    /// Up to `limit` checksums from tick `from` on, or from the oldest kept, and the first's tick.
    /// A dropped frame's is [`UNDRAWN`](brazier_protocol::UNDRAWN).
    pub fn checksums(&mut self, from: u32, limit: u8) -> Result<(u32, Vec<u32>), Error> {
        block_on(self.0.checksums(from, limit))
    }

    /// The tick and the RGB565 pixels of the board's latest frame. They are in reading order, and
    /// as many as [`Setup::frame_size`] has. The fire stands still meanwhile, which is three seconds
    /// for the default panel; `progress` is called after each answer, of up to 160 pixels.
    pub fn snapshot(&mut self, progress: impl FnMut()) -> Result<(u32, Vec<u16>), Error> {
        block_on(self.0.snapshot(progress))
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
        self.verify_while(look, seed, frames, |agreed| {
            progress(agreed);
            true
        })
    }

    /// As [`Self::verify`], but compares no more frames once `goes_on` gives false.
    pub fn verify_while(
        &mut self,
        look: &Look,
        seed: u32,
        frames: u32,
        goes_on: impl FnMut(u32) -> bool,
    ) -> Result<Verdict, Error> {
        block_on(self.0.verify(look, seed, frames, goes_on))
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("port", &self.port())
            .field("identity", &self.identity())
            .finish_non_exhaustive()
    }
}
