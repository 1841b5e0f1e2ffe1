//! Someone who answers only from the glass always ends with an exact test card.
//!
//! The board is the device's program on the host, which is quick enough for hundreds of modules.

mod module;
mod person;

use brazier_device::{Device, Memory};
use brazier_link::Guide;
use brazier_protocol::{
    BusClock, Calibration, DriverSettings, Framer, LaterRequest, PanelKind, Request, Rotation,
    Setup, SetupItems, Wiring,
};
use brazier_st7735::Glass;

use module::{BlankBoard, Module, ModuleBus};
use person::{Person, Sight, by_the_words, likest};

const COMMON: Module = Module {
    glass: Glass::ALL[0],
    quarter_turns: 0,
    wiring: Wiring::DEFAULT,
    backlight_on_low: false,
    fastest_clock: BusClock::Mhz27,
};

fn usual(panel: PanelKind) -> Module {
    Module {
        glass: Glass::usual_for(panel),
        fastest_clock: panel.controller().usual_clock(),
        ..COMMON
    }
}

fn guide_for(panel: PanelKind) -> Guide {
    let calibration = Calibration::DEFAULT.with_panel(panel);
    Guide::new(calibration.driver, calibration.setup)
}

fn calibration_of(guide: &Guide) -> Calibration {
    Calibration::new(guide.settings(), guide.setup())
}

/// Runs the guide to its end, checks the result, and gives the number of questions.
fn calibrate(module: Module, mut guide: Guide, person: Person) -> usize {
    let bus = ModuleBus::new(module);
    let mut memory = Box::<Memory>::default();
    let mut device = Device::start(BlankBoard::default(), bus, &mut memory);
    let (mut framer, mut seq) = (Framer::new(), 0);
    let mut look_with = |guide: &Guide| {
        let line = &mut device.hardware_mut().received;
        line.extend(framer.request(seq, &Request::Hello { session: 1 }));
        line.extend(framer.request(seq + 1, &Request::TestCard(true)));
        let set_setup = LaterRequest::SetSetup(SetupItems::whole(&guide.setup()));
        line.extend(framer.later_request(seq + 2, &set_setup));
        line.extend(framer.request(seq + 3, &Request::SetDriver(guide.settings())));
        seq += 4;
        // The requests, the wait for a tick, and a frame.
        (0..3).for_each(|_| device.step());
        device.bus().picture()
    };

    let mut asked = 0;
    while let Some(question) = guide.question() {
        let is_slow = calibration_of(&guide).clock() == BusClock::Mhz13;
        assert!(is_slow || question.topic == Guide::TOPICS, "{question:?}");
        let picture = look_with(&guide);
        let index = person(&question, &picture, &module);
        guide.answer(&question.answers[index]);
        asked += 1;
        assert!(asked < 35, "{module:?}: stuck at {question:?}");
    }
    let seen = Sight::of(&look_with(&guide), module.quarter_turns);
    assert!(seen == seen.true_card(), "{module:?}: {guide:?}");
    assert_eq!(calibration_of(&guide).clock(), module.fastest_clock);
    assert_eq!(guide.setup().panel, module.glass.panel());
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
            fastest_clock: *random.choice(&BusClock::ALL[1..]).unwrap(),
            ..COMMON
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
fn any_panel_that_is_right_takes_four_answers_and_is_found_from_any_other() {
    for (index, &panel) in PanelKind::ALL.iter().enumerate() {
        for person in [by_the_words, likest] {
            assert_eq!(calibrate(usual(panel), guide_for(panel), person), 4);
        }
        let other = PanelKind::ALL[(index + 3) % PanelKind::ALL.len()];
        let asked = calibrate(usual(panel), guide_for(other), by_the_words);
        // With no card at all, the four wires come first.
        assert!(asked == 6 || asked == 10, "{panel} from {other}: {asked}");
    }
}

#[test]
fn every_other_panel_at_each_placement_in_every_mounting_from_a_new_board() {
    let mut profiles = Glass::ALL.into_iter().cycle();
    for &panel in &PanelKind::ALL[1..] {
        for (placement, case) in panel
            .placements()
            .flat_map(|at| (0..8).map(move |n| (at, n)))
        {
            let glass = profiles.nth(usize::from(case == 4)).unwrap();
            let (glass, (x, y)) = (glass.with_panel(panel), placement.offset);
            let module = Module {
                glass: glass.with_mirror(case >= 4).with_offset(x, y).unwrap(),
                quarter_turns: case % 4,
                ..usual(panel)
            };
            assert!(on_a_new_board(module) <= 14, "{module:?}");
        }
    }
}

#[test]
fn a_module_without_cs_an_inverted_backlight_odd_offsets_and_a_slow_clock() {
    for (glass, wiring, backlight_on_low, fastest_clock) in [
        ("st7789-240x240", "cs=none,reset=D1", false, BusClock::Mhz27),
        ("st7789-284x76", "backlight=D2", true, BusClock::Mhz40),
        ("st7789-240x135+41/51", "dc=D3", false, BusClock::Mhz16),
        ("st7735-160x128+2/1", "backlight=D1", false, BusClock::Mhz20),
    ] {
        on_a_new_board(Module {
            glass: glass.parse().unwrap(),
            quarter_turns: 1,
            wiring: wiring.parse().unwrap(),
            backlight_on_low,
            fastest_clock,
        });
    }
}

#[test]
fn on_older_firmware_an_answer_that_needs_newer_says_so_and_changes_nothing() {
    for answers in [
        &["The card is too", "st7789-240x240"][..],
        &["No card", "D0", "The module has no CS"],
        &["No card", "D0", "D8", "RST", "D1", "No"],
    ] {
        let mut guide = guide_for(PanelKind::DEFAULT).for_firmware(&[]);
        let mut before = guide;
        for words in answers {
            let mut offered = guide.question().unwrap().answers.into_iter();
            let answer = offered.find(|answer| answer.label().starts_with(words));
            before = guide;
            guide.answer(&answer.unwrap());
        }
        assert_eq!(calibration_of(&guide), calibration_of(&before));
        let question = guide.question().unwrap();
        assert!(question.note.unwrap().contains("needs newer firmware"));
        guide.answer(&question.answers[0]);
        assert_ne!(guide.question().unwrap().text, question.text);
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
