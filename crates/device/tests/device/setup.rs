//! Mounting and wiring as settings.

use brazier_core::{Look, Orientation, draw_test_card_for};
use brazier_protocol::{
    DriverSettings, LaterRequest, Parts, Refusal, Request, Rotation, Setup, SetupItems, SpiClock,
};

use crate::bench::{Bench, checksum_of, engine, next_frames};

const CALIBRATION: Parts = Parts {
    driver: true,
    ..Parts::NONE
};

fn lantern() -> Setup {
    let mut setup = Setup::DEFAULT;
    (setup.rotation, setup.mirrored) = (Rotation::Deg270, true);
    setup.wiring = "dc=D3,reset=D4,backlight=D1,button=D2".parse().unwrap();
    setup.name = brazier_protocol::BoardName::new("twenty-four bytes, just.").unwrap();
    setup
}

#[test]
fn the_setup_is_saved_with_the_driver_settings_until_a_factory_reset() {
    let mut bench = Bench::new();
    bench.set_setup(lantern());
    bench.order(Request::Save(Parts {
        driver: false,
        ..Parts::ALL
    }));
    assert_eq!(bench.status().unsaved, CALIBRATION);
    assert_eq!(bench.rebooted().setup().0, Setup::DEFAULT);

    bench.order(Request::Save(CALIBRATION));
    bench.order(Request::Save(Parts {
        look: true,
        ..Parts::NONE
    }));
    let mut bench = bench.rebooted();
    assert_eq!(bench.setup().0, lantern());
    assert_eq!(bench.status().unsaved, Parts::NONE);

    bench.order(Request::FactoryReset);
    assert_eq!(bench.setup().0, Setup::DEFAULT);
    assert_eq!(bench.rebooted().setup().0, Setup::DEFAULT);
}

#[test]
fn flipped_and_the_rotations_half_turn_are_one_setting() {
    let mut bench = Bench::new();
    bench.set_setup(lantern());
    assert!(bench.settings().1.flipped);
    bench.order(Request::SetDriver(DriverSettings::DEFAULT));
    assert_eq!(bench.setup().0.rotation, Rotation::Deg90);
}

#[test]
fn items_not_mentioned_stay_and_a_clash_changes_nothing() {
    let mut bench = Bench::new();
    bench.set_setup(lantern());
    let mut set =
        |bytes: &[u8]| bench.attempt_later(LaterRequest::SetSetup(SetupItems::from_bytes(bytes)));
    // Not mirrored; then upright, with CS on the pin that DC has.
    assert_eq!(set(&[1, 0]), Ok(()));
    assert_eq!(set(&[0, 0, 3, 3]), Err(Refusal::OutOfRange));
    let mut expected = lantern();
    expected.mirrored = false;
    assert_eq!(bench.setup().0, expected);
}

#[test]
fn a_turned_board_draws_in_portrait_from_that_tick_on_and_after_power_on() {
    let mut replica = engine(&Look::fireplace(), 1);
    replica.set_orientation(Orientation::Portrait);
    let expected = next_frames(&mut replica, 10);

    let mut bench = Bench::new();
    bench.show(&Look::fireplace());
    bench.run_frames(5);
    let tick = bench.ask(Request::Status).stamp.tick;
    bench.set_setup(lantern());
    bench.order(Request::Save(Parts::ALL));
    bench.run_frames(10);
    assert_eq!(bench.checksums(tick, 10), (tick, expected.clone()));

    let mut bench = bench.rebooted();
    bench.run_frames(10);
    assert_eq!(bench.checksums(0, 10), (0, expected));

    let tick = bench.order(Request::TestCard(true)).tick;
    bench.run_frames(1);
    let card = checksum_of(|y, row| draw_test_card_for(Orientation::Portrait, y, row));
    assert_eq!(bench.checksums(tick, 1).1, [card]);
}

#[test]
fn the_panel_starts_afresh_for_a_new_clock_new_wiring_or_the_same_settings_again() {
    let mut bench = Bench::new();
    let mut driver = DriverSettings::DEFAULT;
    let mut resets_after = |driver: DriverSettings, setup: Setup| {
        bench.set_setup(setup);
        bench.order(Request::SetDriver(driver));
        bench.device.bus().resets
    };
    let mut setup = Setup::DEFAULT;
    (driver.inverted, setup.rotation) = (true, Rotation::Deg90);
    assert_eq!(resets_after(driver, setup), 1, "only the one at power-on");
    assert_eq!(resets_after(driver, setup), 2);
    driver.spi_clock = SpiClock::Mhz13;
    assert_eq!(resets_after(driver, setup), 3);
    (driver.y_offset, setup.wiring) = (26, "dc=D3".parse().unwrap());
    assert_eq!(resets_after(driver, setup), 4);
}
