//! Sixty frames a second, by the emulator's cycle model.

use anyhow::Result;
use brazier_core::{Effect, Gradient, Look, Palette, Param, Stir, Stop, Text};
use brazier_emulator::Options;
use brazier_protocol::{
    ChangeBuffer, Changes, DriverSettings, Framer, LaterRequest, Request, Rotation, Setup, SpiClock,
};

use super::{MILLISECOND, mounted, with_all_on};
use crate::support::{Rig, rig};

fn set(look: &mut Look, name: &str, value: i16) {
    look.set(Param::from_name(name).unwrap(), value).unwrap();
}

/// The parameters that cost most somewhere below their highest value, found by trying each in turn.
const DEARER: [(&str, i16); 7] = [
    ("width", 55),
    ("turbulence", 50),
    ("zoom-x", 40),
    ("zoom-y", 40),
    ("upright", 0),
    ("lean", -100),
    ("source", 0),
];

/// The same for a fire that fills the frame over a bed of logs, and is blended between its steps.
const DEARER_WHEN_FULL: [(&str, i16); 9] = [
    ("speed", 55),
    ("width", 95),
    ("wind", 0),
    ("turbulence", 5),
    ("bed", 1),
    ("decay", 0),
    ("spread", 0),
    ("cooling", 0),
    ("gaps", 0),
];

/// Each effect at its dearest, with the longest gradient and a text that fills the panel: in each
/// text mode, and then filling the frame, both slowed and not.
pub fn heaviest_looks() -> impl Iterator<Item = Look> {
    let stop = |index: u8| Stop {
        position: 6 * index,
        rgb: [6 * index, 255 - index, 40],
    };
    let stops: Vec<Stop> = (0..Gradient::MAX_STOPS as u8).map(stop).collect();
    let palette = Palette::Custom(Gradient::new(&stops).unwrap());
    let (none, full): (&[_], &[_]) = (&[], &DEARER_WHEN_FULL);
    let cases = [(0, none), (1, none), (2, none), (0, full), (0, &full[1..])];
    cases.into_iter().flat_map(move |(text_mode, further)| {
        Effect::all().map(move |effect| {
            let mut look = Look::new(effect);
            for param in Param::all() {
                look.set(param, param.max()).unwrap();
            }
            for &(name, value) in DEARER.iter().chain(further) {
                set(&mut look, name, value);
            }
            set(&mut look, "text-mode", text_mode);
            look.palette = palette;
            look.text = Text::new("WWWWWW WWWWWW").unwrap();
            look
        })
    })
}

/// For a second and a half, sends a change and a stir every tick, and asks for checksums as
/// lockstep does.
pub fn drag_and_stir(rig: &Rig, look: &mut Look) -> Result<()> {
    let (mut framer, mut numbers) = (Framer::new(), 0..);
    let mut seq = || numbers.next().unwrap();
    let hello = Request::Hello { session: 0xF1 };
    rig.board().send(framer.request(seq(), &hello));
    for position in 5..95 {
        let (before, mut buffer) = (*look, ChangeBuffer::new());
        set(look, "text-y", position);
        let (changes, fade) = (Changes::between(&before, look, &mut buffer), false);
        let stir = Stir::new([position as u8 / 2 + 20, 50], [i8::MAX, i8::MIN]);
        let mut board = rig.board();
        board.send(framer.request(seq(), &Request::Edit { changes, fade }));
        board.send(framer.later_request(seq(), &LaterRequest::Stir(stir)));
        if position % 6 == 0 {
            board.send(framer.request(seq(), &Request::Checksums { from: 0, limit: 6 }));
        }
        drop(board);
        rig.run_for(1000 * MILLISECOND / 60)?;
    }
    rig.board().receive();
    Ok(())
}

#[test]
fn the_heaviest_looks_hold_the_rate_in_a_fade_with_lockstep_and_a_dragged_slider() -> Result<()> {
    assert_the_heaviest_looks_hold_the_rate(mounted(Rotation::Deg0))
}

#[test]
fn the_heaviest_looks_do_so_in_portrait_too() -> Result<()> {
    assert_the_heaviest_looks_hold_the_rate(mounted(Rotation::Deg90))
}

#[test]
fn the_heaviest_looks_do_so_with_every_board_setting_on() -> Result<()> {
    assert_the_heaviest_looks_hold_the_rate(with_all_on(Rotation::Deg0))
}

fn assert_the_heaviest_looks_hold_the_rate(setup: Setup) -> Result<()> {
    let rotation = setup.rotation;
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    client.set_setup(setup)?;
    let mut slow = Vec::new();
    for mut look in heaviest_looks() {
        client.set_look(&look, false)?;
        client.change(&Request::Restart { seed: 1, tick: 0 })?;
        // Lets the fire grow first.
        rig.run_for(750 * MILLISECOND)?;
        client.set_look(&look, true)?;
        drag_and_stir(&rig, &mut look)?;
        client = rig.connect()?;
        let status = client.status()?;
        assert_eq!(client.settings()?.look, look);
        let name = look.effect.name();
        let (load, cycles) = (status.load_permille / 10, status.look_cycles);
        println!("{name} at {rotation} degrees: load {load}%, {cycles} cycles a frame");
        if status.centi_fps < 5950 {
            slow.push((name, status.centi_fps, cycles));
        }
    }
    assert!(slow.is_empty(), "effect, centi-fps and cycles: {slow:?}");
    Ok(())
}

#[test]
fn each_spi_clock_is_what_it_says_and_draws_the_same() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    // The fire runs on beneath the card, and a cheap one leaves the wire as the limit.
    client.set_look(&Look::default(), false)?;
    client.change(&Request::Restart { seed: 1, tick: 0 })?;
    client.change(&Request::TestCard(true))?;
    client.change(&Request::Uncap(true))?;
    let (_, card) = client.snapshot(|| {})?;
    for spi_clock in SpiClock::ALL {
        client.change(&Request::SetDriver(DriverSettings {
            spi_clock,
            ..DriverSettings::DEFAULT
        }))?;
        let before = rig.board().panel_bytes();
        rig.run_for(250 * MILLISECOND)?;
        let bits_a_second = (rig.board().panel_bytes() - before) * 8 * 4;
        let percent = bits_a_second * 100 / u64::from(80_000_000 / spi_clock.divider());
        assert!((85..100).contains(&percent), "{spi_clock:?}: {percent}%");
        assert!(rig.board().picture().pixels()[..] == card);
    }
    Ok(())
}

#[test]
fn ticks_come_evenly_whenever_the_cycle_counter_wraps() -> Result<()> {
    const CYCLES_A_MILLISECOND: u32 = 160_000;
    // In the panel's start-up, and at several places within a tick.
    for wraps_at_ms in [200, 800, 804, 808, 812] {
        let mut rig = rig(Options {
            ccount: (wraps_at_ms * CYCLES_A_MILLISECOND).wrapping_neg(),
            ..Options::default()
        });
        rig.run_for(500 * MILLISECOND)?;
        let mut client = rig.connect()?;
        let (first, began) = (client.change(&Request::Stop)?, rig.board().now());
        rig.run_for(1000 * MILLISECOND)?;
        let ticks = client.change(&Request::Stop)? - first;
        let expected = (rig.board().now() - began).as_secs_f64() * 60.0;
        assert!((f64::from(ticks) - expected).abs() < 1.0, "{ticks} ticks");
        assert_eq!(rig.board().restarts(), 0);
    }
    Ok(())
}
