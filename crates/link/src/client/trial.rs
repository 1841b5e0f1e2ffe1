//! Changes that are only being tried. No save takes them in, even if this program is killed.
//!
//! A board undoes an unfinished trial at the next hello. Firmware without an id cannot, so there a
//! trial leaves a mark that any later program sees and that a reset clears: it restarts the fire
//! at a tick that the board would otherwise reach only after a year and a half.

use brazier_protocol::{LaterRequest, Request, Setup};

use super::{Conversation, EveningMark};
use crate::{Error, Settings};

/// How many ticks a mark lasts: seven weeks.
const MARK_LIFE: u32 = 0x1000_0000;
/// The seed that a board starts with.
const SEED: u32 = 1;

/// What a board without an id may have from a trial. The value is the tick that marks it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Tried {
    LookAndCalibration = 0xB000_0000,
    /// A person has since approved a calibration, which says nothing of the look.
    Look = 0xC000_0000,
}

/// Whose trial the board is in.
#[derive(Clone, Copy, Default)]
pub(super) struct Trials {
    ours: bool,
    /// That of a program which went away, on a board that could not undo it.
    abandoned: Option<Tried>,
}

/// What a trial can change.
pub(super) struct BeforeTrial {
    settings: Settings,
    setup: Option<Setup>,
    playing: Option<u8>,
    evening: Option<EveningMark>,
}

impl Conversation {
    pub(super) fn look_for_abandoned_trial(&mut self) {
        let is_marked = |tried: &Tried| self.stamp().tick.wrapping_sub(*tried as u32) < MARK_LIFE;
        let mut marks = [Tried::LookAndCalibration, Tried::Look].into_iter();
        let abandoned = match marks.find(is_marked).filter(|_| self.id().is_none()) {
            // The mark is our own, from before this hello.
            Some(_) if self.trials.ours => self.trials.abandoned,
            found => found,
        };
        self.trials = Trials {
            ours: false,
            abandoned,
        };
    }

    /// The request to make in place of `request`: no save during a trial, and no loss of its mark.
    pub(super) fn heed_trials<'a>(&self, request: Request<'a>) -> Result<Request<'a>, Error> {
        let ours = self.trials.ours.then_some(Tried::LookAndCalibration);
        let Some(tried) = ours.or(self.trials.abandoned) else {
            return Ok(request);
        };
        match request {
            Request::Save(parts) if parts.look || parts.driver && tried != Tried::Look => {
                Err(Error::UnfinishedTrial)
            }
            Request::Restart { seed, .. } if self.id().is_none() => {
                let tick = tried as u32;
                Ok(Request::Restart { seed, tick })
            }
            _ => Ok(request),
        }
    }

    /// On a board without an id, this restarts the fire.
    pub(crate) async fn begin_trial(&mut self) -> Result<(), Error> {
        self.trials.ours = true;
        self.announce_trial().await
    }

    /// Lets what is in force stand. If it `is_approved`, so does an earlier trial's calibration.
    pub(crate) async fn end_trial(&mut self, is_approved: bool) -> Result<(), Error> {
        if is_approved && self.has_abandoned_trial() {
            self.trials.abandoned = self.status().await?.unsaved.look.then_some(Tried::Look);
        }
        self.trials.ours = false;
        self.announce_trial().await
    }

    pub(super) fn has_abandoned_trial(&self) -> bool {
        self.trials.abandoned.is_some()
    }

    pub(crate) fn has_abandoned_calibration(&self) -> bool {
        self.trials.abandoned == Some(Tried::LookAndCalibration)
    }

    async fn announce_trial(&mut self) -> Result<(), Error> {
        let trial = LaterRequest::Trial(self.trials.ours);
        if !self.change_later(trial).await? {
            let (seed, tick) = (SEED, 0);
            self.change(&Request::Restart { seed, tick }).await?;
        }
        Ok(())
    }

    pub(super) async fn read_before_trial(&mut self) -> Result<BeforeTrial, Error> {
        Ok(BeforeTrial {
            evening: self.mark_evening().await?,
            setup: self.setup().await?.map(|(setup, _)| setup),
            playing: self.status().await?.playing,
            settings: self.settings().await?,
        })
    }

    pub(super) async fn put_back(&mut self, before: &BeforeTrial) -> Result<(), Error> {
        let now = self.read_before_trial().await?;
        let Settings {
            look,
            driver,
            test_card,
        } = before.settings;
        if let Some(setup) = before.setup.filter(|_| before.setup != now.setup) {
            self.set_setup(setup).await?;
        }
        self.resume_evening(before.evening).await?;
        if driver != self.settings().await?.driver {
            self.change(&Request::SetDriver(driver)).await?;
        }
        if test_card != now.settings.test_card {
            self.change(&Request::TestCard(test_card)).await?;
        }
        match (before.playing, now.playing) {
            (Some(index), None) => self.change(&Request::Play { index }).await.map(drop),
            (None, playing) if playing.is_some() || look != now.settings.look => {
                self.set_look(&look, false).await.map(drop)
            }
            _ => Ok(()),
        }
    }
}
