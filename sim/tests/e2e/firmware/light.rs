//! The strip of LEDs and the dimmed backlight.

use anyhow::Result;
use brazier_core::{Effect, Engine, Look};
use brazier_device::{Leds, backlight_light};
use brazier_emulator::{Hazards, Options};
use brazier_link::{Client, DoctorOptions, VirtualBoard};
use brazier_protocol::{
    BoardSetting, BoardValue, Framer, PanelKind, Parts, Reply, Request, Response, Setup, Stamp,
    UNDRAWN,
};
use brazier_st7735::Glass;

use super::MILLISECOND;
use super::panels::{hold, preset};
use super::speed::{drag_and_stir, heaviest_looks};
use super::wiring::press;
use crate::support::{Rig, rig};

const LARGEST: PanelKind = PanelKind::St7789Of320x240;

fn with(mut setup: Setup, name: &str, value: u32) -> Setup {
    let setting = BoardSetting::from_name(name).unwrap();
    setting.set(&mut setup, BoardValue::Number(value)).unwrap();
    setup
}

fn strip(panel: PanelKind, wiring: &str) -> Setup {
    let mut setup = Setup::DEFAULT;
    (setup.panel, setup.wiring) = (panel, wiring.parse().unwrap());
    with(setup, "leds", 30)
}

/// A board that is wired as `setup` says, and has been told so.
fn board(setup: Setup) -> Result<(Rig, Client)> {
    let mut rig = rig(Options {
        glass: Glass::usual_for(setup.panel),
        ..Options::default()
    });
    let mut wires = VirtualBoard::wires_for(setup.wiring);
    wires.backlight_on_low = setup.backlight_on_low;
    rig.board().rewire(wires);
    let mut client = rig.connect()?;
    client.set_setup(setup)?;
    Ok((rig, client))
}

fn kindle(client: &mut Client, look: &Look) -> Result<()> {
    client.set_look(look, false)?;
    client.change(&Request::Restart { seed: 1, tick: 0 })?;
    Ok(())
}

/// How many LEDs give light a little later.
fn lit(rig: &Rig) -> Result<usize> {
    rig.run_for(50 * MILLISECOND)?;
    let board = rig.board();
    Ok(board.leds().iter().filter(|&&led| led != [0; 3]).count())
}

#[test]
fn the_strip_shows_the_desktops_colours_for_the_same_tick() -> Result<()> {
    let usual = strip(PanelKind::DEFAULT, "leds=D4");
    let (mut rig, _) = board(usual)?;
    for (name, count, mirror, dimmer) in [
        ("fireplace", 30, 0, 100),
        ("prism", 11, 1, 100),
        ("candles", 1, 0, 40),
    ] {
        let setup = with(with(usual, "leds", count), "mirror", mirror);
        let (setup, look) = (with(setup, "dimmer", dimmer), preset(name));
        let mut client = rig.connect()?;
        client.set_setup(setup)?;
        kindle(&mut client, &look)?;
        rig.run_for(300 * MILLISECOND)?;

        let mut engine = Box::new(Engine::new());
        engine.restart(&look, 1);
        (0..hold(&rig)?).for_each(|_| engine.advance());
        let mut expected = Leds::of(&engine, &setup).levels().to_vec();
        assert!(!expected.contains(&[0; 3]), "{name}: {expected:?}");
        expected.resize(Leds::MOST, [0; 3]);
        assert_eq!(rig.board().leds(), expected, "{name}");
    }
    Ok(())
}

#[test]
fn the_strip_goes_dark_whenever_it_should() -> Result<()> {
    let usual = strip(PanelKind::DEFAULT, "button=D2");
    let (mut rig, mut client) = board(usual)?;
    let mut unwired = usual;
    unwired.wiring = "button=D2".parse()?;
    for (setup, expected) in [
        (with(usual, "leds", 12), 12),
        (with(usual, "leds", 0), 0),
        (with(usual, "dimmer", 0), 0),
        (unwired, 0),
    ] {
        client.set_setup(usual)?;
        assert_eq!(lit(&rig)?, 30);
        client.set_setup(setup)?;
        assert_eq!(lit(&rig)?, expected, "{setup:?}");
    }

    // Long before the first frame, nothing is left of the last fire or of the ROM's banner.
    client.set_setup(usual)?;
    client.change(&Request::Save(Parts::ALL))?;
    assert_eq!(lit(&rig)?, 30);
    rig.board().reset();
    rig.run_for(200 * MILLISECOND)?;
    assert_eq!(lit(&rig)?, 0);
    rig.connect()?;
    assert_eq!(lit(&rig)?, 30);

    press(&rig, 1200)?;
    assert_eq!(lit(&rig)?, 0);
    Ok(())
}

#[test]
fn the_strip_dies_with_the_fire_and_lights_with_it() -> Result<()> {
    let usual = strip(PanelKind::DEFAULT, "leds=D4");
    let (rig, mut client) = board(usual)?;
    for dying in [with(usual, "power", 0), with(usual, "burn-time", 2)] {
        client.set_setup(dying)?;
        assert_eq!(lit(&rig)?, 30, "it does not go out at once: {dying:?}");
        rig.run_for(2200 * MILLISECOND)?;
        assert_eq!(lit(&rig)?, 0, "{dying:?}");
        client.set_setup(usual)?;
        rig.run_for(1000 * MILLISECOND)?;
        assert_eq!(lit(&rig)?, 30, "after {dying:?}");
    }
    Ok(())
}

