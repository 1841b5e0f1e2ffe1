//! Seeded random use of the commands and of sessions, on boards with each release's firmware and
//! over a bad cable, held to a plain model of what each should show and have saved.
//!
//! `BRAZIER_IMAGE` names another firmware, and `BRAZIER_SEEDS` the seeds of the long run, as in 7..8.

mod actions;
mod cable;
mod model;

use std::ops::Range;
use std::time::Duration;

use brazier_device::SETTINGS_AREA;
use brazier_emulator::{Board, Flash};
use brazier_link::{Client, Connection, Error, Notice, Options, Port, Ports, Session};
use brazier_rig::Rig;
use clap::Parser;
use fastrand::Rng;

use self::cable::{Cable, SPARES, Trouble};
use self::model::{Model, Shown, Step};
use super::{ANSWERS, Release};
use crate::commands::Cli;

const PORT: &str = "cable";
const ROUNDS: usize = 40;

struct User {
    random: Rng,
    cable: Cable,
    board: Known,
    /// In the order of the cable's.
    spares: [Known; SPARES],
    log: Vec<String>,
}

/// What is known of one board.
struct Known {
    release: Release,
    /// Every state that the board may rightly be in. A failed command leaves several, which may
    /// differ in nothing that shows yet.
    models: Vec<Model>,
    /// The flash's settings as last seen, and what a board starts with from them.
    saved: Option<(Vec<u8>, Shown)>,
}

fn read(mut client: Client) -> Shown {
    let settings = client.settings().unwrap();
    assert!(!settings.test_card);
    let mut setup = client.setup().unwrap().unwrap_or_default();
    setup.rotation = setup.rotation.with_flipped(settings.driver.flipped);
    Shown {
        look: settings.look,
        entries: client.playlist().unwrap(),
        playing: client.status().unwrap().playing.map(usize::from),
        driver: settings.driver,
        setup,
    }
}

/// What a board with this firmware and these settings in its flash starts with.
fn start_of(release: Release, settings: &[u8]) -> Shown {
    let mut flash = Flash::blank();
    flash.install(&release.image());
    flash.overwrite(SETTINGS_AREA.start as usize, settings);
    read(
        Rig::new(Board::new(flash, Default::default()))
            .connect()
            .unwrap(),
    )
}

impl User {
    fn new(seed: u64) -> Self {
        let spares = [Release::First, Release::Second, Release::Present];
        let mut ids = 1..;
        let mut board = |release: Release| {
            let mut board = Board::with_image(&release.image(), Default::default());
            board.set_chip_id(ids.next().unwrap());
            board
        };
        let known = |release| Known {
            release,
            models: vec![Model::new(start_of(release, &[]))],
            saved: None,
        };
        Self {
            random: Rng::with_seed(seed),
            cable: Cable::new(Rig::new(board(Release::Present)), spares.map(board)),
            board: known(Release::Present),
            spares: spares.map(known),
            log: vec![format!("seed {seed}")],
        }
    }

    fn expect(&mut self, step: &Step) {
        let models = self.board.models.iter_mut();
        models.for_each(|model| *model = model.after([step]));
    }

    fn swap_boards(&mut self, spare: usize) {
        self.cable.swap(spare);
        std::mem::swap(&mut self.board, &mut self.spares[spare]);
        self.expect(&Step::PowerOn);
        self.log
            .push(format!("plug in spare {spare}: {:?}", self.board.release));
    }

    fn run(&mut self, line: &str) -> anyhow::Result<()> {
        let words = ["brazier"].into_iter().chain(line.split(' '));
        Cli::parse_from(words.chain(["--port", PORT])).run(&mut self.cable)
    }

    fn connect(&mut self) -> Client {
        Client::over(self.cable.open(PORT).unwrap(), PORT).unwrap()
    }

    /// Perhaps plans some trouble, to begin once so many requests have passed.
    fn plan_trouble(&mut self, chance: f64, requests: Range<u32>) -> Option<Trouble> {
        let trouble = (self.random.f64() < chance).then(|| Trouble::any(&mut self.random))?;
        let requests_before = self.random.u32(requests);
        self.log.push(format!(
            "  with {trouble:?} after {requests_before} requests"
        ));
        self.cable.plan(trouble, requests_before);
        Some(trouble)
    }

