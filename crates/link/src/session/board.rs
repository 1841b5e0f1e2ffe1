//! A connected board: each order goes to it and to the desktop's copy of it, at the same tick.

use std::sync::Arc;
use std::time::Duration;

use brazier_core::Look;
use brazier_protocol::{
    BoardSetting, Calibration, ChangeBuffer, Changes, Log, Parts, Request, Status, Switch,
};

use super::shared::{Order, Shared};
use super::{Contents, Notice, Options};
use crate::client::Conversation;
use crate::mirror::Mirror;
use crate::{Error, Lockstep, PowerOn};

/// The most checksums asked for at once. Their answer holds up the next change for 7 ms.
const CHECKSUMS_AT_ONCE: u8 = 16;

pub(super) struct ConnectedBoard {
    pub(super) conversation: Conversation,
    pub(super) held: Contents,
    /// Its `playing` may be older than that of `held`.
    pub(super) status: Status,
    /// Whether its firmware has a setup, and which of the settings in that.
    has_setup: bool,
    known_settings: Arc<[BoardSetting]>,
    shared: Arc<Shared>,
    mirror: Option<Mirror>,
    /// The playlist's latest step that is followed.
    switch: Option<Switch>,
    /// The button's latest log that is followed.
    log: Option<Log>,
    evening: Option<u32>,
    round_trip: Duration,
    power_on: Option<PowerOn>,
    asleep: bool,
}

impl ConnectedBoard {
    pub(super) async fn read(
        mut conversation: Conversation,
        shared: Arc<Shared>,
    ) -> Result<Self, Error> {
        let (setup, asleep) = conversation.setup().await?.unzip();
        // A later one may have turned the power on since.
        let log = conversation.log();
        let evening = conversation.evening().await?.map(|(ticks, _)| ticks);
        let known_settings = conversation.known_settings().await?.into();
        let power_on = conversation.power_on().await?;
        let playlist = conversation.playlist().await?.into();
        let status = conversation.status().await?;
        // Last, so that its stamp says which step of the playlist the look belongs to.
        let settings = conversation.settings().await?;
        let mut held = Contents {
            look: settings.look,
            playing: status.playing,
            playlist,
            driver: settings.driver,
            setup: setup.unwrap_or_default(),
            test_card: settings.test_card,
            is_trial: false,
            parts: Parts::ALL,
        };
        held.set_calibration(held.calibration().with_driver(held.driver));
        Ok(Self {
            held,
            status,
            has_setup: setup.is_some(),
            known_settings,
            shared,
            mirror: None,
            power_on,
            asleep: asleep.unwrap_or(false),
            switch: conversation.stamp().switch,
            log,
            evening,
            round_trip: conversation.round_trip(),
            conversation,
        })
    }

    /// Copies what is in force to where the caller reads it.
    pub(super) fn publish(&self) {
        let state = &mut self.shared.lock().state;
        state.port = Some(self.conversation.port().to_owned());
        state.other_build = self.conversation.is_other_build();
        state.id = self.conversation.id();
        state.held = Some(self.held.clone());
        state.known_settings = Arc::clone(&self.known_settings);
        state.status = Some(Status {
            playing: self.held.playing,
            ..self.status
        });
        state.round_trip = self.round_trip;
        state.lockstep = self
            .mirror
            .as_ref()
            .map_or(Lockstep::Unknown, Mirror::lockstep);
        state.driver = Some(self.held.driver);
        state.setup = self.has_setup.then_some(self.held.setup);
        state.has_abandoned_calibration = self.conversation.has_abandoned_calibration();
        state.asleep = self.asleep;
        state.evening =
            (self.evening).map(|read| self.mirror.as_ref().map_or(read, Mirror::evening));
        state.power_on = self.power_on;
        state.test_card = self.held.test_card;
        state.playlist = Arc::clone(&self.held.playlist);
    }

    /// Follows all that the board did before the latest answer.
    fn follow(&mut self) -> Result<(), Error> {
        let stamp = self.conversation.stamp();
        self.round_trip = (self.round_trip * 7 + self.conversation.round_trip()) / 8;
        if let Some(log) = self.conversation.log()
            && self.log != Some(log)
        {
            self.note_log();
            let last = self.log.replace(log);
            if let Some(mirror) = &mut self.mirror {
                mirror.expect_log(last, log)?;
            }
        }
        if let Some(switch) = stamp.switch
            && stamp.switch != self.switch
        {
            let expected = self.switch.map_or(0, |last| last.count).wrapping_add(1);
            let entry = self.held.playlist.get(usize::from(switch.index));
            let look = match entry {
                // Only a mirror needs the steps in between.
                Some(entry) if switch.count == expected || self.mirror.is_none() => entry.look,
                _ => return Err(Error::FellBehind),
            };
            self.switch = stamp.switch;
            self.run_to(switch.tick)?;
            self.show_entry(switch.index, &look);
        }
        self.run_to(stamp.tick)
    }

