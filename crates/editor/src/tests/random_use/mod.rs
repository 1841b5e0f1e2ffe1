//! Seeded random use of the window and of four boards, held to a plain model of what the window,
//! each board, each flash and the presets should hold.
//!
//! `BRAZIER_SEEDS` names the seeds of the long run, as in 7..8.

mod boards;
mod found;
mod model;
mod person;
mod steps;
mod values;

use std::rc::Rc;

use fastrand::Rng;

use self::boards::{Boards, Holding, RELEASES};
use self::model::Model;
use self::person::{Person, Sight};
use self::steps::{Dice, Step};
use super::host::TestHost;

const ROUNDS: usize = 50;

struct Run {
    person: Person,
    model: Model,
    sight: Sight,
    log: Vec<String>,
}

impl Run {
    /// The seed decides what the boards hold at first.
    fn new(seed: u64) -> Self {
        let host = Rc::<TestHost>::default();
        let mut boards = Boards::new(&host.socket, &mut Rng::with_seed(!seed));
        let saved: Vec<Holding> = (0..RELEASES.len())
            .map(|number| boards.saved(number).0)
            .collect();
        let mut log = vec![format!("seed {seed}")];
        for (number, (release, held)) in RELEASES.iter().zip(&saved).enumerate() {
            log.push(format!("board {number}, {release:?}: {:?}", held.values));
        }
        let mut person = Person::new(host, boards);
        let sight = person.read();
        Self {
            person,
            model: Model::new(sight.clone(), saved),
            sight,
            log,
        }
    }

    /// Takes steps with no pause but their own, lets everything settle, and checks it all.
    fn play(&mut self, round: &[Step]) {
        self.log.push(format!("{round:?}"));
        let mut flashes = Vec::new();
        let mut was_written = [false; RELEASES.len()];
        for (index, &step) in round.iter().enumerate() {
            self.person.take(step);
            let is_last = index + 1 == round.len();
            if is_last {
                self.settle(step);
            }
            let is_telling = match step {
                Step::Wait(_) => round.get(index + 1) == Some(&Step::SaveToBoard),
                _ => !matches!(step, Step::Unplug | Step::SaveToBoard),
            };
            if is_last || is_telling {
                self.sight = self.person.read();
            }
            // A flash may be half written while a save is under way.
            if is_last || step == Step::Unplug {
                flashes.clear();
                for (number, was_written) in was_written.iter_mut().enumerate() {
                    let (held, has_changed) = self.person.boards.saved(number);
                    flashes.push(held);
                    *was_written |= has_changed;
                }
            }
            self.model.follow(step, &self.sight, &flashes);
        }
        let plugged = self.model.plugged.map(|number| &self.model.boards[number]);
        // A board that nobody talks to costs no time.
        let may_differ = self.person.boards.take_was_told();
        let live = (plugged.filter(|board| may_differ && !board.is_on_trial))
            .map(|_| self.person.boards.live());
        let flashes: Vec<_> = flashes.into_iter().zip(was_written).collect();
        self.model.check(&self.sight, live, &flashes);
    }

    /// Waits for what `step` leads to.
    fn settle(&mut self, step: Step) {
        use steps::Ending::{Closed, Killed};
        let has_session = match step {
            Step::Connect => true,
            Step::Disconnect | Step::Close | Step::Kill => false,
            Step::Calibrate(_, Closed | Killed) => false,
            _ => self.model.owner.is_some(),
        };
        match (has_session, self.person.boards.has_one_plugged()) {
            (true, true) => self.person.wait_for_board(),
            (true, false) => self.person.wait_for_loss(),
            (false, _) => self.person.wait_for_sessions(),
        }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let shown = self.sight.text.replace('\n', " | ");
            eprintln!("{}\nThe window last showed: {shown}\n", self.log.join("\n"));
        }
    }
}

fn use_at_random(seed: u64) {
    let (mut run, mut dice) = (Run::new(seed), Dice::new(seed));
    for _ in 0..ROUNDS {
        let round = dice.round(&run.model, &run.sight);
        run.play(&round);
    }
}

#[test]
fn a_few_seeds() {
    (0..6).for_each(use_at_random);
}

#[test]
#[ignore = "takes minutes: run it with `./bootstrap random-use`"]
fn many_seeds() {
    brazier_rig::try_seeds(6..200, use_at_random);
}
