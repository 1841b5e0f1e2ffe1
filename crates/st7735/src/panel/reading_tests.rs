use std::time::Duration;

use crate::{Answers, Controller, Glass, Panel, PanelKind, Violation};

fn st7735() -> Panel {
    Panel::new(Glass::default(), 1)
}

fn st7789() -> Panel {
    Panel::new(Glass::usual_for(PanelKind::St7789Of240x240), 1)
}

/// Sends a command in mode 3, with DC low on its last bit only, and gives the bits that follow.
/// CS stays low, and SDA has a pull-up.
fn ask(panel: &mut Panel, command: u8, clocks: u32) -> u128 {
    for bit in (0..8).rev() {
        panel.clock_falls();
        assert_eq!(panel.sda(), None);
        panel.clock_rises(command >> bit & 1 == 1, Some(bit != 0));
    }
    assert_eq!(panel.sda(), None, "it waits for the clock to fall");
    (0..clocks).fold(0, |bits, _| {
        panel.clock_falls();
        let level = panel.sda();
        panel.clock_rises(level.unwrap_or(true), Some(true));
        assert_eq!(panel.sda(), level, "a bit lasts through the rise");
        bits << 1 | u128::from(level.unwrap_or(true))
    })
}

fn read_pixels(panel: &mut Panel, clocks: u32) -> u128 {
    let bits = ask(panel, 0x2E, clocks);
    panel.deselect();
    bits
}

#[test]
fn registers_read_as_a_real_module_was_dumped_and_need_no_cs_between_them() {
    let mut panel = st7735();
    assert_eq!(ask(&mut panel, 0x04, 1 + 24), 0x7C_89F0);
    assert_eq!(ask(&mut panel, 0x09, 1 + 32), 0x0061_0000);
    let bytes = [0x0A, 0x0B, 0x0C, 0xDA, 0xDB, 0xDC].map(|code| ask(&mut panel, code, 8));
    assert_eq!(bytes, [0x08, 0x00, 0x06, 0x7C, 0x89, 0xF0]);
    assert_eq!(ask(&mut panel, 0x0A, 16), 0x08FF, "it lets go at the end");
    assert_eq!(ask(&mut st7789(), 0x04, 1 + 24), 0x85_8552);
}

#[test]
fn registers_follow_what_was_written() {
    for (mut panel, colmod) in [(st7735(), 0x05), (st7789(), 0x55)] {
        for command in [0x11, 0x21, 0x29] {
            panel.command(command);
        }
        panel.send(0x36, &[0x68]);
        panel.send(0x3A, &[0x55]);
        assert_eq!(ask(&mut panel, 0x09, 1 + 32), 0xB453_2400);
        let bytes = [0x0A, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F].map(|code| ask(&mut panel, code, 8));
        assert_eq!(bytes, [0x9C, 0x68, colmod, 0x20, 0x00, 0xC0]);
    }
}

#[test]
fn pixels_come_back_in_18_bits_after_the_dummy_clocks_and_wrap_in_the_window() {
    let mut slow = st7789();
    slow.set_answers(Answers {
        pixel_dummy_clocks: 16,
        ..Answers::of(Controller::St7789)
    });
    for (mut panel, dummy) in [(st7735(), 9), (st7789(), 8), (slow, 16)] {
        panel.send(0x2A, &[0, 5, 0, 5]);
        panel.send(0x2B, &[0, 7, 0, 8]);
        panel.send(0x2C, &[0x07, 0x54, 0xF8, 0x80, 0xA8, 0x7C]);
        let bits = read_pixels(&mut panel, dummy + 72);
        assert_eq!(bits, 0x04_54F8_80A8_7C04_54F8);

        panel.send(0x3A, &[0x05]);
        panel.send(0x2C, &[0x07, 0xFF]);
        panel.reset();
        panel.send(0x2A, &[0, 5, 0, 5]);
        panel.send(0x2B, &[0, 7, 0, 8]);
        assert_eq!(read_pixels(&mut panel, dummy + 24), 0x00_FCFC);
    }
}

#[test]
fn eight_dummy_clocks_on_an_st7735_give_the_colours_that_drivers_report() {
    for (written, reported) in [(0xF800u16, 0x7800), (0xFFFF, 0x7BEF)] {
        let mut panel = st7735();
        panel.send(0x3A, &[0x05]);
        panel.send(0x2C, &written.to_be_bytes());
        let bits = read_pixels(&mut panel, 8 + 24);
        let rgb565 = bits >> 8 & 0xF800 | bits >> 5 & 0x07E0 | bits >> 3 & 0x1F;
        assert_eq!(rgb565, reported);
    }
}

#[test]
fn a_module_may_swap_colours_or_insist_on_18_bits() {
    let mut panel = st7735();
    panel.set_answers(Answers {
        needs_18_bits: true,
        follows_bgr: true,
        ..panel.answers()
    });
    panel.send(0x36, &[0x08]);
    panel.send(0x3A, &[0x05]);
    panel.send(0x2C, &[0xF8, 0x00]);
    assert_eq!(read_pixels(&mut panel, 9 + 24), 0);
    panel.send(0x3A, &[0x66]);
    assert_eq!(read_pixels(&mut panel, 9 + 24), 0x00_00FC);
}

#[test]
fn only_cs_or_a_reset_ends_a_read_of_pixels() {
    for end in [Panel::deselect, Panel::reset] {
        let mut panel = st7789();
        ask(&mut panel, 0x2E, 8 + 240);
        panel.clock_falls();
        assert!(panel.sda().is_some());
        end(&mut panel);
        assert_eq!(ask(&mut panel, 0xDA, 8), 0x85);
    }
}

#[test]
fn the_read_clock_has_a_shortest_phase_and_period() {
    for (high, low, allowed) in [
        (60, 90, true),
        (59, 200, false),
        (200, 59, false),
        (70, 79, false),
    ] {
        let (mut panel, mut now) = (st7735(), Duration::from_secs(1));
        panel.set_time(now);
        panel.command(0x0A);
        now += Duration::from_nanos(high);
        panel.set_time(now);
        panel.clock_falls();
        panel.set_time(now + Duration::from_nanos(low));
        panel.clock_rises(true, Some(true));
        let expected = (!allowed).then_some(Violation::ReadTooFast);
        assert_eq!(panel.take_violation(), expected, "{high} and {low} ns");
    }
}
