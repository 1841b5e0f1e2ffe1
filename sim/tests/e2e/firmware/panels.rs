//! Every panel on the firmware: its pixels, its frame rates, and modules that are built otherwise.

use anyhow::Result;
use brazier_core::{Engine, Look, Preset};
use brazier_emulator::Options;
use brazier_link::{Client, Verdict, VirtualBoard};
use brazier_protocol::{
    AnyResponse, Deframer, Framer, LaterRequest, PanelKind, Parts, Request, Rotation, Setup,
    UNDRAWN,
};
use brazier_st7735::Glass;

use super::{MILLISECOND, mounted, speed};
use crate::support::{Rig, image, rig};

const SEED: u32 = 5;

pub fn preset(name: &str) -> Look {
    Preset::from_name(name).unwrap().look()
}

fn setup_for(panel: PanelKind, rotation: Rotation) -> Setup {
    let mut setup = mounted(rotation);
    setup.panel = panel;
    setup
}

/// A board that has been told of its panel.
fn board_with(panel: PanelKind) -> Result<(Rig, Client)> {
    let mut rig = rig(Options {
        glass: Glass::usual_for(panel),
        ..Options::default()
    });
    let mut client = rig.connect()?;
    client.set_setup(setup_for(panel, Rotation::Deg0))?;
    Ok((rig, client))
}

fn light(client: &mut Client, look: &Look) -> Result<()> {
    client.set_look(look, false)?;
    client.change(&Request::Restart {
        seed: SEED,
        tick: 0,
    })?;
    Ok(())
}

fn frame_after(ticks: u32, look: &Look, setup: Setup) -> Vec<u16> {
    let mut engine = Box::new(Engine::new());
    engine.set_frame_size(setup.frame_size());
    engine.restart(look, SEED);
    (0..ticks).for_each(|_| engine.advance());
    let mut frame = vec![0; setup.frame_size().pixels()];
    engine.draw_frame(&mut frame);
    frame
}

/// Holds the fire by asking for one line, which is far quicker than a whole snapshot. This ends the
/// client's session. Gives the ticks that have run.
pub fn hold(rig: &Rig) -> Result<u32> {
    let mut framer = Framer::new();
    let hold = LaterRequest::SnapshotLine { line: 0, part: 0 };
    rig.board()
        .send(framer.request(0, &Request::Hello { session: 0xF1 }));
    rig.board().send(framer.later_request(1, &hold));
    rig.run_for(100 * MILLISECOND)?;
    let mut deframer = Deframer::new();
    let stamp = |byte| Some(AnyResponse::decode(deframer.push(byte)?.ok()?).ok()?.stamp);
    let answers = rig.board().receive();
    Ok(answers.into_iter().filter_map(stamp).last().unwrap().tick)
}

fn glass_equals_the_cores_frame(rig: &Rig, look: &Look, setup: Setup) -> Result<bool> {
    let ticks = hold(rig)?;
    let seen = rig.board().picture().turned(setup.rotation.quarter_turns());
    Ok(seen.as_slice() == frame_after(ticks, look, setup))
}

#[test]
fn the_glass_of_every_panel_equals_the_cores_frame_in_every_mounting() -> Result<()> {
    let looks = [preset("fireplace"), preset("classic-doom")];
    for &panel in PanelKind::ALL {
        let (mut rig, mut client) = board_with(panel)?;
        for (rotation, look) in Rotation::ALL.into_iter().zip(looks.iter().cycle()) {
            let setup = setup_for(panel, rotation);
            client.set_setup(setup)?;
            light(&mut client, look)?;
            rig.run_for(200 * MILLISECOND)?;
            let is_equal = glass_equals_the_cores_frame(&rig, look, setup)?;
            assert!(is_equal, "{panel} at {rotation} degrees");
            client = rig.connect()?;
        }
    }
    Ok(())
}

#[test]
fn a_snapshot_reads_lines_that_are_long_or_odd() -> Result<()> {
    let look = preset("candle");
    for (panel, rotation) in [
        (PanelKind::St7789Of284x76, Rotation::Deg0),
        (PanelKind::St7789Of240x135, Rotation::Deg90),
    ] {
        let ((_, mut client), setup) = (board_with(panel)?, setup_for(panel, rotation));
        client.set_setup(setup)?;
        light(&mut client, &look)?;
        let (tick, pixels) = client.snapshot(|| {})?;
        assert!(pixels == frame_after(tick + 1, &look, setup), "{panel}");
    }
    Ok(())
}

#[test]
fn a_module_without_cs_and_with_an_inverted_backlight_burns_and_recovers_by_its_reset_wire()
-> Result<()> {
    let (panel, look) = (PanelKind::St7789Of240x240, preset("candle"));
    let (mut rig, _) = board_with(panel)?;
    let mut setup = setup_for(panel, Rotation::Deg0);
    setup.wiring = "cs=none,reset=D1,backlight=D2".parse()?;
    setup.backlight_on_low = true;
    let mut wires = VirtualBoard::wires_for(setup.wiring);
    wires.backlight_on_low = true;
    rig.board().rewire(wires);
    let burns = |rig: &mut Rig| {
        light(&mut rig.connect()?, &look)?;
        rig.run_for(100 * MILLISECOND)?;
        glass_equals_the_cores_frame(rig, &look, setup)
    };

    let mut in_mode_0 = setup;
    in_mode_0.wiring = "reset=D1,backlight=D2".parse()?;
    rig.connect()?.set_setup(in_mode_0)?;
    assert!(rig.board().panel().is_asleep());

    let mut client = rig.connect()?;
    client.set_setup(setup)?;
    client.change(&Request::Save(Parts::ALL))?;
    rig.board().reset();
    assert!(burns(&mut rig)?);

    rig.board().stray_clock_edge();
    // A frame of another tick than the glass still shows.
    rig.run_for(1200 * MILLISECOND)?;
    assert!(!glass_equals_the_cores_frame(&rig, &look, setup)?);
    let mut client = rig.connect()?;
    let driver = client.settings()?.driver;
    client.change(&Request::SetDriver(driver))?;
    assert!(burns(&mut rig)?);
    Ok(())
}