    fn run_to(&mut self, tick: u32) -> Result<(), Error> {
        match &mut self.mirror {
            Some(mirror) => mirror.run_to(tick, |drawn| self.shared.lock().show(drawn)),
            None => Ok(()),
        }
    }

    fn note_log(&mut self) {
        (self.held.setup.power, self.asleep, self.evening) = (true, false, Some(0));
    }

    /// Follows the answer to a log that was asked for.
    fn follow_own_log(&mut self) -> Result<(), Error> {
        self.follow()?;
        self.note_log();
        self.mirror.iter_mut().for_each(Mirror::put_log_on);
        Ok(())
    }

    fn note_look(&mut self, look: &Look, fade: bool) {
        self.held.look = *look;
        if let Some(mirror) = &mut self.mirror {
            mirror.set_look(look, fade);
        }
    }

    fn show_entry(&mut self, index: u8, look: &Look) {
        self.note_look(look, true);
        self.held.playing = Some(index);
        self.shared.lock().offer_look(look);
    }

    async fn change(&mut self, request: &Request<'_>) -> Result<(), Error> {
        self.conversation.change(request).await?;
        self.follow()
    }

    pub(super) async fn read_status(&mut self) -> Result<(), Error> {
        let status = self.conversation.status().await?;
        self.follow()?;
        (self.status, self.held.playing) = (status, status.playing);
        Ok(())
    }

    pub(super) async fn read_sleep(&mut self) -> Result<(), Error> {
        self.asleep = matches!(self.conversation.setup().await?, Some((_, true)));
        self.follow()?;
        if self.mirror.is_none() {
            self.evening = self.conversation.evening().await?.map(|(ticks, _)| ticks);
        }
        self.follow()
    }

    pub(super) async fn compare_checksums(&mut self) -> Result<(), Error> {
        let Some(from) = self.mirror.as_ref().map(Mirror::unchecked) else {
            return Ok(());
        };
        // Another build may rightly draw other pixels. Its stamp still keeps the mirror's pace.
        let limit = if self.conversation.is_other_build() {
            0
        } else {
            CHECKSUMS_AT_ONCE
        };
        let (first, sums) = self.conversation.checksums(from, limit).await?;
        self.follow()?;
        if let Some(mirror) = &mut self.mirror {
            mirror.compare(first, &sums);
        }
        Ok(())
    }

    /// Lights a new fire on both sides, so that their frames can be compared from here on.
    pub(super) async fn restart(&mut self, options: &Options) -> Result<(), Error> {
        let (seed, tick) = (options.seed, options.first_tick);
        self.mirror = None;
        // A trial on old firmware starts from a tick of its own.
        let tick = self
            .conversation
            .change(&Request::Restart { seed, tick })
            .await?;
        self.follow()?;
        if options.lockstep {
            let evening = self
                .conversation
                .evening()
                .await?
                .map_or(0, |(_, at_restart)| at_restart);
            let mut mirror = Mirror::new(&self.held.look, &self.held.setup, evening, seed, tick);
            mirror.set_test_card(self.held.test_card);
            self.mirror = Some(mirror);
        }
        Ok(())
    }

    async fn send_look(&mut self, look: &Look, fade: bool) -> Result<(), Error> {
        let (base, switch) = (self.held.look, self.switch);
        // While the playlist plays it may step at any time, so no difference can be trusted.
        let mut is_whole_needed = self.held.playing.is_some();
        if !is_whole_needed && base != *look {
            self.conversation.edit_look(&base, look, fade).await?;
            self.follow()?;
            // The button was pressed meanwhile, so the difference was laid over an entry's look.
            is_whole_needed = self.switch != switch;
            let mut buffer = ChangeBuffer::new();
            let edited = Changes::between(&base, look, &mut buffer).apply_to(&self.held.look);
            self.note_look(&edited.map_err(Error::Refused)?, fade);
        }
        if is_whole_needed {
            self.conversation.set_look(look, fade).await?;
            self.follow()?;
            self.note_look(look, fade);
        }
        self.held.playing = None;
        // An entry that began just before this look has been overruled by it.
        self.shared.lock().new_look = None;
        Ok(())
    }

    fn note_calibration(&mut self, calibration: Calibration) {
        self.held.set_calibration(calibration);
        self.status.unsaved.driver = true;
        if let Some(mirror) = &mut self.mirror {
            mirror.set_setup(&calibration.setup);
        }
    }

