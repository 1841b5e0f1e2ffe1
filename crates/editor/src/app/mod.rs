//! The window's state as a whole, and what happens to it at each tick.
//!
//! The other files here add the things that a user can do to it.

mod board;

mod collection;
mod export;
mod files;
mod just_the_fire;
mod looks;
mod presets;
mod resume;
mod undo;

use std::rc::Rc;

use brazier_core::TICKS_PER_SECOND;
use brazier_link::Contents;
use brazier_protocol::{Calibration, Parts};
use brazier_st7735::Glass;

use crate::bezel::Bezel;
use crate::host::{Host, Problem};
use crate::launch::{DEFAULT_SEED, Launch, Reread};
use crate::panel;
use crate::state::board::BoardState;
use crate::state::board::connection::ConnectionStatus;
use crate::state::board::kept::{Kept, Owner};
use crate::state::board::remembered::RememberedBoard;
use crate::state::frame_rate::FrameRate;
use crate::state::history::History;
use crate::state::looks::drafts::Drafts;
use crate::state::looks::gallery::Gallery;
use crate::state::looks::tuning::{Transition, Tuning};
use crate::state::looks::watch::Watch;
use crate::state::messages::{Messages, Topic};
use crate::state::panel_options::PanelOptions;
use crate::state::preview::Preview;
use crate::state::remembered::Remembered;
use crate::state::view::ViewState;
use crate::state::wanted::Wanted;

pub struct App {
    pub host: Rc<dyn Host>,
    /// The web page has neither a command line nor folders to speak of.
    pub is_in_page: bool,
    pub history: History,
    /// What was wanted when changes were last passed on to the fire and the board.
    passed_on: Wanted,
    /// Whether a change since then has asked for a fade.
    fades: bool,
    pub kept: Kept,
    pub preview: Preview,
    pub bezel: Bezel,
    pub gallery: Gallery,
    pub drafts: Drafts,
    pub messages: Messages,
    pub board: BoardState,
    pub frame_rate: FrameRate,
    pub view: ViewState,
    /// Actions that wait for the end of the frame, when every field has handed in what was typed.
    pub waiting_actions: Vec<fn(&mut App)>,
    /// Whether a typed value has been refused in this frame.
    refused_typing: bool,
    /// The file that the editor was launched with, and how to read it again.
    given_file: Option<(Watch, Reread)>,
    /// The file last opened in the window, and the lineage of looks that came of it.
    opened_file: Option<(Watch, u32)>,
    /// As it was last read or written.
    remembered: Remembered,
    ticks_since_refresh: u32,
}

impl App {
    pub fn new(host: Rc<dyn Host>, launch: Launch) -> Self {
        let remembered_board = RememberedBoard::read(&*host);
        let mut mounted = Calibration::DEFAULT.with_panel(remembered_board.panel);
        mounted.setup.rotation = remembered_board.rotation;
        let mounted = mounted.with_setup(mounted.setup);
        let glass = launch
            .glass
            .unwrap_or(Glass::usual_for(remembered_board.panel));
        let calibration = panel::matching_calibration(glass, mounted);
        let options = PanelOptions {
            glass,
            driver: calibration.driver,
            setup: calibration.setup,
            test_card: launch.test_card,
            grid: false,
        };
        let (gallery, look) = (Gallery::new(), launch.look.unwrap_or_default());
        let name = launch.name.unwrap_or_else(|| gallery.name_for(&look));
        let wanted = Wanted {
            tuning: Tuning::new(&name, look),
            playlist: Default::default(),
            calibration,
        };
        let mut app = Self {
            is_in_page: host.page_address().is_some(),
            history: History::new(wanted.clone()),
            passed_on: wanted,
            fades: false,
            kept: Kept::new(Rc::clone(&host)),
            preview: Preview::new(options, &look, launch.seed.unwrap_or(DEFAULT_SEED)),
            bezel: Bezel::default(),
            gallery,
            drafts: Drafts::new(Rc::clone(&host)),
            messages: Messages::default(),
            board: BoardState {
                typed_port: remembered_board.port.clone(),
                remembered: remembered_board,
                ..BoardState::default()
            },
            frame_rate: FrameRate::default(),
            view: ViewState::default(),
            waiting_actions: Vec::new(),
            refused_typing: false,
            given_file: launch
                .watched
                .map(|(path, reread)| (Watch::new(&*host, path), reread)),
            opened_file: None,
            remembered: Remembered::read(&*host),
            ticks_since_refresh: 0,
            host,
        };
        app.resume_choices(&launch.overrides, launch.glass, launch.port.is_some());
        app.preview = Preview::new(app.preview.options, &look, app.preview.seed);
        let given = app.given_file.as_ref().map(|(watch, _)| watch.path());
        app.history.wanted.tuning.set_file(given);
        app.resume_view();
        if launch.look.is_none() {
            app.resume_look();
        }
        app.refresh_gallery();
        app.passed_on.tuning = app.tuning().clone();
        app.board.look_is_chosen = launch.look.is_some();
        if let Some(port) = launch.port {
            app.board.flags = launch.overrides;
            app.connect(port);
        }
        if launch.just_the_fire {
            app.show_just_the_fire(true);
            if launch.look.is_none() {
                app.start_playlist();
            }
        }
        if app.host.wants_less_motion() {
            app.preview.pause_on_grown_fire();
        }
        app
    }