    fn run_a_command(&mut self) {
        let Known {
            release, models, ..
        } = &self.board;
        let command = actions::command(&models[0], *release, &mut self.random);
        self.log
            .push(format!("{} {}", command.line, command.answers.join(",")));
        // The steps were chosen for the board as it is, so it must not restart before the hello.
        let trouble = match command.is_trial {
            true => self.plan_trouble(0.6, 6..24),
            false => self.plan_trouble(0.25, 1..12),
        };
        ANSWERS.set(command.answers.iter().copied().collect());
        let result = self.run(&command.line);
        self.cable.calm_down();

        // Another build may rightly draw other pixels.
        let result =
            result.or_else(
                |error| match error.to_string().starts_with("cannot compare") {
                    true if self.board.release < Release::Present => Ok(()),
                    _ => Err(error),
                },
            );
        let may_fail = trouble.is_some_and(|trouble| !trouble.is_brief());
        assert!(
            if command.fails {
                result.is_err()
            } else {
                result.is_ok() || may_fail
            },
            "{}\n{result:?}",
            self.log.join("\n")
        );
        // A command that reports success has done all; one that fails has stopped somewhere.
        let steps = &command.steps;
        let fewest = if result.is_ok() { steps.len() } else { 0 };
        let outcomes = |model: &Model| -> Vec<Model> {
            (fewest..=steps.len())
                .map(|done| model.after(&steps[..done]))
                .collect()
        };
        self.board.models = self.board.models.iter().flat_map(outcomes).collect();
        if trouble.is_some_and(Trouble::restarts) {
            self.expect(&Step::PowerOn);
        } else if command.is_trial && may_fail && self.connect().has_abandoned_trial() {
            self.try_to_save_a_trial();
        }
    }

    /// Old firmware cannot undo a trial that was cut short, so every save must fail until a reset.
    fn try_to_save_a_trial(&mut self) {
        self.log.push("  saves, and a reset".to_owned());
        for line in ["push --save", "calibrate --save", "set wind+=1 --save"] {
            assert!(self.run(line).is_err(), "{}\n{line}", self.log.join("\n"));
        }
        self.cable.rig.board().reset();
        self.expect(&Step::PowerOn);
    }

    /// A session hides every trouble from a board with an id: each of its orders but a save is
    /// carried out once.
    fn use_a_session(&mut self) {
        let port = Port::Path(PORT.to_owned());
        let options = Options {
            port,
            ..Options::default()
        };
        let (session, mut worker) = Session::with_worker(options, Box::new(self.cable.clone()));
        let cable = self.cable.clone();
        let mut settle = || {
            // Long enough for the session to have noticed a restart.
            let mut calm_since = cable.now();
            for _ in 0..1000 {
                let rest = worker.step().expect("the session gave up");
                let (state, now) = (session.state(), cable.now());
                if !(cable.is_calm() && state.settled && state.connection == Connection::Connected)
                {
                    calm_since = now;
                } else if now - calm_since > Duration::from_millis(260) {
                    return;
                }
                cable.wait(rest);
            }
            panic!("the session never settled: {session:?}");
        };
        settle();
        for _ in 0..self.random.u8(1..4) {
            let orders = self.random.u32(1..3);
            let (mut planned, mut steps) = (self.board.models[0].clone(), Vec::new());
            for _ in 0..orders {
                let step = actions::order(&session, &planned.shown, &mut self.random);
                self.log
                    .push(format!("session: {:.40}", format!("{step:?}")));
                planned = planned.after([&step]);
                steps.push(step);
            }
            let trouble = self.plan_trouble(0.7, 0..2 * orders);
            settle();
            let mut notices = std::iter::from_fn(|| session.take_notice())
                .filter(|notice| *notice != Notice::Restored);
            if let Some(trouble) = trouble.filter(|trouble| !trouble.is_brief())
                && self.board.release < Release::Present
            {
                // What is left is too uncertain to plan further orders from.
                return self.expect_only_the_look_back(&steps, notices.collect(), trouble);
            }
            for step in &steps {
                match step {
                    Step::Save(_) => self.expect_save(step, notices.next(), trouble),
                    _ => self.expect(step),
                }
            }
            assert_eq!(notices.next(), None, "{}", self.log.join("\n"));
        }
    }

