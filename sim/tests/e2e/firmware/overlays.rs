//! Code that is loaded from the flash when it is called.

use anyhow::Result;
use brazier_core::{Effect, Look, Param, Text};
use brazier_emulator::{Board, Image, Options};
use brazier_protocol::{Parts, Request, ResetCause};

use super::crashes::{ILLEGAL, address_of, cause_after_planting, jump};
use super::{MILLISECOND, glass_shows_the_frame};
use crate::support::{Rig, image, rig};

/// An overlay's home address is this plus its place in the image.
const FLASH_WINDOW: u32 = 0x4020_0000;
const DRAW_FLUID: &str =
    "<brazier_core::effects::fluid::Fluid as brazier_core::effects::Fire>::draw";

/// How many overlays are loaded during `work`.
fn loads_in(rig: &Rig, work: impl FnOnce() -> Result<()>) -> Result<u64> {
    rig.board().start_profile();
    work()?;
    let functions = rig.board().finish_profile().functions;
    let loader = functions.iter().find(|one| one.name == "restore_overlay");
    Ok(loader.map_or(0, |loader| loader.calls))
}

#[test]
fn a_fade_between_any_two_effects_soon_leaves_the_flash_alone() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    let look = |effect: Effect| {
        let mut look = Look::new(effect);
        look.text = Text::new(effect.name()).unwrap();
        look.set(Param::from_name("fade").unwrap(), 2).unwrap();
        look
    };
    for from in Effect::all() {
        for to in Effect::all().filter(|&to| to != from) {
            client.set_look(&look(from), false)?;
            client.change(&Request::Restart { seed: 1, tick: 0 })?;
            let at_first = loads_in(&rig, || {
                client.set_look(&look(to), true)?;
                rig.run_for(70 * MILLISECOND)
            })?;
            let later = loads_in(&rig, || rig.run_for(35 * MILLISECOND))?;
            println!("{from:?} to {to:?}: {at_first} loads");
            assert!(
                at_first <= 12 && later == 0,
                "{from:?} to {to:?}: {at_first}, {later}"
            );
        }
    }
    assert!(glass_shows_the_frame(&rig, &mut client)?);
    Ok(())
}

#[test]
fn an_image_with_a_damaged_or_missing_overlay_never_starts() -> Result<()> {
    let whole = image().bytes().to_vec();
    let mut flipped = whole.clone();
    *flipped.last_mut().unwrap() ^= 0x80;
    let mut erased = whole.clone();
    erased[(address_of(DRAW_FLUID) - FLASH_WINDOW) as usize..].fill(0xFF);
    for bytes in [flipped, erased] {
        let mut board = Board::with_image(&Image::parse(&bytes)?, Options::default());
        board.run_for(400 * MILLISECOND)?;
        assert!(board.restarts() > 0);
        assert_eq!(board.panel_bytes(), 0);
    }
    let error = Image::parse(&whole[..whole.len() - 4]).unwrap_err();
    assert_eq!(error.to_string(), "the image is cut short");
    Ok(())
}

#[test]
fn an_overlay_that_goes_bad_later_is_not_run_and_is_named() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    // A wrong checksum in the table of overlays looks the same as a wrong word in the flash.
    for row in (address_of("overlays")..address_of("overlay_count")).step_by(16) {
        rig.board().poke(row + 12, 1).unwrap()[0] ^= 1;
    }
    let doom = Look::new(Effect::from_name("doom").unwrap());
    // The board may restart before it answers.
    let _ = client.set_look(&doom, false);
    rig.run_for(500 * MILLISECOND)?;
    let cause = rig.connect()?.status()?.reset_cause;
    let is_named =
        matches!(cause, ResetCause::Exception { cause: 254, address } if address > FLASH_WINDOW);
    assert!(is_named, "{cause:?}");
    Ok(())
}

#[test]
fn a_crash_in_an_overlay_gives_the_address_that_the_listing_has() -> Result<()> {
    let mut rig = rig(Options::default());
    // A save moves the overlays about.
    rig.connect()?.change(&Request::Save(Parts::ALL))?;
    rig.run_for(50 * MILLISECOND)?;
    let (address, image) = (address_of(DRAW_FLUID), image());
    let code = &image.bytes()[(address - FLASH_WINDOW) as usize..][..32];
    for place in (address_of("overlay_room_start")..address_of("overlay_room_end") - 32).step_by(4)
    {
        let mut board = rig.board();
        let found = board.poke(place, 32).unwrap();
        if found == code {
            found[..3].copy_from_slice(&ILLEGAL);
        }
    }
    rig.run_for(50 * MILLISECOND)?;
    let cause = rig.connect()?.status()?.reset_cause;
    assert_eq!(cause, ResetCause::Exception { cause: 0, address });
    Ok(())
}

#[test]
fn a_handler_that_gets_to_an_overlay_all_the_same_panics() -> Result<()> {
    let handler = address_of("on_interrupt");
    let call = jump(handler, address_of("enter_overlay"));
    assert_eq!(cause_after_planting(handler, call, 50)?, ResetCause::Panic);
    Ok(())
}