/// Sends frames that the board checks but does not answer, for half a second without a pause.
fn flood(rig: &Rig) -> Result<()> {
    let filler = Response {
        seq: 0,
        stamp: Stamp::default(),
        reply: Reply::Row(&[0x55; 320]),
    };
    (0..17).for_each(|_| rig.board().send(Framer::new().response(&filler)));
    rig.run_for(500 * MILLISECOND)
}

/// Fades between two heavy looks through a flood and a dragged slider, and then saves. Gives the
/// frames that were dropped before the save.
fn dropped_under_load(setup: Setup) -> Result<usize> {
    let (mut rig, mut client) = board(setup)?;
    let heaviest = |name| {
        let mut looks = heaviest_looks().filter(|look| Effect::name(look.effect) == name);
        looks.nth(3).unwrap()
    };
    client.set_look(&heaviest("flame"), false)?;
    let mut look = heaviest("fluid");
    let first = client.set_look(&look, true)?;
    let before = rig.board().led_updates();
    flood(&rig)?;
    drag_and_stir(&rig, &mut look)?;
    let mut client = rig.connect()?;
    let saved = client.change(&Request::Stop)?;
    client.change(&Request::Save(Parts::ALL))?;
    let end = hold(&rig)?;
    let updates = (rig.board().led_updates() - before) as usize;

    let (mut client, mut sums) = (rig.connect()?, Vec::new());
    while let tick = first + sums.len() as u32
        && tick < end
    {
        sums.extend(client.checksums(tick, (end - tick).min(60) as u8)?.1);
    }
    let dropped = |sums: &[u32]| sums.iter().filter(|&&sum| sum == UNDRAWN).count();
    let drawn = sums.len() - dropped(&sums);
    println!("{} ticks, {drawn} drawn, {updates} updates", sums.len());
    assert!(updates >= drawn / 4 || setup.led_count() == 0);
    assert_eq!(rig.board().partial_led_updates(), 0);
    Ok(dropped(&sums[..(saved - first) as usize]))
}

#[test]
fn thirty_leds_are_sent_whole_and_cost_no_frame_under_the_heaviest_load() -> Result<()> {
    assert_eq!(dropped_under_load(strip(PanelKind::DEFAULT, "leds=D4"))?, 0);
    // This panel drops frames anyway, and which tick is the last to be drawn is chance.
    let mut bare = Setup::DEFAULT;
    bare.panel = LARGEST;
    let with_leds = dropped_under_load(strip(LARGEST, "leds=D4"))?;
    assert!(with_leds <= dropped_under_load(bare)? + 1);
    Ok(())
}

#[test]
fn a_refill_that_comes_too_late_ends_the_update_after_a_whole_led() -> Result<()> {
    let (rig, _) = board(strip(PanelKind::DEFAULT, "leds=D4"))?;
    assert_eq!(lit(&rig)?, 30);
    let mut hazards = Hazards::default();
    hazards.late_uart1_interrupt = true;
    rig.board().set_hazards(hazards);
    rig.run_for(20 * MILLISECOND)?;
    let before = rig.board().leds().to_vec();
    rig.run_for(200 * MILLISECOND)?;
    let after = rig.board().leds().to_vec();
    assert!(rig.board().partial_led_updates() >= 12);
    assert_ne!(after[..10], before[..10]);
    assert_eq!(after[12..], before[12..]);
    Ok(())
}

#[test]
fn the_doctor_finds_the_wiring_beside_a_strip_and_the_strip_burns_again() -> Result<()> {
    let setup = strip(PanelKind::DEFAULT, "dc=D3,reset=D1");
    let (rig, mut client) = board(setup)?;
    client.set_setup(strip(PanelKind::DEFAULT, "leds=D4"))?;
    client.change(&Request::Save(Parts::ALL))?;
    rig.board().reset();
    let mut options = DoctorOptions::default();
    options.find_wiring = true;
    let report = brazier_link::doctor(Box::new(rig.clone()), "virtual", options, |_| {});
    assert_eq!(rig.explain(report)?.findings.wiring, Some(setup.wiring));
    rig.run_for(500 * MILLISECOND)?;
    assert_eq!(lit(&rig)?, 30);
    Ok(())
}

#[test]
fn the_backlight_follows_the_dimmer_on_every_pin_and_in_either_polarity() -> Result<()> {
    for (pin, on_low, half) in [("D1", 0, 56), ("D2", 1, 56), ("D6", 0, 56), ("D0", 1, 256)] {
        let mut setup = Setup::DEFAULT;
        let button = if pin == "D1" { "D2" } else { "D1" };
        setup.wiring = format!("dc=D3,backlight={pin},button={button}").parse()?;
        setup.backlight_on_low = on_low == 1;
        let (rig, mut client) = board(setup)?;
        for (dimmer, light) in [(50, half), (100, 256), (0, 0), (50, half)] {
            setup = with(setup, "dimmer", dimmer);
            client.set_setup(setup)?;
            rig.run_for(50 * MILLISECOND)?;
            assert_eq!(rig.board().backlight(), light, "{pin} at {dimmer}");
            assert_eq!(backlight_light(&setup), light);
        }
        if pin == "D2" {
            press(&rig, 1200)?;
            assert_eq!(rig.board().backlight(), 0, "asleep");
            press(&rig, 60)?;
            assert_eq!(rig.board().backlight(), half, "awake again");
        }
    }
    Ok(())
}