    /// Tells the caller what has come of a save, given the board's `answer` to it.
    async fn confirm_save(&mut self, parts: Parts, answer: Result<(), Error>) -> Result<(), Error> {
        if let Err(error) = answer {
            if !error.is_refusal() {
                self.shared
                    .lock()
                    .notify(Notice::Refused(Error::SaveUnconfirmed));
            }
            return Err(error);
        }
        // So that whoever takes the notice finds the state that it speaks of.
        let refreshed = self.read_what_is_saved().await;
        self.publish();
        self.shared.lock().notify(Notice::Saved(parts));
        refreshed
    }

    async fn read_what_is_saved(&mut self) -> Result<(), Error> {
        self.follow()?;
        self.power_on = self.conversation.power_on().await?;
        self.follow()?;
        self.read_status().await
    }

    /// Has the board carry out an order, and does the same to the copy at the same tick.
    pub(super) async fn carry_out(
        &mut self,
        order: &Order,
        options: &Options,
    ) -> Result<(), Error> {
        let edits_playlist = matches!(
            order,
            Order::Put(..) | Order::Remove(_) | Order::Move { .. }
        );
        // Already now: if the answer is lost, the playlist is restored before the repeat.
        self.status.unsaved.playlist |= edits_playlist;
        match *order {
            // The worker has turned that into the others.
            Order::Hold(..) => {}
            Order::BeginTrial | Order::EndTrial { .. } => {
                match *order {
                    Order::EndTrial { is_approved } => {
                        self.conversation.end_trial(is_approved).await?
                    }
                    _ => self.conversation.begin_trial().await?,
                }
                self.held.is_trial = matches!(order, Order::BeginTrial);
                // That has restarted the fire of a board without an id.
                if self.conversation.id().is_none() {
                    self.restart(options).await?;
                }
                self.follow()?;
            }
            Order::Look { ref look, fade } => self.send_look(look, fade).await?,
            Order::Driver(driver) => {
                self.change(&Request::SetDriver(driver)).await?;
                self.note_calibration(self.held.calibration().with_driver(driver));
            }
            Order::Setup(setup) => {
                self.conversation.set_setup(setup).await?;
                self.follow()?;
                self.note_calibration(self.held.calibration().with_setup(setup));
            }
            Order::Evening(ticks) => {
                self.conversation.set_evening(ticks).await?;
                self.follow()?;
                match &mut self.mirror {
                    Some(mirror) => mirror.set_evening(ticks),
                    None => self.read_sleep().await?,
                }
            }
            Order::PutLogOn => {
                self.conversation.put_log_on().await?;
                self.follow_own_log()?;
            }
            Order::Light => match self.conversation.light().await? {
                true => self.follow_own_log()?,
                false => self.follow()?,
            },
            Order::TestCard(on) => {
                self.change(&Request::TestCard(on)).await?;
                self.held.test_card = on;
                if let Some(mirror) = &mut self.mirror {
                    mirror.set_test_card(on);
                }
            }
            Order::Stir(stir) => {
                let is_felt = self.conversation.stir(stir).await?;
                self.follow()?;
                if let Some(mirror) = self.mirror.as_mut().filter(|_| is_felt) {
                    mirror.stir(stir);
                }
            }
            // The worker has put its seed among the options.
            Order::Restart { .. } => self.restart(options).await?,
            Order::Save(parts) => {
                let answer = self.conversation.change(&Request::Save(parts)).await;
                self.confirm_save(parts, answer.map(drop)).await?;
            }
            Order::SavePowerOn(shows) => {
                let answer = self.conversation.save_power_on(shows).await;
                self.confirm_save(Parts::NONE, answer).await?;
            }
            Order::Put(index, ref entry) => {
                let index = index.unwrap_or(self.held.playlist.len() as u8);
                self.conversation.put_entry(index, entry).await?;
                self.follow()?;
            }
            Order::Remove(index) => self.change(&Request::RemoveEntry { index }).await?,
            Order::Move { from, to } => self.change(&Request::MoveEntry { from, to }).await?,
            Order::Play(index) => {
                self.change(&Request::Play { index }).await?;
                let entry = self.held.playlist.get(usize::from(index));
                let look = entry.ok_or(Error::Unexpected)?.look;
                self.show_entry(index, &look);
            }
            Order::Stop => {
                self.change(&Request::Stop).await?;
                self.held.playing = None;
            }
        }
        if edits_playlist {
            self.held
                .note_playlist_order(order)
                .ok_or(Error::Unexpected)?;
        }
        Ok(())
    }
}
