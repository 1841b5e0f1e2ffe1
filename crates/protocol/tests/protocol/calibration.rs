use brazier_protocol::{
    BoardSetting, BoardValue, BusClock, Calibration, DriverSettings, PanelKind, Rotation, Setup,
    SetupItems, SpiClock,
};

fn usual(panel: PanelKind) -> Calibration {
    Calibration::DEFAULT.with_panel(panel)
}

/// What a board would hold after being sent this.
fn sent(calibration: Calibration) -> Calibration {
    assert_eq!(calibration.driver.validate(), Ok(()));
    let setup = SetupItems::from(calibration.setup).apply_to(Setup::DEFAULT);
    Calibration::new(calibration.driver, setup.unwrap())
}

#[test]
fn every_panel_takes_every_offset_that_fits_in_every_mounting() {
    for &panel in PanelKind::ALL {
        for rotation in Rotation::ALL {
            let mut calibration = usual(panel);
            calibration.setup.rotation = rotation;
            assert_eq!(calibration.offsets(), calibration.usual_offsets());
            let (x, y) = panel.max_offset();
            for offsets in [(0, 0), (x, y)] {
                calibration.set_offsets(offsets.0, offsets.1).unwrap();
                assert_eq!(sent(calibration).offsets(), offsets, "{panel}");
            }
            let error = calibration.set_offsets(x, y + 1).unwrap_err();
            assert!(error.to_string().ends_with(&format!("0 to {y}")));
        }
    }
}

#[test]
fn a_calibrated_picture_stays_on_its_glass_however_it_is_mounted_later() {
    let mountings = || (Rotation::ALL.into_iter()).flat_map(|turn| [(turn, false), (turn, true)]);
    for &panel in PanelKind::ALL {
        let mut odd = panel.placement();
        odd.offset = (panel.max_offset().0 / 3, panel.max_offset().1 / 3);
        // Only there is the memory's size known whatever the offsets.
        let odd = Some(odd).filter(|_| panel.controller().name() == "ST7789");
        for glass in panel.placements().chain(odd) {
            for first in mountings() {
                let mut calibration = usual(panel);
                (calibration.setup.rotation, calibration.setup.mirrored) = first;
                let (x, y) = panel.offset_in(glass, calibration.address_mode());
                calibration.set_offsets(x, y).unwrap();
                for later in mountings() {
                    (calibration.setup.rotation, calibration.setup.mirrored) = later;
                    let needed = panel.offset_in(glass, calibration.address_mode());
                    assert_eq!(sent(calibration).offsets(), needed, "{panel}, {later:?}");
                }
            }
        }
    }
}

#[test]
fn the_default_panel_is_calibrated_by_the_driver_settings_alone() {
    let mut calibration = Calibration::DEFAULT;
    assert_eq!(
        DriverSettings::usual_for(PanelKind::DEFAULT),
        calibration.driver
    );
    calibration.set_offsets(1, 26).unwrap();
    calibration.set_clock(BusClock::Mhz20).unwrap();
    assert!(calibration.set_clock(BusClock::Mhz40).is_err());
    let driver = calibration.driver;
    assert_eq!(
        (driver.x_offset, driver.y_offset, driver.spi_clock),
        (1, 26, SpiClock::Mhz20)
    );
    assert_eq!(calibration.setup, Setup::DEFAULT);
}

#[test]
fn an_st7789_takes_five_clocks_and_an_older_program_can_slow_it() {
    let mut calibration = usual(PanelKind::St7789Of240x240);
    assert!(calibration.clocks().eq(BusClock::ALL.iter().copied()));
    for clock in calibration.clocks().chain([BusClock::Mhz40]) {
        calibration.set_clock(clock).unwrap();
        assert_eq!(sent(calibration).clock(), clock);
    }
    calibration.driver.spi_clock = SpiClock::Mhz16;
    assert_eq!(calibration.clock(), BusClock::Mhz16);
}

#[test]
fn another_panel_starts_from_its_usual_offsets_and_clock() {
    let mut calibration = usual(PanelKind::St7789Of240x135);
    calibration.set_offsets(41, 50).unwrap();
    calibration.set_clock(BusClock::Mhz27).unwrap();
    assert_eq!(
        calibration.with_panel(PanelKind::St7789Of240x135),
        calibration
    );
    let bar = usual(PanelKind::St7789Of284x76);
    assert_eq!(calibration.with_panel(bar.setup.panel), bar);
    let setting = BoardSetting::from_name("panel").unwrap();
    (setting.set(&mut calibration.setup, BoardValue::Number(5))).unwrap();
    assert_eq!(calibration.setup, bar.setup);
}

#[test]
fn the_panels_items_keep_their_numbers() {
    let mut calibration = usual(PanelKind::St7789Of284x76);
    calibration.setup.backlight_on_low = true;
    calibration.setup.wiring = "cs=none,reset=D1".parse().unwrap();
    calibration.set_offsets(17, 84).unwrap();
    calibration.set_clock(BusClock::Mhz27).unwrap();
    let items = SetupItems::from(calibration.setup);
    assert_eq!(items.bytes()[6..10], [3, 0xFF, 4, 1]);
    assert_eq!(items.bytes()[14..], [7, 5, 8, 0xFF, 9, 2, 10, 1, 11, 1]);

    let mut calibration = usual(PanelKind::St7735Of128x128);
    calibration.set_offsets(0, 0).unwrap();
    let items = SetupItems::from(calibration.setup);
    assert_eq!(items.bytes()[14..], [7, 2, 8, 0x80, 9, 0x80]);
}
