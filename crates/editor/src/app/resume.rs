//! Starting where the user left off.

use std::path::{Path, PathBuf};

use brazier_core::Look;
use brazier_st7735::Glass;

use super::App;
use crate::launch::Overrides;
use crate::panel;
use crate::state::board::kept::Owner;
use crate::state::looks::library;
use crate::state::looks::tuning::Tuning;
use crate::state::messages::Topic;
use crate::state::remembered::Remembered;
use crate::words::stem;

/// A name, a preset file if there is one, and the look that they stand for.
type Start = (String, Option<PathBuf>, Look);

impl App {
    pub fn resume_view(&mut self) {
        let remembered = &self.remembered;
        self.view.size = remembered.size;
        self.view.zoom = remembered.zoom;
        self.view.more_controls = remembered.more_controls;
        self.view.export_folder = remembered.export_folder.clone();
    }

    /// Takes up the choices that were made with no board, and lays the command line's over them.
    pub fn resume_choices(&mut self, flags: &Overrides, glass: Option<Glass>, has_port: bool) {
        self.kept.refresh(Owner::Nobody);
        self.show_own_choices();
        let (wanted, options) = (&mut self.history.wanted, &mut self.preview.options);
        if let Some(glass) = glass.filter(|glass| *glass != Glass::default()) {
            wanted.calibration = panel::matching_calibration(glass, wanted.calibration);
        } else {
            options.calibrate(wanted.calibration);
            if !options.driver_matches() {
                options.assume_driver_is_right();
                self.board.glass_is_assumed = true;
            }
        }
        let before = wanted.calibration;
        wanted.calibration = flags.apply(before);
        // Flags for the driver only show what a module would, and with a port all are the board's.
        self.passed_on.calibration = wanted.calibration;
        if !has_port {
            self.passed_on.calibration.setup = before.setup;
        }
        self.show_calibration();
    }

    /// Lights the look that was on the panel when the window was last closed.
    pub fn resume_look(&mut self) {
        let preset = self.last_preset();
        let draft = self.drafts.left_open().and_then(|path| {
            let look = library::load(&*self.host, &path);
            let look = look.map_err(|error| self.messages.warn(Topic::Draft, error));
            Some((path, look.ok()?))
        });
        match (draft, preset) {
            (Some((path, look)), preset) => {
                let preset = preset.filter(|_| self.remembered.draft.as_ref() == Some(&path));
                let (name, file, stored) = match preset {
                    Some((name, file, stored)) => (name, file, Some(stored)),
                    None => (stem(&path), None, None),
                };
                self.start_on(&name, file.as_deref(), look);
                self.drafts.resume(&mut self.history.wanted.tuning, &path);
                self.history.wanted.tuning.set_stored(stored);
                if self.tuning().is_tuned() {
                    self.messages
                        .tell(Topic::Draft, "Your unsaved tuning is back");
                }
            }
            (None, Some((name, file, look))) => self.start_on(&name, file.as_deref(), look),
            (None, None) => self.start_on("fireplace", None, Look::fireplace()),
        }
    }

    /// The preset that was last open: as its file is today or, failing that, as it was then.
    fn last_preset(&self) -> Option<Start> {
        let Remembered {
            name, file, look, ..
        } = self.remembered.clone();
        let today = file
            .as_ref()
            .and_then(|file| library::load(&*self.host, file).ok());
        Some((name?, today.and(file), today.or(look)?))
    }

    fn start_on(&mut self, name: &str, file: Option<&Path>, look: Look) {
        self.history.wanted.tuning = Tuning::new(name, look);
        self.preview.restart(&look);
        if let Some(file) = file {
            self.watch(file);
        }
    }

    /// Notes where the user is, if that has changed.
    pub fn remember_place(&mut self) {
        let now = Remembered {
            look: self.tuning().stored(),
            name: Some(self.tuning().name().to_owned()),
            // The next start may be in another folder.
            file: self.tuning().file().map(|file| self.host.absolute(file)),
            draft: self
                .drafts
                .file_of(&self.history.wanted.tuning)
                .map(Path::to_owned),
            size: self.view.size,
            zoom: self.view.zoom,
            more_controls: self.view.more_controls,
            export_folder: self.view.export_folder.clone(),
        };
        // Storage that is full is reported when a draft or a preset is at stake.
        if now != self.remembered && now.write(&*self.host).is_ok() {
            self.remembered = now;
        }
    }
}