    /// A board without an id has carried out the steps up to some point, and after that only the look's.
    fn expect_only_the_look_back(
        &mut self,
        steps: &[Step],
        notices: Vec<Notice>,
        trouble: Trouble,
    ) {
        self.log.push(format!("  {notices:?}"));
        let is_of_a_save =
            |notice: &Notice| !matches!(notice, Notice::Refused(Error::NeedsNewerFirmware(_)));
        let mut notices = notices.into_iter().filter(is_of_a_save);
        let (mut fewest, mut most) = (0, steps.len());
        for at in (0..steps.len()).filter(|&at| matches!(steps[at], Step::Save(_))) {
            match notices.next() {
                Some(Notice::Saved(_)) => fewest = at + 1,
                Some(Notice::Refused(Error::NotSaved(_))) => most = most.min(at),
                Some(Notice::Refused(Error::SaveUnconfirmed)) => (fewest, most) = (at, at + 1),
                _ => panic!("{}", self.log.join("\n")),
            }
        }
        assert_eq!(notices.next(), None, "{}", self.log.join("\n"));
        let restart = trouble.restarts().then_some(Step::PowerOn);
        for model in std::mem::take(&mut self.board.models) {
            for done in fewest..=most {
                // The last answer may have been lost.
                for answered in done.saturating_sub(1)..=done {
                    let seen = Step::LookBack(Box::new(model.after(&steps[..answered]).shown));
                    let is_of_look = |step: &&Step| matches!(step, Step::Show(_) | Step::Stop);
                    let rest = steps[answered..].iter().filter(is_of_look);
                    let all = steps[..done].iter().chain(&restart).chain([&seen]);
                    self.board.models.push(model.after(all.chain(rest)));
                }
            }
        }
    }

    /// A save happens at once or not at all, and its notice says which.
    fn expect_save(&mut self, save: &Step, notice: Option<Notice>, trouble: Option<Trouble>) {
        self.log.push(format!("  {notice:?}"));
        let may_fail = trouble.is_some_and(|trouble| !trouble.is_brief());
        match notice {
            Some(Notice::Saved(_)) => self.expect(save),
            Some(Notice::Refused(Error::NotSaved(_))) if may_fail => {}
            Some(Notice::Refused(Error::SaveUnconfirmed)) if may_fail => {
                let unsaved = self.board.models.clone();
                self.expect(save);
                self.board.models.extend(unsaved);
            }
            _ => panic!("{}", self.log.join("\n")),
        }
    }

    /// What a board with a copy of this one's flash starts with.
    fn saved(&mut self) -> Shown {
        let area = SETTINGS_AREA.start as usize..SETTINGS_AREA.end as usize;
        let bytes = self.cable.rig.board().flash().bytes()[area].to_vec();
        let Known { release, saved, .. } = &mut self.board;
        saved.take_if(|(known, _)| *known != bytes);
        let (_, shown) = saved.get_or_insert_with(|| (bytes.clone(), start_of(*release, &bytes)));
        shown.clone()
    }

    fn check(&mut self) {
        let (shown, saved) = (read(self.connect()), self.saved());
        let models = &mut self.board.models;
        let expected = models.last().unwrap().clone();
        models.retain(|model| model.shown == shown && model.at_power_on() == saved);
        models.dedup();
        assert!(
            !models.is_empty(),
            "{}\nshows       {}\n  should:   {}\nstarts with {}\n  should:   {}",
            self.log.join("\n"),
            shown.summary(),
            expected.shown.summary(),
            saved.summary(),
            expected.at_power_on().summary()
        );
    }
}

fn use_at_random(seed: u64) {
    let mut user = User::new(seed);
    user.check();
    for _ in 0..ROUNDS {
        match user.random.usize(..24) {
            spare @ ..SPARES => user.swap_boards(spare),
            SPARES..10 => user.use_a_session(),
            _ => user.run_a_command(),
        }
        user.check();
    }
    // A visitor must have been left alone.
    for spare in 0..SPARES {
        user.swap_boards(spare);
        user.check();
    }
}

#[test]
fn a_few_seeds() {
    (0..4).for_each(use_at_random);
}

#[test]
#[ignore = "takes minutes: run it with `./bootstrap random-use`"]
fn many_seeds() {
    brazier_rig::try_seeds(4..100, use_at_random);
}
