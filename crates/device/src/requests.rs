//! Carries out and answers the computer's requests.

use brazier_protocol::{
    Admission, AnyAdmission, AnyReply, AnyRequest, AtPowerOn, ChangeBuffer, Changes,
    DriverSettings, Framer, Identity, LaterRequest, MAX_CHECKSUMS, Refusal, Reply, Request, Setup,
    SetupItems, Stamp, Status,
};

use crate::drawing::Drawing;
use crate::{Device, Hardware, PanelBus, playlist, saved};

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    /// Reads up to the end of one good frame and answers it. Returns whether there was one.
    #[inline(never)]
    pub(crate) fn serve_one(&mut self) -> bool {
        // Requests wait until any answer would fit, so that drawing never waits on the line.
        if self.hardware.send_room() < Framer::MAX_LEN {
            return false;
        }
        while let Some(byte) = self.hardware.receive() {
            match self.memory.deframer.push(byte) {
                None => {}
                Some(Err(_)) => self.bad_frames = self.bad_frames.wrapping_add(1),
                Some(Ok(payload)) => {
                    // A copy, since a request may change anything, and borrows from its payload.
                    let mut room = [0; Framer::MAX_LEN];
                    let copy = &mut room[..payload.len()];
                    copy.copy_from_slice(payload);
                    self.serve(copy);
                    return true;
                }
            }
        }
        false
    }

    fn serve(&mut self, payload: &[u8]) {
        let admission = self.gate.admit_any(payload, self.stamp());
        let request = match &admission {
            AnyAdmission::Basic(Admission::Respond(response)) => {
                return self.hardware.send(self.memory.framer.response(response));
            }
            AnyAdmission::Basic(Admission::Execute(request)) => AnyRequest::Basic(request),
            AnyAdmission::Execute(request) => AnyRequest::Later(request),
            _ => return,
        };
        if !request.is_snapshot() {
            self.release_hold();
        }
        if let Err(refusal) = self.execute(request) {
            self.answer(Reply::Refused(refusal));
        }
    }

    /// Answers the request, unless it is refused.
    ///
    /// What needs much stack has a function of its own, so that a save does not pay for all.
    #[inline(never)]
    fn execute(&mut self, request: AnyRequest<'_>) -> Result<(), Refusal> {
        use AnyRequest::{Basic, Later};
        use {LaterRequest::*, Request::*};
        let memory = &mut *self.memory;
        let mut reply = Reply::Done;
        match request {
            Basic(Hello { .. }) => {
                self.undo_trial();
                reply = Reply::Hello(Identity::OURS);
            }
            Basic(Request::Status) => reply = Reply::Status(self.status()),
            Basic(ReadSettings) => return self.answer_settings(),
            Later(ReadPowerOn) => return self.answer_power_on(),
            Later(ReadSetup) => return self.answer_setup(),
            Later(ReadId) => return self.answer_id(),
            Later(ReadEvening) => return self.answer_evening(),
            Basic(&Checksums { from, limit }) => return self.answer_checksums(from, limit),
            Basic(&Snapshot { row }) => return self.answer_row(row.into()),
            Later(&SnapshotLine { line, part }) => {
                return self.answer_line(line.into(), part.into());
            }
            Basic(&ReadEntry { index }) => return self.answer_entry(index),

            Basic(&Edit { changes, fade }) => self.change_look(changes, false, fade)?,
            Basic(&SetLook { look, fade }) => self.change_look(look, true, fade)?,
            Later(&Stir(stir)) => memory.engine.stir(stir),
            Later(&SetEvening(ticks)) => memory.engine.set_evening(ticks),
            Later(PutLogOn) => self.put_log_on(),
            Basic(&Restart { seed, tick }) => self.restart(seed, tick),
            Basic(&Uncap(uncapped)) => self.uncapped = uncapped,

            Basic(&SetDriver(settings)) => self.set_driver(settings)?,
            Later(SetSetup(items)) => self.set_setup(items)?,
            Basic(&TestCard(shown)) => {
                self.test_card = shown;
                self.abandon_frame();
            }
            Later(Trial(true)) => self.begin_trial(),
            Later(Trial(false)) => self.before_trial = None,

            Basic(Request::Save(parts))
                if self.before_trial.is_some() && (parts.look || parts.driver) =>
            {
                return Err(Refusal::OutOfRange);
            }
            Basic(&Request::Save(parts)) if parts.any() => self.save(saved::Save::Parts(parts))?,
            Basic(Request::Save(_)) => {}
            Later(&SavePowerOn(shows)) => self.save(saved::Save::PowerOn(shows))?,
            Basic(FactoryReset) => {
                self.save(saved::Save::Defaults)?;
                self.return_to_defaults();
            }

            Basic(PutEntry { index, entry }) => memory.playlist.put(*index, entry)?,
            Basic(&RemoveEntry { index }) => memory.playlist.remove(index)?,
            Basic(&MoveEntry { from, to }) => memory.playlist.reorder(from, to)?,
            Basic(&Play { index }) => self.play(index)?,
            Basic(Stop) => memory.playlist.stop(),
            Later(_) => return Err(Refusal::UnknownMessage),
        }
        // Whoever asks for something to be shown wants to see it. An edit may come from a script
        // that streams all night. No look lights a fire that is out, as that would shift its timer.
        if let Basic(SetLook { .. } | Play { .. } | TestCard(true)) = request {
            self.is_hidden = false;
            self.sleep_or_wake();
        }
        self.answer(reply);
        Ok(())
    }

    #[inline(never)]
    fn set_setup(&mut self, items: &SetupItems) -> Result<(), Refusal> {
        let old = self.panel.calibration();
        let new = old.with_setup(items.apply_to(old.setup)?);
        match new.setup.has_same_module(&old.setup) {
            true => self.take_settings(&new.setup),
            false => self.calibrate(new.driver, new.setup, new.clock() != old.clock()),
        }
        Ok(())
    }

    #[inline(never)]
    fn set_driver(&mut self, settings: DriverSettings) -> Result<(), Refusal> {
        settings.validate().map_err(|_| Refusal::OutOfRange)?;
        // A panel that was clocked too fast may be in any state. Sending the settings in force
        // changes nothing else, so that is how a computer asks for a fresh start.
        let old = self.panel.calibration();
        let restart = settings == old.driver || settings.spi_clock != old.driver.spi_clock;
        self.calibrate(settings, old.with_driver(settings).setup, restart);
        Ok(())
    }

    #[inline(never)]
    pub(crate) fn calibrate(&mut self, settings: DriverSettings, setup: Setup, restart: bool) {
        self.abandon_frame();
        self.panel.configure(settings, setup, restart);
        self.is_hidden = false;
        self.take_settings(&setup);
        self.memory.engine.set_frame_size(self.panel.frame_size());
    }

    #[inline(never)]
    fn change_look(
        &mut self,
        changes: Changes<'_>,
        whole: bool,
        fade: bool,
    ) -> Result<(), Refusal> {
        let engine = &mut self.memory.engine;
        let look = if whole {
            changes.to_look()
        } else {
            changes.apply_to(engine.look())
        };
        match &look {
            Err(refusal) => return Err(*refusal),
            Ok(look) if fade => engine.fade_to(look),
            Ok(look) => engine.set_look(look),
        }
        self.memory.playlist.stop();
        Ok(())
    }

    #[inline(never)]
    fn restart(&mut self, seed: u32, tick: u32) {
        self.abandon_frame();
        let look = *self.memory.engine.look();
        self.memory.engine.restart(&look, seed);
        self.memory.history.restart(tick);
        self.evening_at_restart = self.memory.engine.evening();
    }

    #[inline(never)]
    pub(crate) fn play(&mut self, index: u8) -> Result<(), Refusal> {
        self.memory
            .engine
            .fade_to(&self.memory.playlist.play(index)?);
        Ok(())
    }

    /// Call this once the defaults are what is saved.
    #[inline(never)]
    fn return_to_defaults(&mut self) {
        self.memory.engine.set_look(&self.saved.look);
        self.memory.playlist.load(&[]);
        self.calibrate(DriverSettings::DEFAULT, Setup::DEFAULT, false);
        self.test_card = false;
        self.uncapped = false;
        self.before_trial = None;
    }

    fn status(&self) -> Status {
        let reading = self.meter.reading;
        Status {
            centi_fps: reading.centi_fps,
            load_permille: reading.load_permille,
            look_cycles: reading.look_cycles,
            uptime_seconds: self.meter.uptime_seconds,
            reset_cause: self.hardware.reset_cause(),
            bad_frames: self.bad_frames,
            overruns: self.hardware.overruns(),
            unsaved: self.unsaved(),
            playlist_len: self.memory.playlist.len(),
            playlist_capacity: playlist::CAPACITY,
            playing: self.memory.playlist.playing(),
        }
    }

    #[inline(never)]
    fn answer_settings(&mut self) -> Result<(), Refusal> {
        let mut buffer = ChangeBuffer::new();
        self.answer(Reply::Settings {
            look: Changes::whole(self.memory.engine.look(), &mut buffer),
            driver: self.panel.settings(),
            test_card: self.test_card,
        });
        Ok(())
    }

    #[inline(never)]
    fn answer_power_on(&mut self) -> Result<(), Refusal> {
        let mut buffer = ChangeBuffer::new();
        self.answer_any(AnyReply::PowerOn {
            shows: match self.saved.plays {
                true => AtPowerOn::Playlist,
                false => AtPowerOn::Look,
            },
            look: Changes::whole(&self.saved.look, &mut buffer),
        });
        Ok(())
    }

    #[inline(never)]
    fn answer_setup(&mut self) -> Result<(), Refusal> {
        self.answer_any(AnyReply::Setup {
            asleep: self.panel.is_asleep(),
            items: SetupItems::whole(&self.panel.calibration().setup),
        });
        Ok(())
    }

    #[inline(never)]
    fn answer_id(&mut self) -> Result<(), Refusal> {
        let id = self.hardware.id().ok_or(Refusal::UnknownMessage)?;
        self.answer_any(AnyReply::Id(id));
        Ok(())
    }

    #[inline(never)]
    fn answer_evening(&mut self) -> Result<(), Refusal> {
        self.answer_any(AnyReply::Evening {
            ticks: self.memory.engine.evening(),
            at_restart: self.evening_at_restart,
        });
        Ok(())
    }

    #[inline(never)]
    fn answer_checksums(&mut self, from: u32, limit: u8) -> Result<(), Refusal> {
        let mut room = [[0; 4]; MAX_CHECKSUMS];
        let room = &mut room[..usize::from(limit).min(MAX_CHECKSUMS)];
        let is_being_drawn = self.drawing == Drawing::Tick;
        let (first, sums) = self.memory.history.read(from, is_being_drawn, room);
        self.answer(Reply::Checksums { first, sums });
        Ok(())
    }

    fn answer_entry(&mut self, index: u8) -> Result<(), Refusal> {
        let entry = self.memory.playlist.get(index)?;
        // Not by `answer`, as the entry is borrowed from the playlist.
        let reply = AnyReply::Basic(Reply::Entry(entry));
        let mut response = self.gate.answer_any(self.stamp(), reply);
        response.log = self.log;
        self.hardware
            .send(self.memory.framer.any_response(&response));
        Ok(())
    }

    #[inline(never)]
    pub(crate) fn answer(&mut self, reply: Reply<'_>) {
        self.answer_any(AnyReply::Basic(reply));
    }

    #[inline(never)]
    fn answer_any(&mut self, reply: AnyReply<'_>) {
        let mut response = self.gate.answer_any(self.stamp(), reply);
        response.log = self.log;
        self.hardware
            .send(self.memory.framer.any_response(&response));
    }

    fn stamp(&self) -> Stamp {
        Stamp {
            tick: self.memory.history.tick(),
            switch: self.switch,
        }
    }
}
