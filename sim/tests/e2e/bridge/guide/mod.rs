//! Someone who answers only from the glass always ends with an exact test card.
//!
//! The board is the device's program on the host, which is quick enough for hundreds of modules.

mod person;

use std::collections::VecDeque;

use brazier_core::Row;
use brazier_device::{Device, Flash, Hardware, Memory, PanelBus};
use brazier_link::Guide;
use brazier_protocol::{
    DriverSettings, ExtendedRequest, Framer, Request, ResetCause, Rotation, Setup, Signal,
    SpiClock, Wiring,
};
use brazier_st7735::{Glass, Panel};

use person::{Person, Sight, by_the_words, likest};

/// A module as it is built, wired and mounted.
#[derive(Clone, Copy, Debug)]
struct Module {
    glass: Glass,
    quarter_turns: usize,
    wiring: Wiring,
    fastest_clock: SpiClock,
}

const COMMON: Module = Module {
    glass: Glass::ALL[0],
    quarter_turns: 0,
    wiring: Wiring::DEFAULT,
    fastest_clock: SpiClock::Mhz27,
};

/// A board with blank flash.
#[derive(Default)]
struct BlankBoard {
    cycles: u32,
    received: VecDeque<u8>,
}

impl Flash for BlankBoard {
    fn read(&mut self, _: u32, bytes: &mut [u8]) {
        bytes.fill(0xFF);
    }

    fn program(&mut self, _: u32, _: &[u8]) {
        panic!("nobody asked to save");
    }

    fn erase(&mut self, _: u32) {
        panic!("nobody asked to erase");
    }
}

impl Hardware for BlankBoard {
    fn cycles(&self) -> u32 {
        self.cycles
    }

    fn sleep_until(&mut self, deadline: u32) {
        self.cycles = deadline;
    }

    fn receive(&mut self) -> Option<u8> {
        self.received.pop_front()
    }

    fn send(&mut self, _: &[u8]) {}

    fn reset_cause(&self) -> ResetCause {
        ResetCause::PowerOn
    }
}

struct ModuleBus {
    module: Module,
    panel: Panel,
    reaches_panel: bool,
    is_too_fast: bool,
}

impl PanelBus for ModuleBus {
    fn command(&mut self, command: u8) {
        if self.reaches_panel {
            self.panel.command(command);
        }
    }

    fn data(&mut self, bytes: &[u8]) {
        if self.reaches_panel {
            self.panel.data(bytes);
        }
    }

    fn pixels(&mut self, row: &Row) {
        let mut bytes = *row.bytes();
        bytes[101] ^= u8::from(self.is_too_fast);
        self.data(&bytes);
    }

    fn delay_us(&mut self, _: u32) {}

    fn set_clock(&mut self, clock: SpiClock) {
        self.is_too_fast = clock.divider() < self.module.fastest_clock.divider();
    }

    fn set_wiring(&mut self, wiring: &Wiring) {
        let agrees = |signal| wiring.pin(signal) == self.module.wiring.pin(signal);
        self.reaches_panel = agrees(Signal::Dc) && agrees(Signal::Cs);
    }
}

/// Runs the guide to its end, checks the result, and gives the number of questions.
fn calibrate(module: Module, mut guide: Guide, person: Person) -> usize {
    let bus = ModuleBus {
        module,
        panel: Panel::new(module.glass, 1),
        reaches_panel: false,
        is_too_fast: false,
    };
    let mut memory = Box::<Memory>::default();
    let mut device = Device::start(BlankBoard::default(), bus, &mut memory);
    let (mut framer, mut seq) = (Framer::new(), 0);
    let mut look_with = |guide: &Guide| {
        let line = &mut device.hardware_mut().received;
        line.extend(framer.request(seq, &Request::Hello { session: 1 }));
        line.extend(framer.request(seq + 1, &Request::TestCard(true)));
        line.extend(framer.request(seq + 2, &Request::SetDriver(guide.settings())));
        let set_setup = ExtendedRequest::SetSetup(guide.setup().into());
        line.extend(framer.extended_request(seq + 3, &set_setup));
        seq += 4;
        // The requests, the wait for a tick, and a frame.
        (0..3).for_each(|_| device.step());
        device.bus().panel.picture()
    };

    let mut asked = 0;
    while let Some(question) = guide.question() {
        let picture = look_with(&guide);
        let index = person(&question, &picture, module.quarter_turns, module.wiring);
        guide.answer(&question.answers[index]);
        asked += 1;
        assert!(asked < 35, "{module:?}: stuck at {question:?}");
    }
    let seen = Sight::of(&look_with(&guide), module.quarter_turns);
    let card = Sight::card(module.quarter_turns % 2 == 1);
    assert!(seen == card, "{module:?}: {guide:?}");
    assert_eq!(guide.settings().spi_clock, module.fastest_clock);
    assert_eq!(guide.setup().wiring, module.wiring);
    asked
}

