//! The image under random commands in lockstep, with every counter started just below its wrap.

use std::time::Duration;

use brazier_core::{Look, Preset, Stir, TICKS_PER_SECOND};
use brazier_emulator::Wires;
use brazier_link::{Connection, Lockstep, Notice, PlaylistEntry, Session};
use brazier_protocol::{AtPowerOn, DriverSettings, Parts, Pin, Rotation, Setup, SpiClock};
use fastrand::Rng;

use crate::bridge::evening::setup_with;
use crate::bridge::looks;
use crate::bridge::workbench::{MS, SECOND, Workbench};
use crate::support::{image, rig};

/// The longest that the glass may wait for a frame: a save's erase, a restart, and a slow frame.
const LONGEST_PAUSE: Duration = Duration::from_millis(250);

/// The fire never gets as far as the dark, in which the glass rightly waits for its frames.
fn with_any_settings(random: &mut Rng) -> Setup {
    setup_with(&format!(
        "dimmer={} gamma={}.5 burn-time={}h shuffle={} leds={}",
        random.u8(..=100),
        random.u8(..3),
        random.u8(..2),
        random.bool(),
        random.u8(1..=Setup::MOST_LEDS),
    ))
}

/// Anything that the window can ask.
fn act(session: &Session, look: &mut Look, random: &mut Rng) {
    let preset = Preset::all()
        .nth(random.usize(..Preset::all().count()))
        .unwrap();
    let entries = session.state().playlist.len() as u8;
    match random.u8(..100) {
        0 => session.save(Parts::ALL),
        1 => session.set_test_card(random.u8(..4) == 0),
        2 => session.set_driver(DriverSettings {
            flipped: random.bool(),
            swap_bytes: random.bool(),
            spi_clock: random.choice(SpiClock::ALL).unwrap(),
            ..DriverSettings::DEFAULT
        }),
        3..=6 if entries < 8 => session.add_entry(PlaylistEntry {
            name: preset.name().into(),
            seconds: 1,
            look: *look,
        }),
        7 if entries > 0 => session.remove_entry(random.u8(..entries)),
        8..=10 if entries > 0 => session.play(random.u8(..entries)),
        21 => {
            let mut setup = with_any_settings(random);
            setup.rotation = random.choice(Rotation::ALL).unwrap();
            setup.mirrored = random.bool();
            session.set_setup(setup);
        }
        41..=45 => {
            let (mut setup, held) = (with_any_settings(random), session.state().setup.unwrap());
            (setup.rotation, setup.mirrored) = (held.rotation, held.mirrored);
            session.set_setup(setup);
        }
        46..=48 => session.set_evening(random.u32(..3000 * TICKS_PER_SECOND)),
        49 => session.put_log_on(),
        22 => session.save_power_on(
            random
                .choice([AtPowerOn::Look, AtPowerOn::Playlist])
                .unwrap(),
        ),
        23..=40 => session.stir(Stir::from_bytes(random.u32(..).to_le_bytes())),
        11..=20 => {
            *look = preset.look();
            session.fade_to(look);
        }
        _ => {
            looks::change(look, random);
            session.set_look(look);
        }
    }
}

fn endure(length: Duration) {
    // CCOUNT wraps two seconds in, the tick after five, and the bench's sequence numbers after 64 requests.
    let board = brazier_emulator::Options {
        ccount: 0_u32.wrapping_sub(320_000_000),
        ..Default::default()
    };
    let first_tick = 0_u32.wrapping_sub(5 * TICKS_PER_SECOND);
    let (rig, mut wires) = (rig(board), Wires::default());
    wires.button = Some(Pin::D2.gpio());
    rig.board().rewire(wires);
    let mut bench = Workbench::new(
        rig,
        brazier_link::Options {
            first_tick,
            ..Default::default()
        },
    );
    bench.session.set_setup(setup_with("leds=1"));
    bench.settle();
    let stack_limit = image().address_of("bss_end").unwrap();

    let (mut random, mut look) = (Rng::with_seed(6), Look::default());
    let (began, mut commands) = (bench.now(), 0);
    let mut drawn = (bench.now(), 0);
    while bench.now() - began < length {
        act(&bench.session, &mut look, &mut random);
        commands += 1;
        // Mostly a drag, and now and then long enough for a playlist to move on.
        let rest = if random.u8(..40) == 0 {
            2 * SECOND
        } else {
            MS * random.u32(1..200)
        };
        // Now and then the button is held meanwhile, too briefly to put the panel to sleep.
        let presses = rest < SECOND && random.u8(..20) == 0;
        bench.rig.board().set_button(presses);
        let end = bench.now() + rest;
        bench.run_until(rest + SECOND, |bench| {
            let sent = bench.rig.board().panel_bytes();
            if sent != drawn.1 {
                drawn = (bench.now(), sent);
            }
            assert!(
                bench.now() - drawn.0 < LONGEST_PAUSE,
                "the fire stalled at {:?}",
                drawn.0
            );
            bench.now() >= end
        });
        let state = bench.state();
        assert_eq!(
            state.connection,
            Connection::Connected,
            "at {:?}",
            bench.now()
        );
        assert!(
            !matches!(state.lockstep, Lockstep::Mismatch { .. }),
            "{:?}",
            state.lockstep
        );
        while let Some(notice) = bench.session.take_notice() {
            assert_ne!(notice, Notice::Restored);
        }
    }

    bench.rig.board().set_button(false);
    bench.settle();
    bench.run_for(SECOND);
    // The count starts again if step is ever lost, so this covers the whole run.
    let (frames, elapsed) = (bench.frames_in_step(), bench.now() - began);
    let fps = frames as f64 / elapsed.as_secs_f64();
    let status = bench.state().status.unwrap();
    let board = bench.rig.board();
    let spare = board.lowest_stack_address() - stack_limit;
    println!(
        "{elapsed:.0?}: {commands} commands, {frames} frames in step ({fps:.2} a second), peak stack {} bytes, {spare} spare",
        board.peak_stack()
    );
    // Saves, restarts of the panel and the slower SPI clocks cost a few frames.
    assert!((57.0..60.5).contains(&fps), "{fps}");
    assert_eq!(
        (
            board.restarts(),
            board.uart_overruns(),
            status.overruns,
            status.bad_frames
        ),
        (0, 0, 0, 0)
    );
    assert!(spare >= 4096);
}

#[test]
fn every_counter_wraps_without_a_stall_or_a_loss_of_step() {
    endure(30 * SECOND);
}

#[test]
#[ignore = "takes about ten minutes; `just endurance` runs it"]
fn an_hour_of_random_commands_brings_no_reset() {
    endure(3600 * SECOND);
}
