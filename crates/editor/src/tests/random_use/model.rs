//! What the window, each board and each flash should hold, in the plainest terms.
//!
//! Where a step may rightly end in several ways, the model takes over the one that the window
//! shows. It does the same for the result of an edit: it is about where values go from there.

use std::collections::BTreeSet;

use brazier_protocol::Setup;

use super::boards::{Holding, RELEASES, Release};
use super::person::Sight;
use super::steps::{Ending, Step};
use super::values::{self, Aspect, NONE, Values, copy, entry_names};

pub struct BoardModel {
    pub release: Release,
    /// What it starts with.
    pub saved: Values,
    pub live: Values,
    /// What was chosen on it and not saved there.
    chosen: Values,
    /// Every value that was ever its own.
    has_had: BTreeSet<(Aspect, String)>,
    /// Whether it still shows what a window was trying on it when that was killed.
    pub is_on_trial: bool,
}

impl BoardModel {
    fn has_id(&self) -> bool {
        self.release == Release::Today
    }

    fn refuses(&self, aspect: Aspect, value: &str) -> bool {
        match (aspect, self.release) {
            (Aspect::Name, Release::First | Release::Second) => !value.is_empty(),
            (Aspect::Setting(name), Release::First | Release::Second) => {
                value != values::setting(name, &Setup::DEFAULT)
            }
            (Aspect::Rotation, Release::First) => !["0°", "180°"].contains(&value),
            (Aspect::Mirror, Release::First) => value == "true",
            (Aspect::Wiring, Release::First) => value != Setup::DEFAULT.wiring.to_string(),
            _ => false,
        }
    }
}

/// One step to undo.
struct Change {
    before: Values,
    after: Values,
}

pub struct Model {
    pub boards: Vec<BoardModel>,
    pub plugged: Option<usize>,
    /// The board that the window is connected to, or waits for.
    pub owner: Option<usize>,
    /// What the window shows, and the presets.
    shown: Values,
    /// The window as it was read before this step.
    last: Sight,
    /// Whether the user chose the look, if that is beyond doubt.
    look_is_chosen: Option<bool>,
    /// What was chosen with no board, and has been neither used nor given up.
    kept: Values,
    /// What the window last asked about while its board answered.
    questions: Vec<Aspect>,
    /// Every value that was ever chosen with no board, or held by a preset.
    ever_kept: BTreeSet<(Aspect, String)>,
    /// The name and look of every entry that was ever made.
    entries: BTreeSet<(String, String)>,
    /// The latest steps. Those from before a change of board or of playing are not known.
    undo: Vec<Change>,
    redo: Vec<Change>,
    /// What the connected board starts with once the save under way has ended.
    saving: Option<Values>,
    /// The boards that were asked to save in this round.
    asked_to_save: BTreeSet<usize>,
    /// Whether the last save of this round must have been refused.
    save_is_refused: bool,
    /// What the window has said wrongly. Wrong values matter more, and are reported first.
    slip: Option<&'static str>,
}

impl Model {
    pub fn new(sight: Sight, saved: Vec<Holding>) -> Self {
        let board = |(holding, release): (&Holding, Release)| BoardModel {
            release,
            saved: holding.values.clone(),
            live: holding.values.clone(),
            chosen: Values::new(),
            has_had: holding.values.clone().into_iter().collect(),
            is_on_trial: false,
        };
        Self {
            boards: saved.iter().zip(RELEASES).map(board).collect(),
            plugged: None,
            owner: None,
            shown: sight.values.clone(),
            last: sight,
            look_is_chosen: Some(true),
            kept: Values::new(),
            questions: Vec::new(),
            ever_kept: BTreeSet::new(),
            entries: saved.into_iter().flat_map(|saved| saved.entries).collect(),
            undo: Vec::new(),
            redo: Vec::new(),
            saving: None,
            asked_to_save: BTreeSet::new(),
            save_is_refused: false,
            slip: None,
        }
    }

    fn connected_number(&self) -> Option<usize> {
        self.owner.filter(|_| self.owner == self.plugged)
    }

    pub fn connected(&self) -> Option<&BoardModel> {
        Some(&self.boards[self.connected_number()?])
    }

