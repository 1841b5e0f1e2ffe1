//! The window's state as a whole, and what happens to it at each tick.

use std::path::Path;

use brazier_core::{Effect, Look, Param, TICKS_PER_SECOND};
use brazier_looks::saved_presets;

use super::Args;
use super::bezel::Bezel;
use super::state::drafts::Drafts;
use super::state::frame_rate::FrameRate;
use super::state::gallery::Gallery;
use super::state::notices::{Notices, Topic};
use super::state::remote::{Remote, Standing};
use super::state::stage::{COMPARED_EFFECT, Setup, Stage};
use super::state::tuning::{Transition, Tuning};
use super::state::watch::Watch;
use super::tether::Tether;
use super::views::{Dialog, View};
use crate::args::{Chosen, LookArgs};

pub struct App {
    pub tuning: Tuning,
    pub stage: Stage,
    pub bezel: Bezel,
    pub gallery: Gallery,
    pub drafts: Drafts,
    pub notices: Notices,
    pub remote: Remote,
    pub tether: Tether,
    pub frame_rate: FrameRate,
    pub view: View,
    /// The file given with `--preset`, and the flags to lay over it again.
    pub given_file: Option<(Watch, LookArgs)>,
    /// The file last opened in the window, and the lineage of looks that came of it.
    pub opened_file: Option<(Watch, u32)>,
    ticks_since_refresh: u32,
}

impl App {
    pub fn new(args: Args, chosen: Chosen, config_dir: &Path) -> Self {
        let glass = args.glass.glass();
        let setup = Setup {
            glass,
            driver: args.driver.settings(glass),
            test_card: args.driver.test_card,
            grid: false,
        };
        let gallery = Gallery::new();
        let name = chosen
            .preset_name
            .unwrap_or_else(|| name_for(&gallery, &chosen.look));
        let mut app = Self {
            tuning: Tuning::new(&name, chosen.look),
            stage: Stage::new(setup, &chosen.look, chosen.seed),
            bezel: Bezel::default(),
            gallery,
            drafts: Drafts::new(config_dir),
            notices: Notices::default(),
            remote: Remote::default(),
            tether: Tether::default(),
            frame_rate: FrameRate::default(),
            view: View::default(),
            given_file: chosen.preset_file.map(|path| (Watch::new(path), args.look)),
            opened_file: None,
            ticks_since_refresh: 0,
        };
        if !chosen.given {
            app.resume_draft();
        }
        app.refresh_gallery();
        app.tether.look_is_chosen = chosen.given;
        if let Some(port) = args.port {
            app.tether.driver_flags = args.driver;
            app.connect(port);
        }
        app
    }

    /// Lets `ticks` pass.
    pub fn tick(&mut self, ticks: u32) {
        self.reload_saved_files(ticks);
        self.pass_on_changes();
        self.follow_board();
        if self.stage.advance(ticks) {
            self.bezel
                .follow(&self.stage.screen.picture, self.stage.paused);
        }
        self.gallery
            .advance(if self.stage.paused { 0 } else { ticks });
        self.frame_rate.count(ticks);
        self.notices.age(ticks);
        if !self.view.pointer_down {
            self.tuning.rest(ticks);
        }
        if let Err(error) = self.drafts.follow(&self.tuning, ticks) {
            self.notices.warn(
                Topic::Draft,
                format!("Unsaved tuning cannot be kept: {error}"),
            );
        }
        self.ticks_since_refresh += ticks;
        if self.ticks_since_refresh >= TICKS_PER_SECOND {
            self.refresh_gallery();
        }
    }

    /// Hands what the user changed to the fire and to the board.
    pub fn pass_on_changes(&mut self) {
        if let Some(transition) = self.tuning.take_news() {
            // A complaint about a typed value is settled by the next change.
            self.notices.dismiss(Topic::Window);
            let look = self.tuning.look();
            self.stage.set_look(&look, transition);
            self.send_look(&look, transition);
        }
        self.send_setup();
    }

    pub fn close(&mut self) -> anyhow::Result<()> {
        let kept = self.drafts.close(&self.tuning);
        if let Some(Dialog::Calibration(progress)) = self.view.dialog.take() {
            progress.leave(self);
        }
        // Or the board would show the card until its next reset.
        self.stage.setup.test_card = false;
        self.send_setup();
        self.remote.finish();
        kept.map_err(|error| {
            let preset = brazier_looks::preset_to_toml(&self.tuning.look());
            anyhow::anyhow!(
                "the unsaved tuning cannot be kept: {error}\nHere it is, as a preset:\n\n{preset}"
            )
        })
    }

    pub fn title(&self) -> String {
        let edited = if self.tuning.is_edited() {
            " (edited)"
        } else {
            ""
        };
        let paused = if self.stage.paused { ", paused" } else { "" };
        let board = match self.remote.standing() {
            Standing::Alone => String::new(),
            standing => format!(", {}", standing.label()),
        };
        format!("{}{edited}{paused}{board} - Brazier", self.tuning.name())
    }

    pub fn refresh_gallery(&mut self) {
        self.ticks_since_refresh = 0;
        let saved = saved_presets().into_iter().map(|(_, path)| path);
        self.gallery.refresh(saved, self.drafts.list());
    }

    /// Changes the look through `control`.
    pub fn edit(
        &mut self,
        control: &'static str,
        transition: Transition,
        change: impl FnOnce(&mut Look),
    ) {
        let mut look = self.tuning.look();
        change(&mut look);
        self.tuning.edit(control, look, transition);
    }

    pub fn set_param(&mut self, param: Param, value: i16) {
        let mut look = self.tuning.look();
        match look.set(param, value) {
            Ok(()) => self.tuning.edit(param.name(), look, Transition::Cut),
            Err(error) => self.notices.warn(Topic::Window, error),
        }
    }

    /// An untouched look gives way to the effect at its best; tuning is carried over.
    pub fn choose_effect(&mut self, effect: Effect) {
        if self.tuning.is_edited() {
            self.edit("effect", Transition::Fade, |look| look.effect = effect);
        } else if effect != self.tuning.look().effect {
            self.open_default(effect);
        }
    }

    pub fn open_default(&mut self, effect: Effect) {
        let look = Look::new(effect);
        self.tuning.open(&name_for(&self.gallery, &look), look);
    }

    pub fn restart_fire(&mut self) {
        self.stage.restart(&self.tuning.look());
        self.remote
            .connected()
            .inspect(|session| session.restart(self.stage.seed));
    }

    /// Shows or hides the floating-point flame, turning to the flame effect for it if need be.
    pub fn toggle_compare(&mut self) {
        let on = self.stage.reference().is_none();
        if let Some(flame) = Effect::from_name(COMPARED_EFFECT).filter(|_| on) {
            self.choose_effect(flame);
            self.pass_on_changes();
        }
        self.stage.compare(on);
    }
}

fn name_for(gallery: &Gallery, look: &Look) -> String {
    gallery
        .name_of(look)
        .unwrap_or(look.effect.name())
        .to_owned()
}
