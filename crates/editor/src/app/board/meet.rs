//! Meeting a board: the window takes over what it holds, and sends or asks about the rest.
//!
//! Connecting, a replug, a reset and new firmware all come here.

use brazier_link::Contents;
use brazier_protocol::{BoardId, Calibration};
use brazier_st7735::Glass;

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::board::kept::Owner;
use crate::state::board::playing::Playing;
use crate::state::board::port_names::label_of;
use crate::state::board::{Arrival, Met};
use crate::state::messages::{Offer, Topic};

/// What a board gets without a question, which follows from how it came.
#[derive(Default)]
struct Terms {
    /// Whether it is the session's own board, or may be.
    is_back: bool,
    /// Whether the playlist and the settings in the window are known to be meant for it.
    is_same: bool,
    is_unbidden: bool,
    gets_look: bool,
    /// Whether it gets a choice that was made with no board, where it has only the default.
    gets_playlist: bool,
    gets_settings: bool,
    /// What it gets in place of all that it holds.
    given: Option<Contents>,
}

impl Terms {
    fn of(arrival: Arrival, id: Option<BoardId>, look_is_chosen: bool) -> Self {
        let mut terms = Self {
            gets_look: true,
            ..Self::default()
        };
        match arrival {
            Arrival::Given(Some(meant), _) | Arrival::New(Some(meant)) if id != Some(meant) => {
                return Self::of(Arrival::Unbidden, id, look_is_chosen);
            }
            Arrival::Unbidden => (terms.is_unbidden, terms.gets_look) = (true, false),
            Arrival::Picked => (terms.gets_look, terms.gets_playlist) = (look_is_chosen, true),
            Arrival::New(_) => (terms.gets_playlist, terms.gets_settings) = (true, true),
            Arrival::Back => (terms.is_back, terms.is_same) = (true, id.is_some()),
            Arrival::Given(_, contents) => (terms.given, terms.is_same) = (Some(*contents), true),
        }
        terms
    }
}

impl App {
    pub(super) fn meet(&mut self, held: &Contents) {
        let (state, is_virtual) = (
            &self.board.connection.state,
            self.board.connection.is_virtual(),
        );
        let (id, label) = (state.id, label_of(state).unwrap_or_default());
        let owner = if is_virtual {
            Owner::Nobody
        } else {
            Owner::Board(id)
        };
        let connection = state.connections;
        let arrival = std::mem::take(&mut self.board.arrival);
        let arrival = match self.board.met.replace(Met { owner, connection }) {
            Some(_) => Arrival::Back,
            None => arrival,
        };
        let terms = Terms::of(arrival, id, self.board.look_is_chosen);
        let (is_back, is_same) = (terms.is_back, terms.is_same);
        if !is_same {
            self.cancel_calibration();
            self.history.forget_board();
        }

        let mut start = terms.given.as_ref().unwrap_or(held).clone();
        start.fill_in(held);
        if terms.gets_look {
            let may_play = is_same || is_back && held.playlist == self.history.wanted.playlist;
            let look = self.tuning().look();
            // While it was flashed, the window showed its own playlist, and that one stood still.
            let given = terms.given.is_some() && start.look == look;
            let playing = self.board.playing.entry.filter(|_| may_play);
            start.playing = playing.or(start.playing.filter(|_| given));
            start.look = look;
        }
        start.test_card =
            self.preview.options.test_card && !terms.is_unbidden || held.test_card && !is_back;
        self.adopt(&start);
        if !is_virtual && !is_same {
            self.assume_glass(terms.is_unbidden);
        }
        self.weigh_choices(owner, &terms);
        if is_back && is_same {
            let changes = self.board.unanswered.choices.iter();
            changes.for_each(|change| change.apply(&mut self.history.wanted));
        } else {
            self.board.unanswered.choices.clear();
        }
        let flags = std::mem::take(&mut self.board.flags);
        self.history.wanted.calibration = flags.apply(self.history.wanted.calibration);
        self.passed_on.clone_from(&self.history.wanted);
        // The session may still be about to repeat a change that has been undone since.
        self.board.sent = (!is_back).then(|| held.clone());
        self.pass_on_changes();
        if start.look != held.look && !is_back {
            // So that the fire starts as `brazier render` would start it.
            self.restart_fire();
        }
        if terms.is_unbidden && !is_virtual {
            let text = format!(
                "This is another board: {label}. It was sent nothing, and the window shows what it holds"
            );
            self.messages.tell(Topic::NewPort, text);
        }
    }

    /// A real board's glass can only be told from its calibration.
    fn assume_glass(&mut self, is_another_board: bool) {
        let options = &mut self.preview.options;
        if is_another_board
            || self.board.glass_is_assumed
            || options.glass == Glass::usual_for(options.glass.panel())
        {
            options.calibrate(self.history.wanted.calibration);
            options.assume_driver_is_right();
            self.board.glass_is_assumed = true;
        }
    }

    /// Goes through the kept choices that the board disagrees with. Each is made, or put to the user.
    fn weigh_choices(&mut self, board: Owner, terms: &Terms) {
        let has_id = board != Owner::Board(None);
        let mut owners = vec![board, Owner::Nobody];
        owners.dedup();
        let mut questions = Vec::new();
        for owner in owners {
            self.kept.refresh(owner);
            for choice in self.kept.of(owner).choices {
                let Some(rival) = choice.rival_in(&self.history.wanted) else {
                    continue;
                };
                let fills_a_gap = owner == Owner::Nobody && rival.is_default();
                let goes_unasked = match choice {
                    _ if terms.is_back => !self.board.is_in_question(owner, &choice),
                    Choice::Playlist(_) => fills_a_gap && terms.gets_playlist,
                    _ => fills_a_gap && terms.gets_settings,
                };
                if goes_unasked && has_id {
                    choice.apply(&mut self.history.wanted);
                } else if !(choice.is_playlist() && choice.is_default()) {
                    questions.push((owner, choice));
                }
            }
        }
        let is_news = |question: &(Owner, Choice)| !self.board.questions.contains(question);
        if questions.iter().any(is_news) {
            let text = match &questions[..] {
                [(_, Choice::Playlist(_))] => {
                    "The board has another playlist than the one that you made here"
                }
                _ => "The board has other settings than you chose here",
            };
            self.messages
                .suggest(Topic::Choices, text, Offer::ShowChoices);
        }
        self.board.questions = questions;
    }

    /// Takes over what a board holds. That is not sent back, and is no step to undo.
    pub(super) fn adopt(&mut self, held: &Contents) {
        let wanted = &mut self.history.wanted;
        wanted.playlist.clone_from(&held.playlist);
        if !held.is_trial {
            wanted.calibration = Calibration::new(held.driver, held.setup);
        }
        self.preview.options.test_card = held.test_card;
        self.board.playing = Playing::at(held.playing);
        if held.look != self.tuning().look() {
            let entry = held.playlist.iter().find(|entry| entry.look == held.look);
            let name = entry.map(|entry| entry.name.as_str());
            let name = name
                .or(self.gallery.name_of(&held.look))
                .unwrap_or("board")
                .to_owned();
            self.follow_look(&name, held.look);
        }
        self.passed_on.clone_from(&self.history.wanted);
    }
}