    pub fn plays(&self) -> bool {
        self.shown[&Aspect::Playing] != NONE
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Follows a step, after which the window showed `sight` and the flashes held `saved`.
    pub fn follow(&mut self, step: Step, sight: &Sight, saved: &[Holding]) {
        use Aspect::{Look, Playing, Playlist};
        let before = self.shown.clone();
        if let Some(aspect) = step.edits() {
            self.edit(step, aspect, sight);
        }
        match step {
            Step::AddEntry | Step::ReplaceEntry(_) => {
                let names = entry_names(&self.shown[&Playlist]);
                let number = match step {
                    Step::ReplaceEntry(number) => number,
                    _ => names.len(),
                };
                let entry = (names[number - 1].to_owned(), before[&Look].clone());
                self.entries.insert(entry);
            }
            Step::Rewire(_) if self.is_refused(step) => self.save_is_refused = true,
            Step::Rewire(_) => self.save(&Aspect::CALIBRATION),
            Step::SaveToBoard => self.save(&Aspect::of_a_board().collect::<Vec<_>>()),
            Step::StartWithPlaylist => {
                if !self.plays() {
                    self.play(1, sight);
                }
                self.save(&[Look, Playing, Playlist]);
            }
            Step::Play(number) => self.play(number, sight),
            Step::PressButton => self.play_next(sight),
            Step::Stop => {
                self.shown.insert(Playing, NONE.to_owned());
                self.look_is_chosen = None;
                self.forget_history();
            }
            Step::Undo | Step::Redo => self.step_through_history(step, sight),
            Step::SavePreset(name) | Step::SavePresetSlowly(name) => {
                let preset = Aspect::Preset(name);
                self.shown.insert(preset, before[&Look].clone());
                self.ever_kept.insert((preset, before[&Look].clone()));
                let mut steps = self.undo.iter().chain(&self.redo);
                if steps.any(|change| change.before.contains_key(&preset)) {
                    self.forget_history();
                }
                if let Step::SavePresetSlowly(_) = step {
                    self.play_next(sight);
                }
            }
            Step::DeletePreset(name) => {
                self.shown.insert(Aspect::Preset(name), NONE.to_owned());
                self.remember(&before);
            }
            Step::Calibrate(_, ending) => self.calibrate(ending, sight, saved),
            Step::Use(aspect) | Step::Discard(aspect) => self.answer(step, aspect, sight),
            Step::Connect => self.connect(sight),
            Step::Disconnect => self.leave_board(sight),
            Step::TryVirtualBoard => {
                self.leave_board(sight);
                self.look_is_chosen = self.look_is_chosen.filter(|&chosen| chosen);
            }
            Step::Flash(cut) => self.flash(cut.is_some(), sight),
            Step::Close | Step::Kill => self.restart_window(sight),
            Step::Unplug => self.cut_power(saved),
            Step::PlugIn(number) => self.plug_in(number, sight),
            Step::Reset => {
                let number = self.plugged.unwrap();
                self.cut_power(saved);
                self.plug_in(number, sight);
            }
            _ => {}
        }
        self.take_back_refused(sight);
        self.pass_on();
        self.last = sight.clone();
    }

    /// A value that the board refuses shows only until its answer has come.
    fn take_back_refused(&mut self, sight: &Sight) {
        for aspect in Aspect::CALIBRATION {
            let (value, Some(number)) = (self.shown[&aspect].clone(), self.owner) else {
                return;
            };
            let board = &self.boards[number];
            if board.refuses(aspect, &value) {
                self.accept_among(aspect, &[value, board.live[&aspect].clone()], sight);
            }
        }
    }

    /// The board that the window is connected to has all that the window shows, if it can.
    fn pass_on(&mut self) {
        let Some(number) = self.owner else { return };
        let board = &mut self.boards[number];
        for aspect in Aspect::of_a_board() {
            let value = &self.shown[&aspect];
            board.has_had.insert((aspect, value.clone()));
            if self.plugged == Some(number) && !board.refuses(aspect, value) {
                board.live.insert(aspect, value.clone());
                // A choice that the board has taken is that board's from now on.
                if self.kept.get(&aspect) == Some(value) {
                    board.chosen.extend(self.kept.remove_entry(&aspect));
                }
            }
        }
    }

    fn accept(&mut self, aspect: Aspect, sight: &Sight) {
        copy(&sight.values, &mut self.shown, [aspect]);
    }

    /// Takes over what the window shows if it is among `allowed`, and else expects the first.
    fn accept_among(&mut self, aspect: Aspect, allowed: &[String], sight: &Sight) {
        let seen = allowed
            .iter()
            .find(|&value| *value == sight.values[&aspect]);
        (self.shown).insert(aspect, seen.unwrap_or(&allowed[0]).clone());
    }

    /// Whether the connected board's firmware is too old for what `step` asks.
    fn is_refused(&self, step: Step) -> bool {
        self.connected().is_some_and(|board| match step {
            Step::Name(_) | Step::Set(..) => board.release != Release::Today,
            _ if board.release != Release::First => false,
            Step::Rotate(rotation) => rotation.is_portrait(),
            Step::Mirror | Step::Rewire(_) => true,
            _ => false,
        })
    }

    fn edit(&mut self, step: Step, aspect: Aspect, sight: &Sight) {
        let before = self.shown.clone();
        self.accept(aspect, sight);
        if aspect == Aspect::Playlist && self.plays() {
            self.accept(Aspect::Playing, sight);
        }
        let is_refused = self.is_refused(step);
        if is_refused || self.shown[&aspect] == before[&aspect] {
            // A slider may be clicked where it stands.
            let may_be_idle =
                aspect == Aspect::Look || matches!(step, Step::MoveEntryUp(_) | Step::Set(1.., _));
            assert!(is_refused || may_be_idle, "the {aspect:?} has not changed");
            if aspect == Aspect::Look {
                self.accept(Aspect::Playing, sight);
                self.look_is_chosen = None;
            }
            self.kept.remove(&aspect);
            return self.forget_history();
        }
        self.note_choice(aspect);
        self.remember(&before);
    }

    /// The user has chosen what the window now shows of `aspect`.
    fn note_choice(&mut self, aspect: Aspect) {
        let value = self.shown[&aspect].clone();
        // A choice that waits for the user's word is not replaced, so the new one may not be kept.
        let is_in_question = self.questions.contains(&aspect);
        match (aspect, self.connected_number()) {
            (Aspect::Look, _) => {
                self.shown.insert(Aspect::Playing, NONE.to_owned());
                self.look_is_chosen = Some(true);
            }
            (Aspect::Playing | Aspect::Preset(_), _) => {}
            (_, Some(number)) if !is_in_question => {
                self.boards[number].chosen.insert(aspect, value);
            }
            _ => {
                self.drop_choices(aspect);
                self.ever_kept.insert((aspect, value.clone()));
                if !is_in_question && value != NONE {
                    self.kept.insert(aspect, value);
                }
            }
        }
    }

    fn drop_choices(&mut self, aspect: Aspect) {
        self.kept.remove(&aspect);
        if let Some(number) = self.owner {
            self.boards[number].chosen.remove(&aspect);
        }
    }

    /// What sets the window apart from `before`.
    fn change_since(&self, before: &Values) -> Change {
        let differs = |aspect: &Aspect| before[aspect] != self.shown[aspect];
        let only_changed = |values: &Values| {
            let mut values = values.clone();
            values.retain(|aspect, _| *aspect != Aspect::Playing && differs(aspect));
            values
        };
        Change {
            before: only_changed(before),
            after: only_changed(&self.shown),
        }
    }

    fn remember(&mut self, before: &Values) {
        self.undo.push(self.change_since(before));
        self.redo.clear();
    }

    fn forget_history(&mut self) {
        self.undo.clear();
        self.redo.clear();
    }

    fn step_through_history(&mut self, step: Step, sight: &Sight) {
        let before = self.shown.clone();
        let (from, to) = match step {
            Step::Undo => (&mut self.undo, &mut self.redo),
            _ => (&mut self.redo, &mut self.undo),
        };
        match from.pop() {
            Some(change) => {
                self.shown.extend(match step {
                    Step::Undo => change.before.clone(),
                    _ => change.after.clone(),
                });
                to.push(change);
            }
            None => self.take_unknown_step(sight),
        }
        for aspect in self.change_since(&before).after.into_keys() {
            self.note_choice(aspect);
            // Going back on a choice may just as well leave none.
            self.kept.remove(&aspect);
        }
        self.look_is_chosen = None;
        self.accept(Aspect::Playing, sight);
    }

    /// An older step may bring any look, but nothing of another board's, and spoils no preset.
    fn take_unknown_step(&mut self, sight: &Sight) {
        self.forget_history();
        for (&aspect, value) in &sight.values {
            let pair = (aspect, value.clone());
            let is_allowed = match (aspect, self.owner) {
                (Aspect::Look | Aspect::Playing, _) => true,
                (Aspect::Preset(_), _) => {
                    value == NONE || self.shown[&aspect] == NONE && self.ever_kept.contains(&pair)
                }
                (_, Some(number)) => self.boards[number].has_had.contains(&pair),
                (_, None) => true,
            };
            if is_allowed {
                self.accept(aspect, sight);
            }
        }
    }

    fn play(&mut self, number: usize, sight: &Sight) {
        let name = entry_names(&self.shown[&Aspect::Playlist])[number - 1];
        let entries = self.entries.iter().filter(|entry| entry.0 == name);
        let looks: Vec<String> = entries.map(|entry| entry.1.clone()).collect();
        self.accept_among(Aspect::Look, &looks, sight);
        self.shown.insert(Aspect::Playing, number.to_string());
        self.look_is_chosen = None;
        self.forget_history();
    }

    fn play_next(&mut self, sight: &Sight) {
        let count = entry_names(&self.shown[&Aspect::Playlist]).len();
        let number = self.shown[&Aspect::Playing].parse().unwrap_or(0);
        self.play(number % count + 1, sight);
    }

    fn save(&mut self, aspects: &[Aspect]) {
        let Some(number) = self.connected_number() else {
            return;
        };
        let board = &self.boards[number];
        let is_refused = |aspect: &Aspect| board.refuses(*aspect, &self.shown[aspect]);
        self.save_is_refused = board.is_on_trial || aspects.iter().any(is_refused);
        if self.save_is_refused {
            return;
        }
        let mut saved = self.saving.take().unwrap_or(board.saved.clone());
        copy(&self.shown, &mut saved, aspects.iter().copied());
        if aspects.contains(&Aspect::Playing) && self.plays() {
            saved.insert(Aspect::Playing, "1".to_owned());
        }
        self.saving = Some(saved);
        self.asked_to_save.insert(number);
    }

    /// Ends the save under way, which may have come to nothing if it `was_cut`.
    fn end_save(&mut self, number: usize, held: &Holding, was_cut: bool) {
        let (Some(mut saved), board) = (self.saving.take(), &mut self.boards[number]) else {
            return;
        };
        if saved[&Aspect::Playing] != NONE
            && let Some((_, look)) = held.entries.first()
        {
            saved.insert(Aspect::Look, look.clone());
        }
        if !(was_cut && held.values == board.saved) {
            board.saved = saved;
        }
    }

    fn calibrate(&mut self, ending: Ending, sight: &Sight, saved: &[Holding]) {
        match ending {
            Ending::Finished => {
                for aspect in [Aspect::Rotation, Aspect::Driver] {
                    self.accept(aspect, sight);
                    self.note_choice(aspect);
                }
                self.kept.remove(&Aspect::Wiring);
                self.boards[self.owner.unwrap()].is_on_trial = false;
                self.save(&Aspect::CALIBRATION);
                self.forget_history();
            }
            Ending::Cancelled => {}
            Ending::Swapped(number) => {
                let is_known = self.owner == Some(number) && self.boards[number].has_id();
                self.cut_power(saved);
                self.plug_in(number, sight);
                if is_known {
                    self.calibrate(Ending::Finished, sight, saved);
                }
            }
            Ending::Closed | Ending::Killed => {
                self.boards[self.owner.unwrap()].is_on_trial |= ending == Ending::Killed;
                self.restart_window(sight);
            }
        }
    }

    fn flash(&mut self, was_cut: bool, sight: &Sight) {
        let board = &mut self.boards[self.owner.unwrap()];
        let saved = board.saved.clone();
        board.release = Release::Today;
        if std::mem::take(&mut board.is_on_trial) {
            copy(&saved, &mut self.shown, Aspect::CALIBRATION);
        }
        // A board without an id may have been swapped before the second try, so it counts as new.
        if was_cut {
            for aspect in Aspect::own() {
                let mut allowed = vec![self.shown[&aspect].clone(), saved[&aspect].clone()];
                let choices = self.ever_kept.iter().filter(|pair| pair.0 == aspect);
                allowed.extend(choices.map(|pair| pair.1.clone()));
                self.accept_among(aspect, &allowed, sight);
            }
            self.accept(Aspect::Playing, sight);
        }
        self.look_is_chosen = self.look_is_chosen.filter(|&chosen| chosen);
        self.forget_history();
    }

    /// The choices of `aspect` that the connected board disagrees with.
    fn disputed(&self, aspect: Aspect) -> Vec<String> {
        let Some(board) = self.connected() else {
            return Vec::new();
        };
        let own = board.chosen.get(&aspect).filter(|_| board.has_id());
        let choices = self.kept.get(&aspect).into_iter().chain(own);
        // Nobody is asked whether to empty a playlist.
        let is_disputed = |choice: &&String| **choice != self.shown[&aspect] && *choice != NONE;
        choices.filter(is_disputed).cloned().collect()
    }

    fn answer(&mut self, step: Step, aspect: Aspect, sight: &Sight) {
        // Besides choices, the window may offer what another board had.
        let pasts = self.boards.iter().flat_map(|board| &board.has_had);
        let offers = pasts.chain(&self.ever_kept).filter(|pair| pair.0 == aspect);
        let offers: Vec<_> = offers.cloned().collect();
        let (number, disputed) = (self.owner.unwrap(), self.disputed(aspect));
        if let Step::Use(_) = step {
            let (board, before) = (&self.boards[number], self.shown[&aspect].clone());
            let may_be_refused = offers.iter().any(|pair| board.refuses(aspect, &pair.1));
            let others = offers.into_iter().map(|pair| pair.1);
            let mut allowed = disputed;
            allowed.extend(others.filter(|value| may_be_refused || *value != before));
            // The choice was of offsets alone, which came with a turn.
            if aspect == Aspect::Driver && sight.offsets != self.last.offsets {
                allowed.push(before);
            }
            self.accept_among(aspect, &allowed, sight);
            self.accept(Aspect::Playing, sight);
        } else {
            // Undo makes the choice after all.
            self.boards[number].has_had.extend(offers);
        }
        self.drop_choices(aspect);
        self.forget_history();
    }

    /// The window meets a board, and shows what that has.
    fn meet(&mut self, number: usize, sight: &Sight) {
        self.owner = Some(number);
        self.forget_history();
        let board = &mut self.boards[number];
        copy(&board.live, &mut self.shown, Aspect::of_a_board());
        // Today's firmware undoes a trial when it is greeted. Older firmware goes on showing it.
        board.is_on_trial &= !board.has_id();
        if board.is_on_trial {
            copy(&sight.values, &mut self.shown, Aspect::CALIBRATION);
        }
        if sight.text.contains("does not match") {
            self.slip = Some("blames the driver of a board that it has just met");
        }
    }

    fn connect(&mut self, sight: &Sight) {
        use Aspect::{Look, Playing, Playlist};
        let (number, look) = (self.plugged.unwrap(), self.shown[&Look].clone());
        self.meet(number, sight);
        let is_boards_own = self.shown[&Look] == look;
        if is_boards_own && self.look_is_chosen != Some(false) {
            self.accept_among(Playing, &[NONE.into(), self.shown[&Playing].clone()], sight);
        } else if (self.look_is_chosen).unwrap_or(sight.values[&Look] == look) {
            self.shown
                .extend([(Look, look), (Playing, NONE.to_owned())]);
        } else if !is_boards_own {
            self.look_is_chosen = Some(false);
        }
        let is_renamed = (&self.last.name, self.last.is_edited) != (&sight.name, sight.is_edited);
        if is_boards_own && !self.plays() && is_renamed {
            self.slip = Some("shows the same look, but not its name or its \"edited\" mark");
        }
        if self.boards[number].has_id() && self.shown[&Playlist] == NONE {
            match self.kept.get(&Playlist).cloned() {
                Some(playlist) => _ = self.shown.insert(Playlist, playlist),
                None if (self.ever_kept).contains(&(Playlist, sight.values[&Playlist].clone())) => {
                    self.accept(Playlist, sight)
                }
                None => {}
            }
            if self.shown[&Playlist] != NONE {
                self.note_choice(Playlist);
            }
        }
    }

    fn leave_board(&mut self, sight: &Sight) {
        self.owner = None;
        self.forget_history();
        copy(&sight.values, &mut self.shown, Aspect::own());
        self.accept(Aspect::Playing, sight);
        self.shown.extend(self.kept.clone());
    }

    fn restart_window(&mut self, sight: &Sight) {
        self.leave_board(sight);
        self.look_is_chosen = Some(false);
    }

    fn cut_power(&mut self, saved: &[Holding]) {
        let number = self.plugged.take().unwrap();
        self.end_save(number, &saved[number], true);
        self.save_is_refused = false;
        let board = &mut self.boards[number];
        (board.live, board.is_on_trial) = (board.saved.clone(), false);
    }

    fn plug_in(&mut self, number: usize, sight: &Sight) {
        use Aspect::{Look, Playing};
        self.plugged = Some(number);
        let Some(awaited) = self.owner else { return };
        let (board, missed) = (&self.boards[number], &self.boards[awaited]);
        if number == awaited && board.has_id() {
            // A board that starts with its playlist is left at its own entry.
            if self.plays() && board.saved[&Playing] != NONE && sight.values[&Playing] == "1" {
                self.play(1, sight);
            }
            return;
        }
        let (before, may_be_it) = (self.shown.clone(), !board.has_id() && !missed.has_id());
        let is_other_release = board.release != missed.release;
        let gets_look = !is_other_release || sight.values[&Look] == before[&Look];
        self.meet(number, sight);
        if may_be_it && gets_look {
            // With the same playlist it may as well play on.
            let has_same = before[&Aspect::Playlist] == self.shown[&Aspect::Playlist];
            let playing = [NONE, if has_same { &before[&Playing] } else { NONE }];
            self.accept_among(Playing, &playing.map(str::to_owned), sight);
            copy(&before, &mut self.shown, [Look]);
        } else {
            self.look_is_chosen = (self.shown[&Look] != before[&Look]).then_some(false);
        }
        if !may_be_it && !sight.text.to_lowercase().contains("another board") {
            self.slip = Some("does not say that this is another board");
        }
    }

    /// Ends a round. `saved` also says of each flash whether it was written to.
    pub fn check(&mut self, sight: &Sight, live: Option<Holding>, saved: &[(Holding, bool)]) {
        if let Some(number) = self.plugged {
            self.end_save(number, &saved[number].0, false);
        }
        let asked_to_save = std::mem::take(&mut self.asked_to_save);
        for (number, (held, was_written)) in saved.iter().enumerate() {
            let whose = format!("the flash of board {number}");
            self.compare_board(&whose, held, &self.boards[number].saved);
            assert!(
                !was_written || asked_to_save.contains(&number),
                "{whose} was written to unasked"
            );
        }
        if self.owner.is_none() || self.connected().is_some() {
            self.questions.clone_from(&sight.questions);
        }
        compare("the window", &sight.values, &self.shown);
        if let (Some(number), Some(live)) = (self.plugged, live) {
            self.compare_board(&format!("board {number}"), &live, &self.boards[number].live);
        }
        for board in &mut self.boards {
            (board.chosen).retain(|aspect, choice| board.saved[aspect] != *choice);
        }
        for aspect in Aspect::own() {
            let choices = self.disputed(aspect);
            assert!(
                choices.is_empty() || sight.questions.contains(&aspect),
                "the window does not ask about the {aspect:?} that was chosen: {choices:?}"
            );
        }
        let says_saved = ["Saved to the board", "is saved on the board"];
        let says_saved = says_saved.iter().any(|words| sight.text.contains(words));
        if std::mem::take(&mut self.save_is_refused) && says_saved {
            self.slip = Some("calls a refused save saved");
        }
        if let Some(slip) = self.slip {
            panic!("the window {slip}");
        }
    }

    fn compare_board(&self, whose: &str, held: &Holding, expected: &Values) {
        compare(whose, &held.values, expected);
        for entry in &held.entries {
            let was_made = self.entries.contains(entry);
            assert!(was_made, "{whose} has an entry that nobody made: {entry:?}");
        }
    }
}

fn compare(whose: &str, held: &Values, expected: &Values) {
    let wrong = (expected.iter()).filter(|&(aspect, value)| held[aspect] != *value);
    let wrong: Vec<String> = wrong
        .map(|(aspect, value)| format!("{aspect:?} is {}, and should be {value}", held[aspect]))
        .collect();
    assert!(wrong.is_empty(), "in {whose}: {}", wrong.join("; "));
}
