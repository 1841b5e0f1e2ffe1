use std::vec::Vec;

use super::*;

const SWRESET: u8 = 0x01;
const SLPOUT: u8 = 0x11;
const INVOFF: u8 = 0x20;
const INVON: u8 = 0x21;
const DISPON: u8 = 0x29;
const CASET: u8 = 0x2A;
const RASET: u8 = 0x2B;
const RAMWR: u8 = 0x2C;
const MADCTL: u8 = 0x36;
const COLMOD: u8 = 0x3A;

/// Adafruit's INITR_MINI160x80.
const MINI: DriverSettings = DriverSettings {
    color_order: ColorOrder::Rgb,
    ..DriverSettings::DEFAULT
};
/// Adafruit's INITR_MINI160x80_PLUGIN.
const PLUGIN: DriverSettings = DriverSettings {
    x_offset: 1,
    y_offset: 26,
    inverted: true,
    ..DriverSettings::DEFAULT
};

struct Sent {
    at_us: u32,
    command: u8,
    data: Vec<u8>,
}

#[derive(Default)]
struct Wire {
    now_us: u32,
    sent: Vec<Sent>,
    clock: Option<SpiClock>,
}

impl Wire {
    fn last(&self, command: u8) -> &Sent {
        let found = self.sent.iter().rfind(|sent| sent.command == command);
        found.expect("the command was sent")
    }

    fn commands(&self) -> Vec<u8> {
        self.sent.iter().map(|sent| sent.command).collect()
    }
}

impl PanelBus for Wire {
    fn command(&mut self, command: u8) {
        self.sent.push(Sent {
            at_us: self.now_us,
            command,
            data: Vec::new(),
        });
    }

    fn data(&mut self, bytes: &[u8]) {
        self.sent.last_mut().unwrap().data.extend(bytes);
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.now_us += microseconds;
    }

    fn set_clock(&mut self, clock: SpiClock) {
        self.clock = Some(clock);
    }
}

/// Black, but for one pixel in each of the given rows.
fn dots(rows: &[usize]) -> impl FnMut(usize, &mut Row) {
    move |y, row| {
        *row = Row::new();
        if rows.contains(&y) {
            row.set_pixel(0, 0xF801);
        }
    }
}

fn after_one_frame(settings: DriverSettings) -> Panel<Wire> {
    let mut panel = Panel::start(Wire::default(), settings);
    panel.draw(dots(&[0]));
    panel
}

#[test]
fn the_mini_variant_is_addressed_as_by_adafruit_in_rotation_3() {
    let wire = after_one_frame(MINI).bus;
    assert_eq!(wire.last(MADCTL).data, [0x60]);
    assert_eq!(wire.last(CASET).data, [0, 0, 0, 159]);
    assert_eq!(wire.last(RASET).data, [0, 24, 0, 103]);
    assert_eq!(wire.last(COLMOD).data[0] & 7, 5);
    assert_eq!(wire.last(RAMWR).data.len(), 25_600);
    assert!(wire.commands().contains(&INVOFF) && !wire.commands().contains(&INVON));
}

#[test]
fn the_plugin_variant_is_addressed_as_by_adafruit_in_rotation_3() {
    let wire = after_one_frame(PLUGIN).bus;
    assert_eq!(wire.last(MADCTL).data, [0x68]);
    assert_eq!(wire.last(CASET).data, [0, 1, 0, 160]);
    assert_eq!(wire.last(RASET).data, [0, 26, 0, 105]);
    let tail = [INVON, MADCTL, CASET, RASET, RAMWR, DISPON];
    assert!(wire.commands().ends_with(&tail));
}

#[test]
fn flipped_is_adafruits_rotation_1() {
    for (settings, madctl, top) in [(MINI, 0xA0, 24), (PLUGIN, 0xA8, 26)] {
        let flipped = DriverSettings {
            flipped: true,
            ..settings
        };
        let wire = after_one_frame(flipped).bus;
        assert_eq!(wire.last(MADCTL).data, [madctl]);
        assert_eq!(wire.last(RASET).data, [0, top, 0, top + 79]);
    }
}

#[test]
fn start_up_keeps_the_datasheets_waits_and_little_more() {
    let wire = after_one_frame(MINI).bus;
    assert_eq!(wire.commands()[..2], [SWRESET, SLPOUT]);
    let times = [0, 1, 2].map(|index| wire.sent[index].at_us);
    assert_eq!(times, [120_000, 250_000, 370_000]);
    assert_eq!(wire.now_us, 370_000);
}

#[test]
fn the_glass_stays_dark_until_there_is_a_picture() {
    let panel = Panel::start(Wire::default(), MINI);
    assert!(!panel.bus.commands().contains(&DISPON));
}

#[test]
fn pixels_go_high_byte_first_unless_swapped() {
    let wire = after_one_frame(MINI).bus;
    assert_eq!(wire.last(RAMWR).data[..2], [0xF8, 0x01]);
    let swapped = DriverSettings {
        swap_bytes: true,
        ..MINI
    };
    let wire = after_one_frame(swapped).bus;
    assert_eq!(wire.last(RAMWR).data[..2], [0x01, 0xF8]);
}

#[test]
fn rows_that_stay_flat_are_left_out() {
    let mut panel = after_one_frame(MINI);
    panel.bus.sent.clear();
    panel.draw(dots(&[40, 41]));
    let runs: Vec<(u8, usize)> = panel.bus.sent[1..]
        .chunks(2)
        .map(|run| (run[0].data[1] - 24, run[1].data.len() / 320))
        .collect();
    // Row 0 has just gone dark, and the bottom row always goes.
    assert_eq!(runs, [(0, 1), (40, 2), (79, 1)]);
}

#[test]
fn one_odd_pixel_anywhere_makes_a_row_not_flat() {
    assert_eq!(flat_word(&Row::new()), Some(0));
    for x in 0..WIDTH {
        let mut row = Row::new();
        row.set_pixel(x, 1);
        assert_eq!(flat_word(&row), None, "pixel {x}");
    }
}

#[test]
fn every_row_is_sent_again_each_second() {
    let mut panel = Panel::start(Wire::default(), MINI);
    let whole: Vec<u32> = (0..121)
        .filter(|_| {
            panel.draw(dots(&[]));
            panel.bus.last(RAMWR).data.len() == 25_600
        })
        .collect();
    assert_eq!(whole, [0, 60, 120]);
}

#[test]
fn new_settings_need_no_reset_and_redraw_everything() {
    let mut panel = after_one_frame(MINI);
    panel.bus.sent.clear();
    panel.configure(DriverSettings {
        spi_clock: SpiClock::Mhz13,
        ..PLUGIN
    });
    panel.draw(dots(&[]));
    assert_eq!(panel.bus.commands(), [INVON, MADCTL, CASET, RASET, RAMWR]);
    assert_eq!(panel.bus.last(RAMWR).data.len(), 25_600);
    assert_eq!(panel.bus.clock, Some(SpiClock::Mhz13));
}
