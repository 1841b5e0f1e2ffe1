use std::vec::Vec;

use brazier_core::WIDTH;
use brazier_panels::dcs::{CASET, NORON, RAMWR, RASET};

use super::rows::flat_word;
use super::*;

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
    clock: Option<SpiClock>,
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
            clock: self.clock,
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

fn after_one_frame(settings: DriverSettings) -> PanelDriver<Wire> {
    let mut panel = PanelDriver::start(Wire::default(), settings);
    panel.draw(dots(&[0]));
    panel
}

#[test]
fn the_mini_variant_is_addressed_as_by_adafruit_in_rotation_3() {
    let wire = after_one_frame(MINI).bus;
    assert_eq!(wire.last(MADCTL).data, [0x60]);
    assert_eq!(wire.last(CASET).data, [0, 0, 0, 159]);
    assert_eq!(wire.last(RASET).data, [0, 24, 0, 103]);
    assert_eq!(wire.last(COLMOD).data, [5]);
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
    assert_eq!(wire.now_us, 380_000);
}

#[test]
fn start_up_sends_adafruits_tuning_within_the_rated_clock() {
    let wire = after_one_frame(MINI).bus;
    #[rustfmt::skip]
    let tuning: [(u8, &[u8]); 13] = [
        (0xB1, &[0x01, 0x2C, 0x2D]),
        (0xB2, &[0x01, 0x2C, 0x2D]),
        (0xB3, &[0x01, 0x2C, 0x2D, 0x01, 0x2C, 0x2D]),
        (0xB4, &[0x07]),
        (0xC0, &[0xA2, 0x02, 0x84]),
        (0xC1, &[0xC5]),
        (0xC2, &[0x0A, 0x00]),
        (0xC3, &[0x8A, 0x2A]),
        (0xC4, &[0x8A, 0xEE]),
        (0xC5, &[0x0E]),
        (0xE0, b"\x02\x1C\x07\x12\x37\x32\x29\x2D\x29\x25\x2B\x39\x00\x01\x03\x10"),
        (0xE1, b"\x03\x1D\x07\x06\x2E\x2C\x29\x2D\x2E\x2E\x37\x3F\x00\x00\x02\x10"),
        (NORON, &[]),
    ];
    for (sent, expected) in wire.sent[2..].iter().zip(tuning) {
        assert_eq!((sent.command, sent.data.as_slice()), expected);
    }
    for sent in wire.sent.iter().take_while(|sent| sent.command != CASET) {
        assert_eq!(sent.clock, Some(SpiClock::Mhz13), "{:#x}", sent.command);
    }
    assert_eq!(wire.last(RAMWR).clock, Some(SpiClock::Mhz27));
}

#[test]
fn portrait_is_adafruits_rotations_0_and_2() {
    for (quarter_turns, madctl) in [(1, 0xC8), (3, 0x08)] {
        let mut setup = Setup::DEFAULT;
        setup.rotation = brazier_protocol::Rotation::ALL[quarter_turns];
        let mut panel = PanelDriver::start_with_setup(Wire::default(), PLUGIN, setup);
        panel.draw(dots(&[0]));
        assert_eq!(panel.bus.last(MADCTL).data, [madctl]);
        assert_eq!(panel.bus.last(CASET).data, [0, 26, 0, 105]);
        assert_eq!(panel.bus.last(RASET).data, [0, 1, 0, 160]);
    }
}

#[test]
fn the_glass_stays_dark_until_there_is_a_picture() {
    let panel = PanelDriver::start(Wire::default(), MINI);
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
    let mut panel = PanelDriver::start(Wire::default(), MINI);
    let whole: Vec<u32> = (0..121)
        .filter(|_| {
            panel.draw(dots(&[]));
            panel.bus.last(RAMWR).data.len() == 25_600
        })
        .collect();
    assert_eq!(whole, [0, 60, 120]);
}

#[test]
fn the_harmless_commands_are_repeated_each_second_and_no_others() {
    let mut panel = after_one_frame(PLUGIN);
    panel.bus.sent.clear();
    (0..120).for_each(|_| panel.draw(dots(&[])));
    let mut commands = panel.bus.commands();
    commands.retain(|command| ![CASET, RASET, RAMWR].contains(command));
    assert_eq!(commands, [COLMOD, INVON, MADCTL, DISPON].repeat(2));
}

#[test]
fn new_settings_redraw_everything_with_or_without_a_restart() {
    for restart in [false, true] {
        let mut panel = after_one_frame(MINI);
        let slow = DriverSettings {
            spi_clock: SpiClock::Mhz13,
            ..PLUGIN
        };
        panel.bus.sent.clear();
        panel.configure(slow, Setup::DEFAULT, restart);
        panel.draw(dots(&[]));
        let commands = panel.bus.commands();
        assert!(commands.ends_with(&[COLMOD, INVON, MADCTL, CASET, RASET, RAMWR, DISPON]));
        assert_eq!(commands.contains(&SWRESET), restart);
        assert_eq!(panel.bus.last(RAMWR).data.len(), 25_600);
        assert_eq!(panel.bus.clock, Some(SpiClock::Mhz13));
    }
}
