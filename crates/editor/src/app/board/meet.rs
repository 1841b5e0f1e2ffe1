//! Meeting a board: the window takes over what it holds, and sends or asks about the rest.
//!
//! Connecting, a replug, a reset and new firmware all come here.

use brazier_link::Contents;
use brazier_protocol::Calibration;
use brazier_st7735::Glass;

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::board::kept::Owner;
use crate::state::board::playing::Playing;
use crate::state::board::port_names::label_of;
use crate::state::board::{Arrival, Met};
use crate::state::messages::{Offer, Topic};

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
        let arrival = match (self.board.met, std::mem::take(&mut self.board.arrival)) {
            (Some(_), _) => Arrival::Back,
            (_, Arrival::Given(Some(meant), _) | Arrival::New(Some(meant)))
                if id != Some(meant) =>
            {
                Arrival::Unbidden
            }
            (_, arrival) => arrival,
        };
        self.board.met = Some(Met { owner, connection });
        let is_back = matches!(arrival, Arrival::Back);
        let is_same = is_back && id.is_some() || matches!(arrival, Arrival::Given(..));
        if !is_same {
            self.cancel_calibration();
            self.history.forget_board();
        }

        let mut start = match &arrival {
            Arrival::Given(_, contents) => (**contents).clone(),
            _ => held.clone(),
        };
        start.fill_in(held);
        let keeps_look = match arrival {
            Arrival::Unbidden => false,
            Arrival::Picked => self.board.look_is_chosen,
            _ => true,
        };
        if keeps_look {
            let may_play = is_same || is_back && held.playlist == self.history.wanted.playlist;
            let look = self.tuning().look();
            // While it was flashed, the window showed its own playlist, and that one stood still.
            let given = matches!(arrival, Arrival::Given(..)) && start.look == look;
            let playing = self.board.playing.entry.filter(|_| may_play);
            start.playing = playing.or(start.playing.filter(|_| given));
            start.look = look;
        }
        start.test_card = match arrival {
            Arrival::Unbidden => held.test_card,
            _ => self.preview.options.test_card || held.test_card && !is_back,
        };
        self.adopt(&start);
        if !is_virtual && !is_same {
            self.assume_glass(matches!(arrival, Arrival::Unbidden));
        }
        self.weigh_choices(owner, &arrival);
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
        if matches!(arrival, Arrival::Unbidden) && !is_virtual {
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
    fn weigh_choices(&mut self, board: Owner, arrival: &Arrival) {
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
                let goes_unasked = match arrival {
                    Arrival::Back => !self.board.is_in_question(owner, &choice),
                    Arrival::New(_) => fills_a_gap,
                    Arrival::Picked => fills_a_gap && choice.is_playlist(),
                    Arrival::Unbidden | Arrival::Given(..) => false,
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
