//! Carries out and answers the computer's requests.

use brazier_core::{HEIGHT, Look, Row};
use brazier_protocol::{
    Admission, ChangeBuffer, Changes, DriverSettings, Framer, Identity, MAX_CHECKSUMS, Parts,
    Refusal, Reply, Request, SNAPSHOT_HOLD_MS, Stamp, Status,
};

use crate::device::draw_row;
use crate::{CYCLES_PER_SECOND, Device, Hardware, PanelBus, playlist};

const SNAPSHOT_HOLD_CYCLES: u32 = CYCLES_PER_SECOND / 1000 * SNAPSHOT_HOLD_MS;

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
        match self.gate.admit(payload, self.stamp()) {
            Admission::Ignore => {}
            Admission::Respond(response) => {
                self.hardware.send(self.memory.framer.response(&response));
            }
            Admission::Execute(request) => {
                if !matches!(request, Request::Snapshot { .. }) {
                    self.release_hold();
                }
                if let Err(refusal) = self.execute(&request) {
                    self.answer(Reply::Refused(refusal));
                }
            }
        }
    }

    /// Answers the request, unless it is refused.
    ///
    /// What needs much stack has a function of its own, so that a save does not pay for all.
    fn execute(&mut self, request: &Request<'_>) -> Result<(), Refusal> {
        let memory = &mut *self.memory;
        let mut reply = Reply::Done;
        match *request {
            Request::Hello { .. } => reply = Reply::Hello(Identity::OURS),
            Request::Status => reply = Reply::Status(self.status()),
            Request::ReadSettings => return self.answer_settings(),
            Request::Checksums { from, limit } => return self.answer_checksums(from, limit),
            Request::Snapshot { row } => return self.answer_row(row.into()),
            Request::ReadEntry { index } => return self.answer_entry(index),
            Request::Edit { changes, fade } => self.change_look(changes, false, fade)?,
            Request::SetLook { look, fade } => self.change_look(look, true, fade)?,
            Request::SetDriver(settings) => {
                settings.validate().map_err(|_| Refusal::OutOfRange)?;
                self.panel.configure(settings);
            }
            Request::TestCard(shown) => self.test_card = shown,
            Request::Save(parts) if parts.any() => self.save(parts, false)?,
            Request::Save(_) => {}
            Request::FactoryReset => {
                self.save(Parts::NONE, true)?;
                self.return_to_defaults();
            }
            Request::Restart { seed, tick } => self.restart(seed, tick),
            Request::Uncap(uncapped) => self.uncapped = uncapped,
            Request::PutEntry { index, entry } => memory.playlist.put(index, &entry)?,
            Request::RemoveEntry { index } => memory.playlist.remove(index)?,
            Request::MoveEntry { from, to } => memory.playlist.reorder(from, to)?,
            Request::Play { index } => self.play(index)?,
            Request::Stop => memory.playlist.stop(),
        }
        self.answer(reply);
        Ok(())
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
        let look = *self.memory.engine.look();
        self.memory.engine.restart(&look, seed);
        self.memory.history.restart(tick);
    }

    #[inline(never)]
    fn play(&mut self, index: u8) -> Result<(), Refusal> {
        self.memory
            .engine
            .fade_to(&self.memory.playlist.play(index)?);
        Ok(())
    }

    #[inline(never)]
    fn return_to_defaults(&mut self) {
        self.memory.engine.set_look(&Look::default());
        self.memory.playlist.load(&[]);
        self.panel.configure(DriverSettings::DEFAULT);
        self.test_card = false;
        self.uncapped = false;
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
    fn answer_checksums(&mut self, from: u32, limit: u8) -> Result<(), Refusal> {
        let mut room = [[0; 4]; MAX_CHECKSUMS];
        let room = &mut room[..usize::from(limit).min(MAX_CHECKSUMS)];
        let (first, sums) = self.memory.history.read(from, room);
        self.answer(Reply::Checksums { first, sums });
        Ok(())
    }

    #[inline(never)]
    fn answer_row(&mut self, y: usize) -> Result<(), Refusal> {
        if y >= HEIGHT {
            return Err(Refusal::OutOfRange);
        }
        self.held_until = Some(self.hardware.cycles().wrapping_add(SNAPSHOT_HOLD_CYCLES));
        let mut row = Row::new();
        draw_row(&self.memory.engine, self.test_card, y, &mut row);
        self.answer(Reply::Row(row.bytes()));
        Ok(())
    }

    fn answer_entry(&mut self, index: u8) -> Result<(), Refusal> {
        let entry = self.memory.playlist.get(index)?;
        let response = self.gate.answer(self.stamp(), Reply::Entry(entry));
        self.hardware.send(self.memory.framer.response(&response));
        Ok(())
    }

    #[inline(never)]
    fn answer(&mut self, reply: Reply<'_>) {
        let response = self.gate.answer(self.stamp(), reply);
        self.hardware.send(self.memory.framer.response(&response));
    }

    fn stamp(&self) -> Stamp {
        Stamp {
            tick: self.memory.history.tick(),
            switch: self.switch,
        }
    }
}
