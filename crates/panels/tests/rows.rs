//! The table of panels, against the figures in other people's drivers.

use brazier_panels::{AddressMode, BusClock, PanelKind};

/// Column and row offsets for MADCTL 0x00, 0x60, 0xC0 and 0xA0.
type Offsets = [(u16, u16); 4];

/// The offsets of each known placement.
#[rustfmt::skip]
const PUBLISHED: [(&str, &[Offsets]); 8] = [
    ("st7735-160x80", &[[(24, 0), (0, 24), (24, 0), (0, 24)], [(26, 1), (1, 26), (26, 1), (1, 26)]]),
    ("st7735-160x128", &[[(0, 0); 4], [(2, 1), (1, 2), (2, 1), (1, 2)]]),
    ("st7735-128x128", &[[(2, 1), (1, 2), (2, 3), (3, 2)], [(0, 0), (0, 0), (0, 32), (32, 0)]]),
    ("st7789-240x135", &[[(52, 40), (40, 53), (53, 40), (40, 52)]]),
    ("st7789-240x240", &[[(0, 0), (0, 0), (0, 80), (80, 0)]]),
    ("st7789-284x76", &[[(82, 18), (18, 82), (82, 18), (18, 82)]]),
    ("st7789-320x172", &[[(34, 0), (0, 34), (34, 0), (0, 34)]]),
    ("st7789-320x240", &[[(0, 0); 4]]),
];

#[test]
fn each_panel_keeps_its_number_and_has_the_published_offsets() {
    for (number, (name, published)) in PUBLISHED.into_iter().enumerate() {
        let panel: PanelKind = name.parse().unwrap();
        assert_eq!((panel as usize, PanelKind::ALL[number]), (number, panel));
        let (controller, (long, short)) = (panel.controller(), panel.size());
        assert_eq!(format!("{controller}-{long}x{short}").to_lowercase(), name);
        let offsets = panel.placements().map(|placement| {
            [0x00, 0x60, 0xC0, 0xA0]
                .map(AddressMode::from_madctl)
                .map(|mode| mode.columns_and_rows(panel.offset_in(placement, mode)))
        });
        assert_eq!(offsets.collect::<Vec<_>>(), published, "{name}");
    }
}

#[test]
fn the_rated_clock_is_the_fastest_within_the_rating() {
    for controller in PanelKind::ALL.iter().map(|panel| panel.controller()) {
        let within = |clock: &&BusClock| clock.hz() <= controller.rated_hz();
        let fastest = BusClock::ALL.iter().find(within);
        assert_eq!(fastest, Some(&controller.rated_clock()));
        assert_eq!(controller.start_up().last(), Some((0x13, &[][..])));
    }
}

#[test]
fn a_clock_is_read_as_people_write_it() {
    for &clock in BusClock::ALL {
        assert_eq!(clock.name().parse(), Ok(clock));
    }
    assert_eq!("27".parse(), Ok(BusClock::Mhz27));
    for bad in ["80", "nan", "fast", ""] {
        assert!(bad.parse::<BusClock>().is_err(), "{bad}");
    }
}
