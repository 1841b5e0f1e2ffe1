//! The larger panels: only what has changed is sent, and the glass still shows all of it.

use brazier_core::FrameSize;
use brazier_device::{PanelBus, PanelDriver};
use brazier_protocol::{
    Calibration, DriverSettings, LaterRequest, PanelKind, Parts, Refusal, Request, Rotation, Setup,
    SetupItems,
};
use brazier_st7735::{Glass, Panel};

use crate::bench::Bench;

/// A bus that keeps the driver's words, as the firmware's does.
struct KeepingBus {
    panel: Panel,
    kept: Vec<u32>,
    pixels_sent: usize,
    commands_sent: usize,
    /// The frames that the panel misses, as if its wires were loose.
    deaf_frames: std::ops::Range<u32>,
    frames: u32,
}

impl PanelBus for KeepingBus {
    fn command(&mut self, command: u8) {
        self.commands_sent += 1;
        if !self.deaf_frames.contains(&self.frames) {
            self.panel.command(command);
        }
    }

    fn data(&mut self, bytes: &[u8]) {
        if bytes.len() > 4 {
            self.pixels_sent += bytes.len() / 2;
        }
        if !self.deaf_frames.contains(&self.frames) {
            self.panel.data(bytes);
        }
    }

    fn delay_us(&mut self, _: u32) {}

    fn with_kept_words(&mut self, count: usize, work: impl FnOnce(&mut Self, &mut [u32])) {
        let mut kept = std::mem::take(&mut self.kept);
        kept.resize(count, 0);
        self.frames += 1;
        work(self, &mut kept);
        self.kept = kept;
    }
}

fn start(glass: Glass, calibration: Calibration, deaf_frames: std::ops::Range<u32>) -> Driver {
    let bus = KeepingBus {
        panel: Panel::new(glass, 1),
        kept: Vec::new(),
        pixels_sent: 0,
        commands_sent: 0,
        deaf_frames,
        frames: 0,
    };
    PanelDriver::start_with_setup(bus, calibration.driver, calibration.setup)
}

type Driver = PanelDriver<KeepingBus>;

fn square(deaf_frames: std::ops::Range<u32>) -> Driver {
    let panel = PanelKind::St7789Of240x240;
    let calibration = Calibration::DEFAULT.with_panel(panel);
    start(Glass::usual_for(panel), calibration, deaf_frames)
}

fn draw(driver: &mut Driver, frame: &[u16]) {
    let width = driver.frame_size().width();
    driver.draw_lines(|y, line| {
        for (word, pair) in line.iter_mut().zip(frame[y * width..][..width].chunks(2)) {
            let [left, right] = [pair[0], *pair.get(1).unwrap_or(&0)].map(u16::to_be_bytes);
            *word = u32::from_ne_bytes([left[0], left[1], right[0], right[1]]);
        }
    });
}

fn numbered(size: FrameSize) -> Vec<u16> {
    (0..size.pixels()).map(|at| (at % 65_521) as u16).collect()
}

#[test]
fn every_panel_placement_and_mounting_shows_each_of_a_run_of_frames() {
    let mountings = Rotation::ALL.map(|rotation| [(rotation, false), (rotation, true)]);
    for &panel in PanelKind::ALL {
        for placement in panel.placements() {
            let (x, y) = placement.offset;
            let glass = match placement == panel.placement() {
                true => Glass::usual_for(panel),
                false => Glass::usual_for(panel).with_offset(x, y).unwrap(),
            };
            for &(rotation, mirrored) in mountings.as_flattened() {
                let mut calibration = Calibration::DEFAULT.with_panel(panel);
                (calibration.setup.rotation, calibration.setup.mirrored) = (rotation, mirrored);
                let (x, y) = panel.offset_in(placement, calibration.address_mode());
                calibration.set_offsets(x, y).unwrap();
                let mut driver = start(glass, calibration, 0..0);
                let size = driver.frame_size();
                let mut frame = numbered(size);
                // Whole, in scattered tiles, in columns, and at the last corner.
                for stride in [1, 37, size.width(), size.pixels()] {
                    (frame.iter_mut().rev().step_by(stride)).for_each(|pixel| *pixel ^= 0x0020);
                    draw(&mut driver, &frame);
                    let picture = driver.bus().panel.picture();
                    let mut seen = picture.turned(rotation.quarter_turns()).as_slice().to_vec();
                    if mirrored {
                        seen.chunks_mut(size.width()).for_each(<[u16]>::reverse);
                    }
                    assert!(seen == frame, "{glass} at {rotation}, {mirrored}, {stride}");
                }
            }
        }
    }
}

#[test]
fn a_frame_costs_its_changed_tiles_and_one_band() {
    let mut driver = square(0..0);
    let mut frame = numbered(driver.frame_size());
    draw(&mut driver, &frame);
    // One window of three commands for the whole frame, after 3 to start, 3 modes and DISPON.
    assert_eq!(driver.bus().pixels_sent, 240 * 240);
    assert_eq!(driver.bus().commands_sent, 3 + 7);
    frame[100 * 240 + 100] ^= 1;
    draw(&mut driver, &frame);
    assert_eq!(driver.bus().pixels_sent, 240 * 240 + 8 * 4 + 240 * 4);
}

#[test]
fn whatever_the_panel_missed_heals_within_a_frame_for_each_band() {
    let mut driver = square(2..3);
    let frame = numbered(driver.frame_size());
    draw(&mut driver, &vec![0; frame.len()]);
    (0..60).for_each(|_| draw(&mut driver, &frame));
    assert!(driver.bus().panel.picture().as_slice() != frame);
    draw(&mut driver, &frame);
    assert!(driver.bus().panel.picture().as_slice() == frame);
}

#[test]
fn another_panel_brings_its_usual_driver_settings_and_is_saved_with_them() {
    let panel = PanelKind::St7789Of240x135;
    let mut bench = Bench::new();
    let only_the_panel = SetupItems::from_bytes(&[7, panel as u8]);
    let result = bench.attempt_later(LaterRequest::SetSetup(only_the_panel));
    assert_eq!((result, bench.device.bus().resets), (Ok(()), 2));
    let mut driver = bench.settings().1;
    assert_eq!(driver, DriverSettings::usual_for(panel));
    let old_snapshot = bench.attempt(Request::Snapshot { row: 0 });
    assert_eq!(old_snapshot, Err(Refusal::OutOfRange));

    // An older program calibrates it, and knows nothing of the panel.
    driver.inverted = false;
    bench.order(Request::SetDriver(driver));
    bench.set_setup(Setup::DEFAULT);
    bench.order(Request::Save(Parts::ALL));
    let mut bench = bench.rebooted();
    assert_eq!((bench.setup().0.panel, bench.settings().1), (panel, driver));
}
