//! Moving through the evening, and lighting a fire that is dark.

use brazier_core::TICKS_PER_SECOND;
use brazier_protocol::{BoardSetting, Setup};

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::evening::{Darkness, Evening};

/// A board's word on its evening may be a second old, so a smaller difference is left alone.
const MOST_DRIFT: u32 = 3 * TICKS_PER_SECOND / 2;

impl App {
    pub fn evening(&self) -> Evening {
        Evening::new(&self.preview.options.setup, self.preview.evening())
    }

    /// Why no fire can be seen, if none can.
    pub fn darkness(&self) -> Option<Darkness> {
        let (options, board) = (&self.preview.options, &self.board);
        let state = &board.connection.state;
        // Its panel also sleeps once it has burnt down, which may be a moment before the window.
        let is_out = Evening::new(&options.setup, state.evening.unwrap_or(0)).is_over();
        let is_told = board.following().is_some() && board.evening_lead == 0 && !is_out;
        match Darkness::of(&options.setup, self.evening()) {
            _ if options.test_card => None,
            // It is left to die first.
            Some(Darkness::SwitchedOff) if !self.preview.is_dark() => None,
            None if is_told && state.asleep => Some(Darkness::Asleep),
            darkness => darkness,
        }
    }

    /// `news` of a picture, and why that is dark if it is.
    pub(in crate::app) fn with_darkness(&self, news: String) -> String {
        match self.darkness() {
            Some(darkness) => format!("{news}, but the picture is dark. {}", darkness.reason()),
            None => news,
        }
    }

    /// Goes to so many ticks after lighting, here and on the board.
    pub fn set_evening(&mut self, ticks: u32) {
        self.pass_on_changes();
        self.preview.set_evening(ticks);
        (self.board.following()).inspect(|session| session.set_evening(ticks));
    }

    pub fn put_log_on(&mut self) {
        self.pass_on_changes();
        self.preview.put_log_on();
        (self.board.following()).inspect(|session| session.put_log_on());
    }

    /// Does away with every reason for the dark. A fire that burns gets a log.
    pub fn light(&mut self) {
        let wanted = self.history.wanted.calibration.setup;
        let mut bright = wanted;
        bright.power = true;
        let is_dimmed = matches!(
            Darkness::of(&bright, self.evening()),
            Some(Darkness::Dimmed(_))
        );
        let reasons = [("power", !wanted.power), ("dimmer", is_dimmed)];
        let names = reasons.iter().filter(|(_, holds)| *holds);
        let settings = names.filter_map(|(name, _)| BoardSetting::from_name(name));
        let choices = settings.map(|it| Choice::Setting(it, it.get(&Setup::DEFAULT)));
        (self.history).edit(None, |wanted| {
            choices.for_each(|choice| choice.apply(wanted))
        });
        if let (Some(Darkness::Asleep), Some(session)) = (self.darkness(), self.board.following()) {
            session.light();
            self.board.evening_lead = MOST_DRIFT;
        } else if wanted.power
            && !self.evening().is_endless()
            && (!is_dimmed || self.evening().is_over())
        {
            self.put_log_on();
        }
    }

    /// Keeps the window's own fire at the board's time, which its button may have changed.
    pub(super) fn follow_evening(&mut self, ticks: u32) {
        let has_changed = self.preview.take_evening_change();
        let is_dark = Darkness::of(&self.preview.options.setup, self.evening()).is_some();
        let was_dark = std::mem::replace(&mut self.board.was_dark, is_dark);
        let lead = &mut self.board.evening_lead;
        *lead = match (was_dark && !is_dark, has_changed) {
            // The board may light later than the window, and then takes time to say so.
            (true, _) => 2 * MOST_DRIFT,
            (false, true) => MOST_DRIFT.max(*lead),
            (false, false) => lead.saturating_sub(ticks),
        };
        let state = &self.board.connection.state;
        let is_current = state.settled && self.board.evening_lead == 0 && !self.preview.paused;
        if let Some(boards) = self.board.following().and(state.evening)
            && is_current
            && boards.abs_diff(self.preview.evening()) > MOST_DRIFT
        {
            self.preview.set_evening(boards);
        }
    }
}
