//! The requests that the first release's firmware does not know.

use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use brazier_core::{Stir, TICKS_PER_SECOND};
use brazier_protocol::{
    AnyReply, AnyRequest, AtPowerOn, BoardId, BoardSetting, Calibration, LaterRequest, Refusal,
    Reply, Request, Setup, SetupItems, Signal,
};

use super::Conversation;
use crate::{Error, PowerOn};

pub(super) type Kind = Discriminant<LaterRequest>;

/// An evening's ticks, and when they were read.
#[derive(Clone, Copy)]
pub(crate) struct EveningMark {
    pub(crate) ticks: u32,
    read_at: Duration,
}

impl Conversation {
    /// What `read` makes of the answer, or `None` if the firmware does not know the request.
    async fn ask_later<T>(
        &mut self,
        request: LaterRequest,
        read: impl FnOnce(AnyReply<'_>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        // Such a board does not count the sequence number, so it must not be asked without end.
        if self.unknown_requests.contains(&discriminant(&request)) {
            return Ok(None);
        }
        match self.ask_any(AnyRequest::Later(&request)).await.map(read) {
            Ok(None) => Err(Error::Unexpected),
            Err(Error::Refused(Refusal::UnknownMessage)) => {
                self.unknown_requests.push(discriminant(&request));
                Ok(None)
            }
            answer => answer,
        }
    }

    /// Whether the firmware knew the request, and so made the change.
    pub(super) async fn change_later(&mut self, request: LaterRequest) -> Result<bool, Error> {
        let done = |reply: AnyReply<'_>| (reply == AnyReply::Basic(Reply::Done)).then_some(());
        Ok(self.ask_later(request, done).await?.is_some())
    }

    pub(super) async fn read_id(&mut self) -> Result<Option<BoardId>, Error> {
        let read = |reply: AnyReply<'_>| match reply {
            AnyReply::Id(id) => Some(id),
            _ => None,
        };
        self.ask_later(LaterRequest::ReadId, read).await
    }

