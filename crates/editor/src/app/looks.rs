//! Choosing and tuning the look.

use std::path::Path;

use brazier_core::{Effect, Look, Palette, Param};
use brazier_looks::FireFix;

use super::App;
use crate::state::looks::tuning::{Transition, Tuning};
use crate::state::messages::Topic;
use crate::state::preview::COMPARED_EFFECT;
use crate::state::wanted::Wanted;

impl App {
    /// Changes the look through `control`.
    pub fn edit(
        &mut self,
        control: &'static str,
        transition: Transition,
        change: impl FnOnce(&mut Look),
    ) {
        let mut look = self.tuning().look();
        change(&mut look);
        self.fades |= transition == Transition::Fade;
        self.history
            .edit(Some(control), |wanted| wanted.tuning.edit(look));
    }

    pub fn tuning(&self) -> &Tuning {
        &self.history.wanted.tuning
    }

    /// Fades to a look that is stored under `name`.
    pub fn open_look(&mut self, name: &str, look: Look) {
        self.history
            .edit(None, |wanted| wanted.tuning.open(name, look));
    }

    /// Fades to a preset, with the user's text in it.
    pub fn open_preset(&mut self, name: &str, file: Option<&Path>, look: Look) {
        self.history
            .edit(None, |wanted| wanted.tuning.open_preset(name, file, look));
    }

    /// Fades to a look that a board or the playlist has turned to. That is a step to undo only if
    /// it takes the place of the user's own.
    pub(super) fn follow_look(&mut self, name: &str, look: Look) {
        let follow = |wanted: &mut Wanted| wanted.tuning.follow(name, look);
        if std::mem::take(&mut self.board.look_is_chosen) || self.tuning().is_edited() {
            self.history.edit(None, follow);
        } else {
            follow(&mut self.history.wanted);
        }
        self.passed_on.tuning = self.tuning().clone();
        self.preview.set_look(&look, Transition::Fade);
    }

    /// The look with another palette. The switches that made a palette of the user's own look
    /// like fire would spoil the next one, so they stay behind with it.
    pub fn look_with(&self, palette: Palette) -> Look {
        let mut look = self.tuning().look();
        if let Palette::Custom(_) = std::mem::replace(&mut look.palette, palette) {
            FireFix::default().apply(&mut look);
        }
        look
    }

    pub fn set_param(&mut self, param: Param, value: i16) {
        let mut look = self.tuning().look();
        match look.set(param, value) {
            Ok(()) => self.edit(param.name(), Transition::Cut, |old| *old = look),
            Err(error) => self.messages.warn(Topic::Window, error),
        }
    }

    /// Opens the effect's default look, unless there is tuning to carry over to it.
    pub fn choose_effect(&mut self, effect: Effect) {
        if self.tuning().is_tuned() {
            self.edit("effect", Transition::Fade, |look| look.effect = effect);
        } else if effect != self.tuning().look().effect {
            self.open_default(effect);
        }
    }

    pub fn open_default(&mut self, effect: Effect) {
        let look = Look::new(effect);
        self.open_preset(effect.name(), None, look);
    }

    pub fn reset_look(&mut self) {
        self.history.edit(None, |wanted| wanted.tuning.reset());
        if let Some(file) = self.tuning().file().map(Path::to_owned) {
            self.watch(&file);
        }
    }

    pub fn restart_fire(&mut self) {
        self.preview.restart(&self.tuning().look());
        self.board
            .following()
            .inspect(|session| session.restart(self.preview.seed));
    }

    /// Shows or hides the floating-point flame, turning to the flame effect for it if need be.
    pub fn toggle_compare(&mut self) {
        let on = self.preview.reference().is_none();
        if let Some(flame) = Effect::from_name(COMPARED_EFFECT).filter(|_| on) {
            self.choose_effect(flame);
            self.pass_on_changes();
        }
        self.preview.compare(on);
    }
}
