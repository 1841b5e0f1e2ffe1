//! Everything that a user can do, and the steps that each should come to.

use brazier_core::{Look, Param, Preset};
use brazier_link::{PlaylistEntry, Session};
use brazier_looks::Adjustment;
use brazier_protocol::{BoardName, ColorOrder, DriverSettings, Parts, Rotation, SpiClock};
use fastrand::Rng;

use super::model::{Model, Shown, Step};
use crate::tests::Release;

/// The cheapest to emulate.
const PRESETS: [&str; 4] = ["classic-candle", "classic-flame", "candle", "title-card"];
/// Few, so that the playlist is often emptied.
const MOST_ENTRIES: usize = 3;

const LOOK: Parts = Parts {
    look: true,
    ..Parts::NONE
};
const DRIVER: Parts = Parts {
    driver: true,
    ..Parts::NONE
};

fn preset(random: &mut Rng) -> (&'static str, Look) {
    let name = PRESETS[random.usize(..PRESETS.len())];
    (name, Preset::from_name(name).unwrap().look())
}

/// Longer than any run, so that the playlist never moves on by itself.
fn seconds(random: &mut Rng) -> u16 {
    random.u16(50_000..)
}

/// A change of the look, the playlist or the calibration, and the command that makes it.
pub fn change(shown: &Shown, random: &mut Rng) -> (Step, String) {
    let count = shown.entries.len();
    let [one, other] = [(); 2].map(|()| random.usize(..count.max(1)));
    let (preset, look) = preset(random);
    let seconds = seconds(random);
    match random.u8(..11) {
        0 => (Step::Show(look), format!("push --preset {preset}")),
        1 => {
            let y_offset = random.u8(..50);
            let driver = DriverSettings {
                y_offset,
                ..shown.driver
            };
            (
                Step::Calibrate(driver),
                format!("calibrate --offset 0,{y_offset}"),
            )
        }
        2 => (Step::Stop, "playlist stop".to_owned()),
        3..6 if count > 0 => (Step::Remove(one), format!("playlist remove {}", one + 1)),
        6 if count > 0 => (
            Step::Move(one, other),
            format!("playlist move {} {}", one + 1, other + 1),
        ),
        7 | 8 if count > 0 => (Step::Play(one), format!("playlist play {}", one + 1)),
        _ if count == MOST_ENTRIES => {
            let entry = PlaylistEntry {
                seconds,
                ..shown.entries[one].clone()
            };
            (
                Step::Put(one, entry),
                format!("playlist edit {} --seconds {seconds}", one + 1),
            )
        }
        _ => {
            let name = format!("e{:x}", random.u32(..));
            let line = format!("playlist add {name} --preset {preset} --seconds {seconds}");
            (
                Step::Put(
                    count,
                    PlaylistEntry {
                        name,
                        seconds,
                        look,
                    },
                ),
                line,
            )
        }
    }
}

/// A command line, and what it should come to.
#[derive(Default)]
pub struct Command {
    pub line: String,
    /// What is typed at its questions.
    pub answers: &'static [&'static str],
    pub steps: Vec<Step>,
    /// Whether it must fail even on a good cable.
    pub fails: bool,
    pub is_trial: bool,
}

/// Any command, for a board with this firmware that `model` describes.
pub fn command(model: &Model, release: Release, random: &mut Rng) -> Command {
    match random.u8(..8) {
        0 | 1 => set(&model.shown, release, random),
        2 => trial(&model.shown, release, random),
        _ => {
            let (line, steps) = plain_command(model, release, random);
            Command {
                line,
                steps,
                ..Command::default()
            }
        }
    }
}

fn set(shown: &Shown, release: Release, random: &mut Rng) -> Command {
    let (mut look, mut setup, mut parts) = (shown.look, shown.setup, Parts::NONE);
    let (mut line, mut needs) = ("set".to_owned(), Release::First);
    let count = random.usize(1..4);
    for choice in random.choose_multiple(0..6, count) {
        let (word, since) = match choice {
            0 | 1 => {
                let (wind, step) = (Param::from_name("wind").unwrap(), random.i16(-150..150));
                look.set(wind, (look.get(wind) + step).clamp(-100, 100))
                    .unwrap();
                let sign = if step < 0 { '-' } else { '+' };
                (format!("wind{sign}={}", step.abs()), Release::First)
            }
            2 => {
                look.set(Param::from_name("reverse").unwrap(), 1).unwrap();
                ("reverse=on".to_owned(), Release::Second)
            }
            3 => {
                setup.rotation = random.choice(Rotation::ALL).unwrap();
                let since =
                    [Release::First, Release::Second][usize::from(setup.rotation.is_portrait())];
                (format!("rotate={}", setup.rotation), since)
            }
            4 => {
                // Not `shuffle`, as the model knows which entry a board starts with.
                const WORDS: [&str; 6] = [
                    "power=off",
                    "dimmer=35",
                    "gamma=2",
                    "burn-time+=2h",
                    "rest-time=18h",
                    "leds+=7",
                ];
                let word = random.choice(WORDS).unwrap();
                Adjustment::parse(word)
                    .unwrap()
                    .value
                    .apply(&mut look, &mut setup);
                (word.to_owned(), Release::Present)
            }
            _ => {
                setup.name = BoardName::new(&format!("b{:x}", random.u32(..))).unwrap();
                (format!("name={}", setup.name), Release::Present)
            }
        };
        (parts.look, parts.driver) = (parts.look || choice < 3, parts.driver || choice >= 3);
        (line, needs) = (format!("{line} {word}"), needs.max(since));
    }
    let mut steps = vec![Step::SetUp(setup)];
    steps.extend(parts.look.then_some(Step::Show(look)));
    if random.bool() {
        line += " --save";
        steps.push(Step::Save(parts));
    }
    let fails = release < needs;
    steps.retain(|_| !fails);
    Command {
        line,
        steps,
        fails,
        ..Command::default()
    }
}

