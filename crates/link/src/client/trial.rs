//! Changes that are only being tried. No save takes them in, even if this program is killed.
//!
//! A board undoes an unfinished trial at the next hello. Firmware without an id cannot, so there a
//! trial leaves a mark that any later program sees and that a reset clears: it restarts the fire
//! at a tick that the board would otherwise reach only after a year and a half.

use std::ops::Range;

use brazier_protocol::{ExtendedRequest, Request, Setup};

use super::Conversation;
use crate::{Error, Settings};

/// They last for seven weeks.
const MARKED_TICKS: Range<u32> = 0xB000_0000..0xC000_0000;
/// The seed that a board starts with.
const SEED: u32 = 1;

/// Whose trial the board is in.
#[derive(Clone, Copy, Default)]
pub(super) struct Trials {
    ours: bool,
    /// That of a program which went away, on a board that could not undo it.
    abandoned: bool,
}

/// What a trial can change.
pub(super) struct BeforeTrial {
    settings: Settings,
    setup: Option<Setup>,
    playing: Option<u8>,
}

impl Conversation {
    pub(super) fn look_for_abandoned_trial(&mut self) {
        self.trials = Trials {
            ours: false,
            abandoned: self.id().is_none() && MARKED_TICKS.contains(&self.stamp().tick),
        };
    }

    /// The request to make in place of `request`: no save during a trial, and no loss of its mark.
    pub(super) fn heed_trials<'a>(&self, request: Request<'a>) -> Result<Request<'a>, Error> {
        if !self.trials.ours && !self.trials.abandoned {
            return Ok(request);
        }
        match request {
            Request::Save(parts) if parts.look || parts.driver => Err(Error::UnfinishedTrial),
            Request::Restart { seed, .. } if self.id().is_none() => {
                let tick = MARKED_TICKS.start;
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

    /// Lets what is in force stand. If it `is_approved`, so does what an earlier trial left.
    pub(crate) async fn end_trial(&mut self, is_approved: bool) -> Result<(), Error> {
        self.trials = Trials {
            ours: false,
            abandoned: self.trials.abandoned && !is_approved,
        };
        self.announce_trial().await
    }

    pub(super) fn has_abandoned_trial(&self) -> bool {
        self.trials.abandoned
    }

    async fn announce_trial(&mut self) -> Result<(), Error> {
        let trial = ExtendedRequest::Trial(self.trials.ours);
        if !self.change_extended(trial).await? {
            let (seed, tick) = (SEED, 0);
            self.change(&Request::Restart { seed, tick }).await?;
        }
        Ok(())
    }

    pub(super) async fn read_before_trial(&mut self) -> Result<BeforeTrial, Error> {
        Ok(BeforeTrial {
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