fn on_a_new_board(module: Module) -> usize {
    let guide = Guide::new(DriverSettings::DEFAULT, Setup::DEFAULT);
    calibrate(module, guide, by_the_words)
}

#[test]
fn a_board_that_is_right_takes_four_answers_and_each_cure_one_more() {
    assert_eq!(on_a_new_board(COMMON), Guide::TOPICS);
    let glass = "inverted-rgb".parse().unwrap();
    assert_eq!(on_a_new_board(Module { glass, ..COMMON }), 6);
}

#[test]
fn every_common_glass_in_every_mounting_mirrored_or_not_by_words_or_by_likeness() {
    for (glass, case) in Glass::ALL
        .into_iter()
        .flat_map(|glass| (0..8).map(move |n| (glass, n)))
    {
        let module = Module {
            glass: glass.with_mirror(case >= 4),
            quarter_turns: case % 4,
            ..COMMON
        };
        assert!(on_a_new_board(module) <= 9, "{module:?}");
        // From a new board, and from one that was in an upright lantern with the other glass.
        let (mut other, mut upright) = (DriverSettings::DEFAULT, Setup::DEFAULT);
        (other.x_offset, other.y_offset, other.inverted) = (1, 26, true);
        upright.rotation = Rotation::Deg90;
        for (settings, setup) in [(DriverSettings::DEFAULT, Setup::DEFAULT), (other, upright)] {
            let asked = calibrate(module, Guide::new(settings, setup), likest);
            assert!(asked <= 9, "{module:?}");
        }
    }
}

#[test]
fn any_offsets_wiring_and_speed_from_any_earlier_calibration() {
    let mut random = fastrand::Rng::with_seed(12);
    let wirings = [
        "dc=D0",
        "dc=D3,reset=D4",
        "dc=D8,cs=D2,reset=D0,backlight=D1",
    ];
    for y in (0..=52).cycle().take(3 * 53) {
        let glass = random
            .choice(Glass::ALL)
            .unwrap()
            .with_mirror(random.bool());
        let module = Module {
            glass: glass.with_offset(random.u16(..3), y).unwrap(),
            quarter_turns: random.usize(..4),
            wiring: random.choice(wirings).unwrap().parse().unwrap(),
            fastest_clock: random.choice(SpiClock::ALL).unwrap(),
        };
        let settings = DriverSettings {
            y_offset: random.u8(24..=26),
            inverted: random.bool(),
            swap_bytes: random.bool(),
            ..DriverSettings::DEFAULT
        };
        let mut setup = Setup::DEFAULT;
        (setup.rotation, setup.mirrored) = (random.choice(Rotation::ALL).unwrap(), random.bool());
        calibrate(module, Guide::new(settings, setup), by_the_words);
    }
}

#[test]
fn any_answers_at_all_give_a_calibration_that_a_board_takes() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut setup = Setup::DEFAULT;
    setup.wiring = "button=D2".parse().unwrap();
    for _ in 0..500 {
        let mut guide = Guide::new(DriverSettings::DEFAULT, setup);
        while let Some(question) = guide.question() {
            guide.answer(random.choice(&question.answers).unwrap());
            assert_eq!(guide.settings().validate(), Ok(()));
            assert_eq!(guide.setup().wiring.check(), Ok(()));
        }
    }
}