/// What is tried on the way is no step: at no point may it show afterwards, or be saved.
fn trial(shown: &Shown, release: Release, random: &mut Rng) -> Command {
    let mut command = Command {
        line: "calibrate".to_owned(),
        is_trial: true,
        ..Command::default()
    };
    match random.u8(..4) {
        // The bar is blue, TOP is at the bottom, and then the person gives up.
        0 => (command.answers, command.fails) = (&["2", "1", "2", "q"], true),
        1 => {
            let is_bgr = shown.driver.color_order == ColorOrder::Bgr;
            let driver = DriverSettings {
                color_order: if is_bgr {
                    ColorOrder::Rgb
                } else {
                    ColorOrder::Bgr
                },
                spi_clock: SpiClock::Mhz27,
                ..shown.driver
            };
            command.answers = &["2", "1", "1", "1", "1"];
            command.steps = vec![Step::Calibrate(driver), Step::Save(DRIVER)];
        }
        _ => {
            let (preset, rotation) = (preset(random).0, random.choice(Rotation::ALL).unwrap());
            command.line = format!("verify --frames 3 --preset {preset} --rotate {rotation}");
            command.fails = release == Release::First && rotation.is_portrait();
        }
    }
    command
}

fn plain_command(model: &Model, release: Release, random: &mut Rng) -> (String, Vec<Step>) {
    let shown = &model.shown;
    let save_playlist = |look: bool| {
        Step::Save(Parts {
            look,
            playlist: true,
            driver: false,
        })
    };
    let (line, steps) = match random.u8(..20) {
        0 => ("save", vec![Step::Save(Parts::ALL)]),
        1 => ("push --save", vec![Step::Stop, Step::Save(LOOK)]),
        2 => (
            "playlist save",
            vec![save_playlist(shown.playing.is_some())],
        ),
        3 => ("calibrate --save", vec![Step::Save(DRIVER)]),
        4 if random.bool() => ("factory-reset --yes", vec![Step::FactoryReset]),
        _ => {
            let (step, line) = change(shown, random);
            if random.u8(..3) == 0 {
                return (line, vec![step]);
            }
            let plays = model.after([&step]).shown.playing.is_some();
            let saves = match step {
                Step::Show(_) => vec![Step::Save(LOOK)],
                Step::Calibrate(_) => vec![Step::Save(DRIVER)],
                // The look that it stops at is the playlist's to save only if the playlist showed it.
                Step::Stop if shown.playing.is_some() => vec![save_playlist(true)],
                Step::Stop if release == Release::First => vec![save_playlist(false)],
                Step::Stop => vec![Step::StartWithLook, save_playlist(false)],
                _ => vec![save_playlist(plays)],
            };
            return (line + " --save", [vec![step], saves].concat());
        }
    };
    (line.to_owned(), steps)
}

/// Gives a session one order, as the window or `stream` would, and tells its step.
pub fn order(session: &Session, shown: &Shown, random: &mut Rng) -> Step {
    let step = match random.u8(..8) {
        0 | 1 => Step::Save(Parts::ALL),
        2 => Step::Save(Parts {
            look: random.bool(),
            driver: random.bool(),
            playlist: random.bool(),
        }),
        _ => change(shown, random).0,
    };
    match step.clone() {
        Step::Show(look) => session.set_look(&look),
        Step::Put(index, entry) if index == shown.entries.len() => session.add_entry(entry),
        Step::Put(index, entry) => session.replace_entry(index as u8, entry),
        Step::Remove(index) => session.remove_entry(index as u8),
        Step::Move(from, to) => session.move_entry(from as u8, to as u8),
        Step::Play(index) => session.play(index as u8),
        Step::Stop => session.stop(),
        Step::Calibrate(driver) => session.set_driver(driver),
        Step::Save(parts) => session.save(parts),
        other => unreachable!("{other:?} is no order"),
    }
    step
}
