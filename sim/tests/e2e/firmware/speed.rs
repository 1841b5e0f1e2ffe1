//! Sixty frames a second, by the emulator's cycle model.

use anyhow::Result;
use brazier_core::{Effect, Gradient, Look, Palette, Param, Stop, Text};
use brazier_emulator::Options;
use brazier_protocol::{ChangeBuffer, Changes, DriverSettings, Framer, Request, SpiClock};

use super::MILLISECOND;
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

/// Each effect in each text mode at its dearest, with the longest gradient and a text that fills
/// the panel.
pub fn heaviest_looks() -> impl Iterator<Item = Look> {
    let stop = |index: u8| Stop {
        position: 6 * index,
        rgb: [6 * index, 255 - index, 40],
    };
    let stops: Vec<Stop> = (0..Gradient::MAX_STOPS as u8).map(stop).collect();
    let palette = Palette::Custom(Gradient::new(&stops).unwrap());
    (0..3).flat_map(move |text_mode| {
        Effect::all().map(move |effect| {
            let mut look = Look::new(effect);
            for param in Param::all() {
                look.set(param, param.max()).unwrap();
            }
            for (name, value) in DEARER {
                set(&mut look, name, value);
            }
            set(&mut look, "text-mode", text_mode);
            look.palette = palette;
            look.text = Text::new("WWWWWW WWWWWW").unwrap();
            look
        })
    })
}

/// For a second and a half, sends a change every tick and asks for checksums as lockstep does.
fn drag_text(rig: &Rig, look: &mut Look) -> Result<()> {
    let (mut framer, mut seq) = (Framer::new(), 0);
    let mut send = |request: Request<'_>| {
        seq += 1;
        rig.board().send(framer.request(seq, &request));
    };
    send(Request::Hello { session: 0xF1 });
    for position in 5..95 {
        let before = *look;
        // The dearest change, as the text has to be set anew.
        set(look, "text-y", position);
        send(Request::Edit {
            changes: Changes::between(&before, look, &mut ChangeBuffer::new()),
            fade: false,
        });
        if position % 6 == 0 {
            send(Request::Checksums { from: 0, limit: 6 });
        }
        rig.run_for(1000 * MILLISECOND / 60)?;
    }
    rig.board().receive();
    Ok(())
}

#[test]
fn the_heaviest_looks_hold_the_rate_in_a_fade_with_lockstep_and_a_dragged_slider() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    let mut slow = Vec::new();
    for mut look in heaviest_looks() {
        client.set_look(&look, false)?;
        client.change(&Request::Restart { seed: 1, tick: 0 })?;
        client.set_look(&look, true)?;
        drag_text(&rig, &mut look)?;
        client = rig.connect()?;
        let status = client.status()?;
        assert_eq!(client.settings()?.look, look);
        let name = look.effect.name();
        let (load, cycles) = (status.load_permille / 10, status.look_cycles);
        println!("{name}: load {load}%, {cycles} cycles a frame");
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
