//! What is wanted, and the one history of how the user came to it.

use std::collections::VecDeque;
use std::path::PathBuf;

use brazier_core::TICKS_PER_SECOND;
use brazier_protocol::Calibration;

use super::looks::tuning::Tuning;
use super::wanted::{Entries, Wanted};

const MOST_STEPS: usize = 500;
/// Key presses and wheel notches closer together than this undo as one.
const GESTURE_PAUSE_TICKS: u32 = TICKS_PER_SECOND;

/// Files that were deleted, with their contents.
pub type DeletedFiles = Vec<(PathBuf, Vec<u8>)>;

/// The parts that a change replaced, and only those: a playlist that plays moves the look on, and
/// undoing an edit of that playlist must not turn the look back.
#[derive(Default)]
struct Step {
    tuning: Option<Tuning>,
    playlist: Option<Entries>,
    calibration: Option<Calibration>,
    deleted: DeletedFiles,
}

impl Step {
    /// Takes in whatever differs from `now`, unless it holds an earlier value of that.
    fn gather(&mut self, before: Wanted, now: &Wanted) {
        fn keep<T: PartialEq>(part: &mut Option<T>, before: T, now: &T) {
            if before != *now {
                part.get_or_insert(before);
            }
        }
        keep(&mut self.tuning, before.tuning, &now.tuning);
        keep(&mut self.playlist, before.playlist, &now.playlist);
        keep(&mut self.calibration, before.calibration, &now.calibration);
    }

    /// Changes places with `wanted`, which makes it the step back. Says whether that did anything.
    fn take(&mut self, wanted: &mut Wanted) -> bool {
        fn swap<T: PartialEq>(part: &mut Option<T>, now: &mut T) -> bool {
            part.take_if(|part| part == now);
            part.as_mut()
                .map(|part| std::mem::swap(part, now))
                .is_some()
        }
        swap(&mut self.tuning, &mut wanted.tuning)
            | swap(&mut self.playlist, &mut wanted.playlist)
            | swap(&mut self.calibration, &mut wanted.calibration)
            | !self.deleted.is_empty()
    }
}

pub struct History {
    /// A change that is made here directly is no step to undo.
    pub wanted: Wanted,
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
    /// The control whose changes are being gathered into one step, and its ticks at rest.
    gesture: Option<(&'static str, u32)>,
}

impl History {
    pub fn new(wanted: Wanted) -> Self {
        Self {
            wanted,
            undo: VecDeque::new(),
            redo: VecDeque::new(),
            gesture: None,
        }
    }

    /// Makes a change that can be undone. Those of one `control` in quick succession are one step.
    pub fn edit(&mut self, control: Option<&'static str>, change: impl FnOnce(&mut Wanted)) {
        let before = self.wanted.clone();
        change(&mut self.wanted);
        if before == self.wanted {
            return;
        }
        if control.is_none() || self.gesture.map(|(last, _)| last) != control {
            self.begin_step(Vec::new());
        }
        self.gesture = control.map(|control| (control, 0));
        if let Some(step) = self.undo.back_mut() {
            step.gather(before, &self.wanted);
        }
    }

    /// Notes that files were deleted, and makes the change that follows from it, as one step.
    pub fn delete(&mut self, deleted: DeletedFiles, change: impl FnOnce(&mut Wanted)) {
        const DELETING: &str = "deleting";
        self.begin_step(deleted);
        self.gesture = Some((DELETING, 0));
        self.edit(Some(DELETING), change);
        self.end_gesture();
    }

    /// Notes what the user turned down in favour of what is wanted now, so that Undo brings it.
    pub fn turn_down(&mut self, change: impl FnOnce(&mut Wanted)) {
        let kept = self.wanted.clone();
        change(&mut self.wanted);
        self.edit(None, |wanted| *wanted = kept);
    }

    fn begin_step(&mut self, deleted: DeletedFiles) {
        if self.undo.len() == MOST_STEPS {
            self.undo.pop_front();
        }
        self.undo.push_back(Step {
            deleted,
            ..Step::default()
        });
        self.redo.clear();
    }