    /// Lets `ticks` pass.
    pub fn tick(&mut self, ticks: u32) {
        self.reload_saved_files(ticks);
        self.pass_on_changes();
        self.follow_board(ticks);
        if self.preview.advance(ticks) {
            let preview = &self.preview;
            (self.bezel).follow(&preview.panel.image, &preview.leds, preview.paused);
        }
        let burnt = if self.preview.paused { 0 } else { ticks };
        self.gallery.advance(burnt, self.preview.frame_size());
        self.continue_export();
        self.frame_rate.count(ticks);
        self.messages.age(ticks);
        if !self.view.pointer_down {
            self.history.rest(ticks);
        }
        if let Err(error) = self.drafts.follow(&self.history.wanted.tuning, ticks) {
            self.messages.warn(
                Topic::Draft,
                format!("Unsaved tuning cannot be kept: {error}"),
            );
        }
        self.ticks_since_refresh += ticks;
        if self.ticks_since_refresh >= TICKS_PER_SECOND {
            self.refresh_gallery();
            if self.board.met.is_none() && self.kept.refresh(Owner::Nobody) {
                self.show_own_choices();
            }
            self.remember_board();
            self.remember_place();
        }
    }

    pub fn end_frame(&mut self) {
        for action in std::mem::take(&mut self.waiting_actions) {
            action(self);
        }
        (self.refused_typing, self.board.unseen_refusal) = (false, None);
        self.pass_on_changes();
    }

    /// Says what is wrong with a typed value. A save that would have taken it in does not happen.
    pub fn refuse_typed(&mut self, problem: impl std::fmt::Display) {
        self.refused_typing = true;
        self.messages.warn(Topic::Window, problem);
    }

    /// Hands what the user changed to the fire, to the kept choices and to the board.
    pub fn pass_on_changes(&mut self) {
        self.pass_on(None);
    }

    /// The same, and has the board `save` parts of the result.
    fn pass_on(&mut self, save: Option<Parts>) {
        let mut fades = std::mem::take(&mut self.fades);
        if self.passed_on != self.history.wanted {
            let before = std::mem::replace(&mut self.passed_on, self.history.wanted.clone());
            let mut contents = Contents::new(before.tuning.look());
            (contents.playlist, contents.playing) =
                (before.playlist.clone(), self.board.playing.entry);
            contents.set_playlist(self.playlist());
            self.board.playing.entry = contents.playing;
            if let Some(transition) = self.tuning().transition_from(&before.tuning) {
                fades |= transition == Transition::Fade;
                self.show_chosen_look(if fades { Transition::Fade } else { transition });
            }
            self.keep_changes(&before);
        }
        self.show_calibration();
        self.send_contents(fades, save);
        if let Some(problem) = self.kept.problem.take() {
            self.messages.warn(Topic::Kept, problem);
        }
        for problem in self.messages.take_unlogged() {
            self.host.log(&problem);
        }
    }

    fn show_chosen_look(&mut self, transition: Transition) {
        // A complaint about a typed value is settled by the next change.
        self.messages.dismiss(Topic::Window);
        // Whoever changes the look wants to see it, unless they are calibrating.
        self.preview.options.test_card &= self.board.dialog.is_some();
        self.preview.set_look(&self.tuning().look(), transition);
        (self.board.look_is_chosen, self.board.playing.entry) = (true, None);
    }

    /// Writes all that the next start needs, without waiting.
    pub fn store(&mut self) -> Result<(), Problem> {
        let kept = self.drafts.close(&self.history.wanted.tuning);
        self.remember_board();
        self.remember_place();
        kept
    }

    pub fn close(&mut self) -> Result<(), Problem> {
        let kept = self.store();
        if let Some(session) = self.release_board() {
            self.host.finish(session);
        }
        kept.map_err(|error| {
            let preset = brazier_looks::preset_to_toml(&self.tuning().look());
            format!(
                "the unsaved tuning cannot be kept: {error}\nHere it is, as a preset:\n\n{preset}"
            )
            .into()
        })
    }

    /// Whether a dialog is open, and so has the keyboard to itself.
    pub fn has_dialog(&self) -> bool {
        self.view.dialog.is_some() || self.board.dialog.is_some()
    }

    pub fn title(&self) -> String {
        let edited = if self.tuning().is_edited() {
            " (edited)"
        } else {
            ""
        };
        let paused = if self.preview.paused { ", paused" } else { "" };
        let board = match self.board.connection.status() {
            ConnectionStatus::NoBoard => String::new(),
            status => format!(", {}", status.label()),
        };
        format!("{}{edited}{paused}{board} - Brazier", self.tuning().name())
    }
}
