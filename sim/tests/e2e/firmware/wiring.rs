//! Other pins, the reset wire, the backlight and the button.

use anyhow::Result;
use brazier_emulator::{Options, Wires};
use brazier_link::PlaylistEntry;
use brazier_protocol::{Parts, Request, Setup, Signal};
use brazier_st7735::Picture;

use super::{MILLISECOND, glass_shows_the_frame};
use crate::support::{Rig, rig};

/// The D1 mini's pins D0 to D8, from its schematic.
const GPIO: [u8; 9] = [16, 5, 4, 0, 2, 14, 12, 13, 15];

/// A board that is wired as `list` says, and has been told so and saved it.
fn wired(list: &str) -> Result<Rig> {
    let mut setup = Setup::DEFAULT;
    setup.wiring = list.parse()?;
    let gpio = |signal| setup.wiring.pin(signal).map(|pin| GPIO[pin as usize]);
    let mut wires = Wires::default();
    (wires.dc, wires.cs) = (gpio(Signal::Dc).unwrap(), gpio(Signal::Cs).unwrap());
    wires.reset = gpio(Signal::Reset);
    (wires.backlight, wires.button) = (gpio(Signal::Backlight), gpio(Signal::Button));

    let mut rig = rig(Options::default());
    rig.board().rewire(wires);
    let mut client = rig.connect()?;
    client.set_setup(setup)?;
    client.change(&Request::Save(Parts::ALL))?;
    Ok(rig)
}

pub fn press(rig: &Rig, milliseconds: u32) -> Result<()> {
    for (down, time) in [
        (true, 1),
        (false, 2),
        (true, milliseconds),
        (false, 1),
        (true, 2),
    ] {
        rig.board().set_button(down);
        rig.run_for(time * MILLISECOND)?;
    }
    rig.board().set_button(false);
    rig.run_for(400 * MILLISECOND)
}

#[test]
fn every_usable_pin_carries_every_signal_of_the_panel() -> Result<()> {
    for list in [
        "dc=D0,cs=D1,reset=D2,backlight=D6",
        "dc=D1,cs=D2,reset=D3,backlight=D0",
        "dc=D2,cs=D3,reset=D4,backlight=D1",
        "dc=D3,cs=D4,reset=D6,backlight=D2",
        "dc=D4,cs=D6,reset=D0",
        "dc=D6,cs=D8,reset=D1",
        "dc=D8,cs=D0",
    ] {
        let mut rig = wired(list)?;
        let mut client = rig.connect()?;
        assert!(glass_shows_the_frame(&rig, &mut client)?, "{list}");

        rig.board().power_cycle();
        rig.run_for(500 * MILLISECOND)?;
        let picture = rig.board().picture();
        let is_blank = picture
            .pixels()
            .iter()
            .all(|&pixel| pixel == picture.pixel(0, 0));
        assert!(!is_blank, "{list}: no fire half a second after power-on");
        let mut client = rig.connect()?;
        assert!(glass_shows_the_frame(&rig, &mut client)?, "{list}");
    }
    Ok(())
}

#[test]
fn a_module_on_other_pins_stays_blank_until_the_board_is_told() -> Result<()> {
    let mut wires = Wires::default();
    wires.dc = GPIO[3];
    let rig = rig(Options::default());
    rig.board().rewire(wires);
    let blank = rig.board().picture();
    rig.run_for(1000 * MILLISECOND)?;
    assert_eq!(rig.board().picture(), blank);
    Ok(())
}

#[test]
fn a_bouncing_button_on_any_usable_pin_steps_through_the_playlist() -> Result<()> {
    for pin in Signal::Button.usable_pins() {
        let mut rig = wired(&format!("button={pin}"))?;
        let mut client = rig.connect()?;
        let entry = PlaylistEntry {
            name: "any".into(),
            seconds: 100,
            look: client.settings()?.look,
        };
        for index in 0..3 {
            client.put_entry(index, &entry)?;
        }
        for expected in [0, 1] {
            press(&rig, 60)?;
            assert_eq!(client.status()?.playing, Some(expected), "{pin}");
        }
    }
    Ok(())
}

#[test]
fn a_long_press_darkens_the_glass_with_or_without_a_backlight_pin() -> Result<()> {
    for (list, panel_sleeps) in [("button=D2,backlight=D1", true), ("button=D2", false)] {
        let mut rig = wired(list)?;
        press(&rig, 1200)?;
        let sent = rig.board().panel_bytes();
        rig.run_for(1500 * MILLISECOND)?;
        assert_eq!(rig.board().picture(), Picture::default(), "{list}");
        assert_eq!(rig.board().panel().is_asleep(), panel_sleeps, "{list}");
        assert_eq!(rig.board().panel_bytes(), sent, "{list}");

        press(&rig, 1200)?;
        let mut client = rig.connect()?;
        assert!(glass_shows_the_frame(&rig, &mut client)?, "{list}");
    }
    Ok(())
}