    /// Ends the step being gathered: the pointer was let go.
    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Lets time pass while no button is held.
    pub fn rest(&mut self, ticks: u32) {
        let rested = self.gesture.map(|(control, rest)| (control, rest + ticks));
        self.gesture = rested.filter(|&(_, rest)| rest < GESTURE_PAUSE_TICKS);
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Gives the files to bring back, if there was a step to undo.
    pub fn undo(&mut self) -> Option<&mut DeletedFiles> {
        self.gesture = None;
        travel(&mut self.undo, &mut self.redo, &mut self.wanted)
    }

    /// Gives the files to delete again, if there was a step to redo.
    pub fn redo(&mut self) -> Option<&mut DeletedFiles> {
        self.gesture = None;
        travel(&mut self.redo, &mut self.undo, &mut self.wanted)
    }

    /// The look on the panel, and each that Undo or Redo may bring.
    pub fn tunings(&mut self) -> impl Iterator<Item = &mut Tuning> {
        let steps = self.undo.iter_mut().chain(&mut self.redo);
        let tunings = steps.filter_map(|step| step.tuning.as_mut());
        tunings.chain([&mut self.wanted.tuning])
    }

    /// Drops the steps of the playlist and the settings, so that none lands on another board.
    pub fn forget_board(&mut self) {
        self.gesture = None;
        for steps in [&mut self.undo, &mut self.redo] {
            steps.retain_mut(|step| {
                (step.playlist, step.calibration) = (None, None);
                step.tuning.is_some() || !step.deleted.is_empty()
            });
        }
    }
}

/// Takes the next step that still does something. One that a board refused does not.
fn travel<'a>(
    from: &mut VecDeque<Step>,
    to: &'a mut VecDeque<Step>,
    wanted: &mut Wanted,
) -> Option<&'a mut DeletedFiles> {
    let mut step = from.pop_back()?;
    while !step.take(wanted) {
        step = from.pop_back()?;
    }
    to.push_back(step);
    to.back_mut().map(|step| &mut step.deleted)
}

#[cfg(test)]
mod tests {
    use super::super::looks::tuning::tests::look;
    use super::*;
    use brazier_core::Look;

    fn history() -> History {
        History::new(Wanted {
            tuning: Tuning::new("start", look(0)),
            playlist: Entries::default(),
            calibration: Default::default(),
        })
    }

    fn edit(history: &mut History, control: &'static str, number: usize) {
        history.edit(Some(control), |wanted| wanted.tuning.edit(look(number)));
    }

    fn undone(history: &mut History) -> Look {
        history.undo();
        history.wanted.tuning.look()
    }

    #[test]
    fn a_drag_undoes_as_one_step_and_redoes_to_its_end() {
        let mut history = history();
        (1..=20).for_each(|number| edit(&mut history, "height", number));
        assert!(history.wanted.tuning.is_edited());
        assert_eq!(undone(&mut history), look(0));
        assert!(!history.wanted.tuning.is_edited() && !history.can_undo());
        history.redo();
        assert_eq!(history.wanted.tuning.look(), look(20));
    }

    #[test]
    fn letting_go_resting_or_another_control_starts_a_new_step() {
        let mut history = history();
        edit(&mut history, "height", 1);
        history.end_gesture();
        edit(&mut history, "height", 2);
        history.rest(GESTURE_PAUSE_TICKS);
        edit(&mut history, "height", 3);
        edit(&mut history, "wind", 4);
        assert_eq!(
            [(); 4].map(|()| undone(&mut history)),
            [3, 2, 1, 0].map(look)
        );
    }

    #[test]
    fn a_new_edit_ends_redo_and_history_is_bounded() {
        let mut history = history();
        for number in 1..2 * MOST_STEPS {
            history.edit(None, |wanted| wanted.tuning.open("other", look(number)));
        }
        assert_eq!(history.undo.len(), MOST_STEPS);
        history.undo();
        edit(&mut history, "wind", 0);
        assert!(!history.can_redo());
    }

    #[test]
    fn undo_brings_the_name_back() {
        let mut history = history();
        edit(&mut history, "wind", 1);
        history.edit(None, |wanted| wanted.tuning.open("other", look(2)));
        assert_eq!(undone(&mut history), look(1));
        let tuning = &history.wanted.tuning;
        assert_eq!((tuning.name(), tuning.is_edited()), ("start", true));
    }

    #[test]
    fn undoing_one_part_leaves_what_a_board_has_done_to_another() {
        let mut history = history();
        history.edit(None, |wanted| wanted.calibration.setup.mirrored = true);
        history.wanted.tuning.follow("entry", look(1));
        assert_eq!(undone(&mut history), look(1));
        assert!(!history.wanted.calibration.setup.mirrored);
    }
}
