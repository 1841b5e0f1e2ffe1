//! Seeded random use of the commands and of sessions, on the real firmware and over a bad cable,
//! held to a plain model of what should be shown and saved.
//!
//! `BRAZIER_IMAGE` names another firmware, and `BRAZIER_SEEDS` the seeds of the long run, as in 7..8.

mod actions;
mod cable;
mod model;

use std::ops::Range;
use std::time::Duration;

use brazier_device::SETTINGS_AREA;
use brazier_emulator::{Board, Flash, Image};
use brazier_link::{Client, Connection, Options, Port, Ports, Session};
use clap::Parser;
use fastrand::Rng;

use self::cable::{Cable, Trouble};
use self::model::{Model, Shown, Step};
use super::Cli;
use crate::args::path_in;
use crate::rig::Rig;

const PORT: &str = "cable";
const ROUNDS: usize = 40;

struct User {
    random: Rng,
    cable: Cable,
    image: Image,
    /// Every state that the board may rightly be in. A failed command leaves several, which may
    /// differ in nothing that shows yet.
    models: Vec<Model>,
    /// The flash's settings as last seen, and what a board starts with from them.
    saved: Option<(Vec<u8>, Shown)>,
    log: Vec<String>,
}

fn read(mut client: Client) -> Shown {
    let settings = client.settings().unwrap();
    assert!(!settings.test_card);
    Shown {
        look: settings.look,
        entries: client.playlist().unwrap(),
        playing: client.status().unwrap().playing.map(usize::from),
        driver: settings.driver,
    }
}

impl User {
    fn new(seed: u64) -> Self {
        let image = match path_in("BRAZIER_IMAGE") {
            Some(path) => Image::open(path),
            None => Image::parse(brazier_image::BOOT_IMAGE),
        };
        let image = image.unwrap();
        let mut rig = Rig::new(Board::with_image(&image, Default::default()));
        Self {
            random: Rng::with_seed(seed),
            models: vec![Model::new(read(rig.connect().unwrap()))],
            cable: Cable::new(rig),
            image,
            saved: None,
            log: vec![format!("seed {seed}")],
        }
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
        let (line, steps) = actions::command(&self.models[0], &mut self.random);
        self.log.push(line.clone());
        // The steps were chosen for the board as it is, so it must not restart before the hello.
        let trouble = self.plan_trouble(0.25, 1..8);
        let words = ["brazier"]
            .into_iter()
            .chain(line.split(' '))
            .chain(["--port", PORT]);
        let result = Cli::parse_from(words).run(&mut self.cable);
        self.cable.calm_down();

        let may_fail = trouble.is_some_and(|trouble| !trouble.is_brief());
        assert!(
            result.is_ok() || may_fail,
            "{}\n{result:?}",
            self.log.join("\n")
        );
        // A command that reports success has done all; one that fails has stopped somewhere.
        let fewest = if result.is_ok() { steps.len() } else { 0 };
        let restart = trouble
            .filter(|trouble| trouble.restarts())
            .map(|_| Step::PowerOn);
        let outcomes = |model: &Model| -> Vec<Model> {
            let after = |done: usize| model.after(steps[..done].iter().chain(&restart));
            (fewest..=steps.len()).map(after).collect()
        };
        self.models = self.models.iter().flat_map(outcomes).collect();
    }

    /// A session hides every trouble: each of its orders is carried out once.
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
            let mut calm_since = cable.rig.board().now();
            for _ in 0..1000 {
                let rest = worker.step().expect("the session gave up");
                let (state, now) = (session.state(), cable.rig.board().now());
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
            for _ in 0..orders {
                let step = actions::order(&session, &self.models[0].shown, &mut self.random);
                self.log
                    .push(format!("session: {:.40}", format!("{step:?}")));
                self.models
                    .iter_mut()
                    .for_each(|model| *model = model.after([&step]));
            }
            self.plan_trouble(0.7, 0..2 * orders);
            settle();
        }
    }

    /// What a board with a copy of this one's flash starts with.
    fn saved(&mut self) -> Shown {
        let area = SETTINGS_AREA.start as usize..SETTINGS_AREA.end as usize;
        let bytes = self.cable.rig.board().flash().bytes()[area.clone()].to_vec();
        self.saved.take_if(|(known, _)| *known != bytes);
        let (_, shown) = self.saved.get_or_insert_with(|| {
            let mut flash = Flash::blank();
            flash.install(&self.image);
            flash.overwrite(area.start, &bytes);
            let twin = Rig::new(Board::new(flash, Default::default())).connect();
            (bytes, read(twin.unwrap()))
        });
        shown.clone()
    }

    fn check(&mut self) {
        let shown = read(Client::over(self.cable.open(PORT).unwrap(), PORT).unwrap());
        let saved = self.saved();
        let expected = self.models.last().unwrap().clone();
        self.models
            .retain(|model| model.shown == shown && model.at_power_on() == saved);
        self.models.dedup();
        assert!(
            !self.models.is_empty(),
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
    for _ in 0..ROUNDS {
        match user.random.u8(..4) {
            0 => user.use_a_session(),
            _ => user.run_a_command(),
        }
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
    let seeds = std::env::var("BRAZIER_SEEDS").unwrap_or("4..100".to_owned());
    let (first, end) = seeds.split_once("..").expect("seeds are given as in 7..8");
    let fails = |&seed: &u64| std::panic::catch_unwind(|| use_at_random(seed)).is_err();
    let failed: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap())
        .filter(fails)
        .collect();
    assert_eq!(failed, [0; 0], "these seeds failed");
}
