//! The firmware image on the virtual board, in emulated time.

mod crashes;
mod hazards;
mod light;
mod overlays;
mod panels;
mod speed;
mod wiring;

use std::time::Duration;

use anyhow::Result;
use brazier_core::{HEIGHT, Preset, WIDTH};
use brazier_device::{SECTOR_SIZE, SETTINGS_AREA};
use brazier_emulator::Options;
use brazier_link::{Client, PlaylistEntry};
use brazier_protocol::{
    AtPowerOn, Framer, Parts, Reply, Request, Response, Rotation, Setup, Stamp,
};

use crate::bridge::evening::setup_with;
use crate::support::{Rig, image, rig};

const MILLISECOND: Duration = Duration::from_millis(1);

fn mounted(rotation: Rotation) -> Setup {
    let mut setup = Setup::DEFAULT;
    setup.rotation = rotation;
    setup
}

/// The same, with every board setting that costs time or stack.
fn with_all_on(rotation: Rotation) -> Setup {
    let mut setup = setup_with("dimmer=60 gamma=1.8 burn-time=1h rest-time=1h shuffle=on leds=30");
    setup.rotation = rotation;
    setup
}

/// Whether the glass shows, pixel for pixel, the frame that the board has drawn.
fn glass_shows_the_frame(rig: &Rig, client: &mut Client) -> Result<bool> {
    // The glass is read while the snapshot holds the fire still.
    let mut glass = rig.board().picture();
    let (_, drawn) = client.snapshot(|| glass = rig.board().picture())?;
    Ok(glass.pixels()[..] == drawn)
}

#[test]
fn every_preset_burns_within_half_a_second_of_reset() -> Result<()> {
    let mut rig = rig(Options::default());
    let either_way = |preset| [(preset, Rotation::Deg0), (preset, Rotation::Deg90)];
    for (preset, rotation) in Preset::all().flat_map(either_way) {
        let mut client = rig.connect()?;
        client.set_setup(mounted(rotation))?;
        client.set_look(&preset.look(), false)?;
        client.change(&Request::Save(Parts::ALL))?;
        rig.board().reset();
        let dark = rig.board().picture();
        let before = rig.board().panel_bytes();
        let (name, mut elapsed) = (preset.name(), Duration::ZERO);
        // The panel is switched on only once it holds a whole frame.
        while rig.board().picture() == dark {
            rig.run_for(MILLISECOND)?;
            elapsed += MILLISECOND;
            assert!(elapsed < 500 * MILLISECOND, "{name} is still dark");
        }
        println!("{name} at {rotation} degrees: {elapsed:?}");
        let sent = rig.board().panel_bytes() - before;
        assert!(sent > (2 * WIDTH * HEIGHT) as u64, "{name}: {sent} bytes");
    }
    Ok(())
}

#[test]
fn no_byte_is_lost_while_drawing_and_erasing() -> Result<()> {
    const SAVES: u16 = 10;
    let mut rig = rig(Options::default());
    rig.connect()?.change(&Request::Uncap(true))?;

    // The board checks each of these frames and, since they are no requests, answers none.
    let filler = Response {
        seq: 0,
        stamp: Stamp::default(),
        reply: Reply::Row(&[0x55; 320]),
    };
    let mut framer = Framer::new();
    let hello = Request::Hello { session: 0xF1 };
    rig.board().send(framer.request(0, &hello));
    for seq in 1..=SAVES {
        let mut board = rig.board();
        board.send(framer.request(seq, &Request::Save(Parts::ALL)));
        for _ in 0..5 {
            board.send(framer.response(&filler));
        }
    }
    while rig.board().unsent() > 0 {
        rig.run_for(100 * MILLISECOND)?;
    }
    rig.board().receive();

    let status = rig.connect()?.status()?;
    assert_eq!((status.bad_frames, status.overruns), (0, 0));
    let board = rig.board();
    assert_eq!(board.uart_overruns(), 0);
    let area = &board.flash().bytes()[SETTINGS_AREA.start as usize..SETTINGS_AREA.end as usize];
    let records = area.chunks(SECTOR_SIZE).filter(|sector| sector[0] != 0xFF);
    assert_eq!(records.count(), usize::from(SAVES));
    Ok(())
}

#[test]
fn four_kilobytes_of_stack_are_never_touched() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    for (look, index) in speed::heaviest_looks().zip(0..8) {
        client.set_look(&look, true)?;
        // A turn relights the fire from within the request, which is as deep as drawing gets.
        for rotation in [Rotation::Deg0, Rotation::Deg90] {
            client.set_setup(with_all_on(rotation))?;
        }
        // So does the first tick after the dark.
        client.set_evening(3600 * 60)?;
        rig.run_for(200 * MILLISECOND)?;
        client.put_log_on()?;
        let entry = PlaylistEntry {
            name: "heavy".into(),
            seconds: 1,
            look,
        };
        client.put_entry(index, &entry)?;
        client.change(&Request::Save(Parts::ALL))?;
        client.change(&Request::Restart { seed: 1, tick: 0 })?;
    }
    client.change(&Request::MoveEntry { from: 0, to: 3 })?;
    client.change(&Request::Play { index: 0 })?;
    client.change(&Request::Save(Parts::ALL))?;
    client.settings()?;
    client.save_power_on(AtPowerOn::Playlist)?;
    client.power_on()?;
    let mut lowest = rig.board().lowest_stack_address();
    rig.board().reset();
    rig.run_for(2000 * MILLISECOND)?;
    rig.connect()?.change(&Request::FactoryReset)?;

    lowest = lowest.min(rig.board().lowest_stack_address());
    let spare = lowest - image().address_of("bss_end").unwrap();
    println!("peak {} bytes, {spare} spare", rig.board().peak_stack());
    assert!(spare >= 4096, "only {spare} bytes are spare");
    Ok(())
}

#[test]
fn a_snapshot_outlasts_one_stall_of_the_computer() -> Result<()> {
    let mut rig = rig(Options::default());
    let mut client = rig.connect()?;
    let (mut answers, mut glass) = (0, rig.board().picture());
    let (_, drawn) = client.snapshot(|| {
        answers += 1;
        if answers == 10 {
            rig.run_for(1100 * MILLISECOND).unwrap();
        }
        glass = rig.board().picture();
    })?;
    assert_eq!(answers, 10 + HEIGHT);
    assert!(glass.pixels()[..] == drawn);
    Ok(())
}