    pub(crate) async fn power_on(&mut self) -> Result<Option<PowerOn>, Error> {
        let read = |reply: AnyReply<'_>| match reply {
            AnyReply::PowerOn { shows, look } => Some(PowerOn {
                shows,
                look: look.to_look_leniently(),
            }),
            _ => None,
        };
        self.ask_later(LaterRequest::ReadPowerOn, read).await
    }

    pub(crate) async fn save_power_on(&mut self, shows: AtPowerOn) -> Result<(), Error> {
        if !self.change_later(LaterRequest::SavePowerOn(shows)).await? {
            return Err(Error::NeedsNewerFirmware(vec![
                "the power-on choice".to_owned(),
            ]));
        }
        Ok(())
    }

    /// The setup, and whether the panel is asleep.
    pub(crate) async fn setup(&mut self) -> Result<Option<(Setup, bool)>, Error> {
        let read = |reply: AnyReply<'_>| match reply {
            AnyReply::Setup { asleep, items } => Some((items, asleep)),
            _ => None,
        };
        let answer = self.ask_later(LaterRequest::ReadSetup, read).await?;
        self.reported_setup = answer.map(|(items, _)| items);
        Ok(answer.map(|(items, asleep)| (items.to_setup_leniently(), asleep)))
    }

    pub(crate) async fn known_settings(&mut self) -> Result<Vec<BoardSetting>, Error> {
        if self.reported_setup.is_none() {
            self.setup().await?;
        }
        let is_known = |setting: &BoardSetting| {
            self.reported_setup
                .is_some_and(|items| setting.is_in(&items))
        };
        Ok(BoardSetting::all().filter(is_known).collect())
    }

    pub(crate) async fn set_setup(&mut self, setup: Setup) -> Result<(), Error> {
        let known = self.known_settings().await?;
        let (mut rest, mut too_new) = (setup, Vec::new());
        if self.reported_setup.is_none() {
            // All that the first firmware has of a setup is the half turn among its driver settings.
            let wishes = [
                (setup.rotation.is_portrait(), "portrait mounting"),
                (setup.mirrored, "mirroring"),
                (
                    setup.wiring.with(Signal::Leds, None) != Setup::DEFAULT.wiring,
                    "other wiring",
                ),
            ];
            let wished = wishes.iter().filter(|(is_wished, _)| *is_wished);
            too_new.extend(wished.map(|&(_, words)| words.to_owned()));
            (rest.rotation, rest.mirrored) = Default::default();
        }
        let is_missed = |setting: &BoardSetting| {
            !known.contains(setting) && setting.get(&rest) != setting.default_value()
        };
        let missed = BoardSetting::all().filter(is_missed);
        too_new.extend(missed.map(|setting| format!("the setting {}", setting.name())));
        // Firmware that knows only one panel takes CS for granted.
        let knows_panels = known.iter().any(|setting| setting.name() == "panel");
        if setup.wiring.pin(Signal::Cs).is_none() && !knows_panels {
            too_new.push("a module without CS".to_owned());
        }
        let knows_leds = known.iter().any(|setting| setting.name() == "leds");
        if setup.wiring.pin(Signal::Leds).is_some() && !knows_leds && setup.led_count() == 0 {
            too_new.push("a pin for LEDs".to_owned());
        }
        if !too_new.is_empty() {
            return Err(Error::NeedsNewerFirmware(too_new));
        }
        if let Some(reported) = self.reported_setup {
            let request = LaterRequest::SetSetup(SetupItems::for_reader(&setup, &reported));
            return self.change_later(request).await.map(drop);
        }
        let held = Calibration::new(self.settings().await?.driver, setup);
        let driver = held.with_setup(setup).driver;
        self.change(&Request::SetDriver(driver)).await.map(drop)
    }

    /// For a board that has a panel other than the default, and so this request too.
    pub(super) async fn snapshot_line(
        &mut self,
        line: usize,
        part: usize,
    ) -> Result<Vec<u8>, Error> {
        let read = |reply: AnyReply<'_>| match reply {
            AnyReply::Basic(Reply::Row(bytes)) => Some(bytes.to_vec()),
            _ => None,
        };
        let (line, part) = (line as u16, part as u8);
        let answer = self.ask_later(LaterRequest::SnapshotLine { line, part }, read);
        answer.await?.ok_or(Error::Unexpected)
    }

    /// The evening's ticks now and at the latest restart, unless the firmware has no evening.
    pub(crate) async fn evening(&mut self) -> Result<Option<(u32, u32)>, Error> {
        let read = |reply: AnyReply<'_>| match reply {
            AnyReply::Evening { ticks, at_restart } => Some((ticks, at_restart)),
            _ => None,
        };
        self.ask_later(LaterRequest::ReadEvening, read).await
    }

    /// Where the evening stands, before something that will disturb it.
    pub(crate) async fn mark_evening(&mut self) -> Result<Option<EveningMark>, Error> {
        let (evening, read_at) = (self.evening().await?, self.now());
        Ok(evening.map(|(ticks, _)| EveningMark { ticks, read_at }))
    }

    /// Sets the evening as if it had gone on since `mark`, so that a daily timer keeps its hour.
    pub(crate) async fn resume_evening(&mut self, mark: Option<EveningMark>) -> Result<(), Error> {
        let Some(EveningMark { ticks, read_at }) = mark else {
            return Ok(());
        };
        let since = (self.now().saturating_sub(read_at) * TICKS_PER_SECOND).as_secs();
        self.set_evening(ticks.saturating_add(since as u32)).await
    }

    pub(crate) async fn set_evening(&mut self, ticks: u32) -> Result<(), Error> {
        self.tend(LaterRequest::SetEvening(ticks)).await
    }

    pub(crate) async fn put_log_on(&mut self) -> Result<(), Error> {
        self.tend(LaterRequest::PutLogOn).await
    }

    async fn tend(&mut self, request: LaterRequest) -> Result<(), Error> {
        let too_old = || Error::NeedsNewerFirmware(vec!["a fire that burns down".to_owned()]);
        self.change_later(request)
            .await?
            .then_some(())
            .ok_or_else(too_old)
    }

    /// Lights a board that is dark, and leaves the evening of one that burns alone. Says whether
    /// that took a log.
    pub(crate) async fn light(&mut self) -> Result<bool, Error> {
        let (setup, asleep) = self.setup().await?.unwrap_or_default();
        let evening = self.evening().await?.map_or(0, |(ticks, _)| ticks);
        let is_dark = asleep || setup.is_out_at(evening);
        if is_dark {
            self.put_log_on().await?;
        }
        Ok(is_dark)
    }

    /// Whether the board felt it.
    pub(crate) async fn stir(&mut self, stir: Stir) -> Result<bool, Error> {
        self.change_later(LaterRequest::Stir(stir)).await
    }
}