#[test]
fn a_large_panel_heals_from_noise_on_its_wires() -> Result<()> {
    let (rig, mut client) = board_with(PanelKind::St7789Of240x240)?;
    client.set_look(&preset("candle"), false)?;
    client.change(&Request::TestCard(true))?;
    rig.run_for(100 * MILLISECOND)?;
    let card = rig.board().picture();
    let mut noise = brazier_emulator::Hazards::default();
    noise.bit_error_rate = 2e-3;
    rig.board().set_hazards(noise);
    rig.run_for(100 * MILLISECOND)?;
    rig.board().set_hazards(Default::default());
    rig.board().stray_clock_edge();
    assert_ne!(rig.board().picture(), card);
    rig.run_for(1100 * MILLISECOND)?;
    assert_eq!(rig.board().picture(), card);
    Ok(())
}

/// The ticks from each frame that was drawn to the next, over a second of a grown fire.
fn gaps_between_frames(rig: &Rig, client: &mut Client, look: &Look) -> Result<Vec<usize>> {
    const GROWN: u32 = 90;
    light(client, look)?;
    rig.run_for(2700 * MILLISECOND)?;
    let (first, sums) = client.checksums(GROWN, 61)?;
    assert_eq!((first, sums.len()), (GROWN, 61), "the fire runs slow");
    let drawn: Vec<usize> = (0..sums.len()).filter(|&at| sums[at] != UNDRAWN).collect();
    Ok(drawn.windows(2).map(|pair| pair[1] - pair[0]).collect())
}

/// The dearest look of each kind, on the panels that cost most.
#[test]
fn large_panels_reach_their_frame_rates_and_drop_frames_evenly() -> Result<()> {
    for (panel, name, least_fps) in [
        (PanelKind::St7789Of240x240, "fireplace", 60),
        (PanelKind::St7789Of240x240, "classic-doom", 30),
        (PanelKind::St7789Of320x240, "fireplace", 40),
        (PanelKind::St7789Of320x240, "classic-doom", 20),
    ] {
        let (rig, mut client) = board_with(panel)?;
        let gaps = gaps_between_frames(&rig, &mut client, &preset(name))?;
        let ticks: usize = gaps.iter().sum();
        assert!(
            60 * gaps.len() >= least_fps * ticks,
            "{name}, {panel}: {gaps:?}"
        );
        let is_even = gaps.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 1);
        assert!(is_even, "{name}, {panel}: {gaps:?}");
        // The status is of a later half second, in which the load is not quite the same.
        let told = (usize::from(client.status()?.centi_fps) + 50) / 100;
        let (shortest, longest) = (gaps.iter().min().unwrap(), gaps.iter().max().unwrap());
        let possible = 60 / longest - 2..=60 / shortest + 2;
        assert!(possible.contains(&told), "{told} fps for {gaps:?}");
    }
    Ok(())
}

#[test]
fn the_heaviest_fades_on_the_largest_panel_slow_neither_the_ticks_nor_the_answers() -> Result<()> {
    let (mut rig, mut client) = board_with(PanelKind::St7789Of320x240)?;
    let (first, began) = (client.change(&Request::Stop)?, rig.board().now());
    let (mut slowest, mut furthest) = (MILLISECOND, 0.0_f64);
    // Each effect, filling the frame.
    let effects = brazier_core::Effect::all().count();
    for look in speed::heaviest_looks().skip(3 * effects).take(effects) {
        client.set_look(&look, true)?;
        for _ in 0..20 {
            rig.run_for(13 * MILLISECOND)?;
            let asked = rig.board().now();
            let ticks = client.change(&Request::Stop)? - first;
            let now = rig.board().now();
            slowest = slowest.max(now - asked);
            // A frame holds the fire up for as long as it takes.
            let behind = (now - began).as_secs_f64() * 60.0 - f64::from(ticks);
            furthest = furthest.max(behind);
        }
    }
    println!("the slowest answer took {slowest:?}; at most {furthest:.1} ticks behind");
    assert!(slowest < 25 * MILLISECOND && furthest < 6.0);

    // A line of a fade, drawn from within a request, takes much stack.
    hold(&rig)?;
    // A turn erases the glass from within one.
    let turned = setup_for(PanelKind::St7789Of320x240, Rotation::Deg90);
    rig.connect()?.set_setup(turned)?;
    let spare = rig.board().lowest_stack_address() - image().address_of("bss_end").unwrap();
    println!("peak {} bytes, {spare} spare", rig.board().peak_stack());
    assert!(spare >= 4096, "only {spare} bytes are spare");
    Ok(())
}

#[test]
fn lockstep_holds_while_frames_are_dropped() -> Result<()> {
    let (_, mut client) = board_with(PanelKind::St7789Of320x240)?;
    let verdict = client.verify(&preset("flame"), SEED, 60, |_| {})?;
    assert_eq!(verdict, Verdict::Same);
    let (_, sums) = client.checksums(0, 60)?;
    let dropped = sums.iter().filter(|&&sum| sum == UNDRAWN).count();
    assert!((10..45).contains(&dropped), "{dropped} dropped");
    Ok(())
}
