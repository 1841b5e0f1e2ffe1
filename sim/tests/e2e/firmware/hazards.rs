//! The firmware on hardware that is less kind than the model.

use std::time::Duration;

use anyhow::Result;
use brazier_emulator::{Board, Hazards, Image, Options};
use brazier_protocol::{DriverSettings, Request, SpiClock};

use super::{MILLISECOND, glass_shows_the_frame};
use crate::support::{Rig, rig};

fn hazards(change: impl FnOnce(&mut Hazards)) -> Hazards {
    let mut hazards = Hazards::default();
    change(&mut hazards);
    hazards
}

fn rig_with(change: impl FnOnce(&mut Hazards)) -> Rig {
    let rig = rig(Options::default());
    rig.board().set_hazards(hazards(change));
    rig
}

fn assert_burns_at_full_rate(mut rig: Rig) -> Result<()> {
    rig.run_for(1500 * MILLISECOND)?;
    let mut client = rig.connect()?;
    assert_eq!(client.status()?.centi_fps, 6000);
    assert!(glass_shows_the_frame(&rig, &mut client)?);
    assert_eq!(rig.board().restarts(), 0);
    Ok(())
}

/// The first release's firmware takes both chances, so it shows that a hazard is real.
fn first_release_with(change: impl FnOnce(&mut Hazards)) -> Board {
    let image = Image::parse(include_bytes!("../bridge/first-release.bin")).unwrap();
    let mut board = Board::with_image(&image, Options::default());
    board.set_hazards(hazards(change));
    board
}

#[test]
fn the_done_flag_may_stick_during_a_transfer() -> Result<()> {
    let hazard = |hazards: &mut Hazards| hazards.sticky_done_flag = true;
    let mut careless = first_release_with(hazard);
    careless.run_for(1000 * MILLISECOND)?;
    assert!(careless.panel_bytes() < 25_600, "it sent a whole frame");

    assert_burns_at_full_rate(rig_with(hazard))
}

#[test]
fn stray_interrupts_leave_a_transfer_alone() -> Result<()> {
    let period = Some(Duration::from_micros(337));
    let hazard = |hazards: &mut Hazards| hazards.stray_interrupt_period = period;
    let mut careless = first_release_with(|_| {});
    careless.run_for(1000 * MILLISECOND)?;
    careless.set_hazards(hazards(hazard));
    let (before, stop) = (careless.panel_bytes(), careless.run_for(100 * MILLISECOND));
    assert!(stop.is_err() || careless.panel_bytes() - before < 25_600);

    assert_burns_at_full_rate(rig_with(hazard))
}

/// The number of wrong pixels on the glass.
fn specks(rig: &Rig, card: &[u16]) -> usize {
    let picture = rig.board().picture();
    let pairs = picture.pixels().iter().zip(card);
    pairs.filter(|(seen, drawn)| seen != drawn).count()
}

#[test]
fn a_panel_that_cannot_take_full_speed_shows_only_specks_until_it_is_slowed() -> Result<()> {
    // At this rate, commands at full speed would go wrong every few frames.
    let mut rig = rig_with(|hazards| {
        (hazards.bit_error_rate, hazards.clean_up_to_hz) = (2e-3, 15_150_000);
    });
    let mut client = rig.connect()?;
    client.change(&Request::TestCard(true))?;
    let (_, card) = client.snapshot(|| {})?;
    client.status()?;
    for _ in 0..30 {
        rig.run_for(100 * MILLISECOND)?;
        // One pixel in 32 has a wrong bit.
        assert!((200..600).contains(&specks(&rig, &card)));
    }
    client.change(&Request::SetDriver(DriverSettings {
        spi_clock: SpiClock::Mhz13,
        ..DriverSettings::DEFAULT
    }))?;
    rig.run_for(50 * MILLISECOND)?;
    assert_eq!(specks(&rig, &card), 0);
    Ok(())
}

#[test]
fn bursts_of_noise_heal_within_a_second() -> Result<()> {
    // Under some seeds, and which depends on the image's timing, a burst has pixels taken for a
    // colour table. Only a reset heals that: see "Noise on the wires" in docs/internals/firmware.md.
    let mut rig = rig(Options {
        seed: 1,
        ..Options::default()
    });
    let mut client = rig.connect()?;
    client.change(&Request::TestCard(true))?;
    let (_, card) = client.snapshot(|| {})?;
    client.status()?;
    let noise = hazards(|hazards| hazards.bit_error_rate = 2e-3);
    let mut lasting = 0;
    for _ in 0..20 {
        rig.board().set_hazards(noise);
        rig.run_for(100 * MILLISECOND)?;
        rig.board().set_hazards(Hazards::default());
        // A wrong command can outlast the frames that follow.
        rig.run_for(40 * MILLISECOND)?;
        lasting += usize::from(specks(&rig, &card) > 0);
        rig.run_for(1000 * MILLISECOND)?;
        assert_eq!(specks(&rig, &card), 0);
    }
    assert!(lasting > 0, "no burst left anything to heal");
    Ok(())
}
