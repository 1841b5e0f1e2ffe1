//! The firmware on hardware that is less kind than the model.

use std::time::Duration;

use anyhow::Result;
use brazier_emulator::{Board, Hazards, Image, Options};
use brazier_link::Client;
use brazier_protocol::{DriverSettings, Request, SpiClock};
use brazier_st7735::Panel;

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

/// Gives the test card's pixels.
fn show_card(client: &mut Client) -> Result<Vec<u16>> {
    client.change(&Request::TestCard(true))?;
    let (_, card) = client.snapshot(|| {})?;
    client.status()?;
    Ok(card)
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
    let card = show_card(&mut client)?;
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
    /// About one burst in four does lasting harm, so the test goes on until enough have.
    const HARMFUL_BURSTS: usize = 8;
    const MOST_BURSTS: usize = 500;

    let mut rig = rig(Options::default());
    let card = show_card(&mut rig.connect()?)?;
    let noise = hazards(|hazards| hazards.bit_error_rate = 2e-2);
    let (mut healed, mut resets) = (0, 0);
    for burst in 0..MOST_BURSTS {
        rig.board().set_hazards(noise);
        let outcome = rig.run_for(100 * MILLISECOND);
        rig.board().set_hazards(Hazards::default());
        // A wrong command can outlast the frames that follow.
        let outcome = outcome.and(rig.run_for(40 * MILLISECOND));
        if needs_a_reset(rig.board().panel()) {
            resets += 1;
            rig.board().reset();
            rig.connect()?.change(&Request::TestCard(true))?;
            rig.run_for(40 * MILLISECOND)?;
        } else if outcome.map(|()| specks(&rig, &card))? > 0 {
            rig.run_for(1000 * MILLISECOND)?;
            healed += 1;
        }
        assert_eq!(specks(&rig, &card), 0, "after burst {burst}");
        if healed == HARMFUL_BURSTS {
            println!("{burst} bursts, {resets} resets");
            assert!(resets < healed, "{resets} bursts needed a reset");
            return Ok(());
        }
    }
    panic!("only {healed} bursts left anything to heal");
}

/// The two faults that the firmware leaves to the reset button: pixels that were taken for a colour
/// table, and a command that became a reset. See "Noise on the wires" in docs/internals/firmware.md.
fn needs_a_reset(panel: &Panel) -> bool {
    panel.has_loaded_colour_table() || panel.is_asleep()
}
