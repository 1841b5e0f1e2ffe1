use std::time::Duration;

use brazier_panels::AddressMode;

use crate::{Glass, HEIGHT, Panel, PanelKind, Violation, WIDTH};

const BLACK: u16 = 0x0000;
const WHITE: u16 = 0xFFFF;
const RED: u16 = 0xF800;
const GREEN: u16 = 0x07E0;
const BLUE: u16 = 0x001F;
const CYAN: u16 = GREEN | BLUE;
const YELLOW: u16 = RED | GREEN;

/// A running panel whose driver has everything right.
fn matched(glass: Glass) -> Panel {
    let mut panel = Panel::new(glass, 7);
    panel.send(0x11, &[]);
    panel.send(0x3A, &[0x05]);
    panel.send(0x36, &[if glass.bgr() { 0x68 } else { 0x60 }]);
    panel.send(if glass.inverted() { 0x21 } else { 0x20 }, &[]);
    panel.send(0x29, &[]);
    set_window(&mut panel, glass.offset(), (160, 80));
    panel
}

fn set_window(panel: &mut Panel, (x, y): (u16, u16), (width, height): (u16, u16)) {
    panel.send(
        0x2A,
        [x, x + width - 1].map(u16::to_be_bytes).as_flattened(),
    );
    panel.send(
        0x2B,
        [y, y + height - 1].map(u16::to_be_bytes).as_flattened(),
    );
}

fn bytes_of(pixels: &[u16]) -> Vec<u8> {
    pixels
        .iter()
        .flat_map(|pixel| pixel.to_be_bytes())
        .collect()
}

/// How the first pixels look after these are written.
fn shown<const N: usize>(panel: &mut Panel, pixels: [u16; N]) -> [u16; N] {
    panel.send(0x2C, &bytes_of(&pixels));
    std::array::from_fn(|x| panel.picture().pixel(x, 0))
}

fn numbered_frame() -> Vec<u16> {
    (0..(WIDTH * HEIGHT) as u16).collect()
}

#[test]
fn a_matching_driver_gets_its_frame_on_every_glass_however_the_bytes_are_split() {
    let frame = bytes_of(&numbered_frame());
    for glass in Glass::ALL {
        for size in [1, 63, 320, frame.len()] {
            let mut panel = matched(glass);
            panel.command(0x2C);
            frame.chunks(size).for_each(|chunk| panel.data(chunk));
            assert!(
                panel.picture().to_bytes() == frame,
                "{glass}, {size} bytes at a time"
            );
        }
    }
}

#[test]
fn wrong_colour_order_shows_red_as_blue_and_leaves_green_black_and_white() {
    let mut panel = matched(Glass::default());
    panel.send(0x36, &[0x60]);
    assert_eq!(
        shown(&mut panel, [RED, GREEN, BLACK, WHITE]),
        [BLUE, GREEN, BLACK, WHITE]
    );
}

#[test]
fn wrong_inversion_shows_black_as_white_and_red_as_cyan() {
    for glass in Glass::ALL {
        let mut panel = matched(glass);
        panel.command(if glass.inverted() { 0x20 } else { 0x21 });
        assert_eq!(shown(&mut panel, [BLACK, RED]), [WHITE, CYAN]);
    }
}

#[test]
fn both_wrong_show_black_as_white_and_red_as_yellow() {
    let mut panel = matched(Glass::default());
    panel.send(0x36, &[0x60]);
    panel.command(0x21);
    assert_eq!(shown(&mut panel, [BLACK, RED]), [WHITE, YELLOW]);
}

#[test]
fn swapped_bytes_show_red_as_mostly_blue_and_green_as_mostly_red() {
    let levels = |pixel: u16| [pixel >> 11, pixel >> 6 & 31, pixel & 31];
    let [red, green] = shown(
        &mut matched(Glass::default()),
        [RED, GREEN].map(u16::swap_bytes),
    );
    assert_eq!(levels(red), [0, 3, 24]);
    assert_eq!(levels(green), [28, 0, 7]);
}

#[test]
fn the_other_variants_offsets_leave_noise_along_two_rows_and_one_column() {
    let [plain, _, inverted, _] = Glass::ALL;
    for (glass, assumed, column, rows) in [
        (plain, inverted, 0, [0, 1]),
        (inverted, plain, 159, [78, 79]),
    ] {
        let mut panel = matched(glass);
        let garbage = panel.picture();
        set_window(&mut panel, assumed.offset(), (160, 80));
        panel.send(0x2C, &bytes_of(&[GREEN; WIDTH * HEIGHT]));
        let picture = panel.picture();
        for (x, y) in (0..HEIGHT).flat_map(|y| (0..WIDTH).map(move |x| (x, y))) {
            let missed = x == column || rows.contains(&y);
            assert_eq!(
                picture.pixel(x, y),
                if missed { garbage.pixel(x, y) } else { GREEN }
            );
        }
    }
}

#[test]
fn unwritten_memory_is_noise_that_follows_the_seed() {
    let lit = |seed: u32| {
        let mut panel = Panel::new(Glass::default(), seed);
        panel.command(0x11);
        panel.command(0x29);
        panel.picture()
    };
    assert_eq!(lit(1), lit(1));
    assert_ne!(lit(1), lit(2));
    let colours: std::collections::HashSet<u16> = lit(1).pixels().iter().copied().collect();
    assert!(colours.len() > 10_000);
}

#[test]
fn each_rotation_starts_in_its_own_corner() {
    for glass in Glass::ALL {
        let (long, short) = glass.offset();
        for (madctl, offset, first, second) in [
            (0x60, (long, short), (0, 0), (1, 0)),
            (0xA0, (long, short), (159, 79), (158, 79)),
            (0x00, (short, long), (0, 79), (0, 78)),
            (0xC0, (short, long), (159, 0), (159, 1)),
        ] {
            let mut panel = matched(glass);
            panel.send(0x36, &[madctl]);
            set_window(&mut panel, offset, (2, 1));
            panel.send(0x2C, &bytes_of(&[GREEN, WHITE]));
            let seen = [first, second].map(|(x, y)| panel.picture().pixel(x, y));
            assert_eq!(seen, [GREEN, WHITE], "{glass}, MADCTL {madctl:#04x}");
        }
    }
}

#[test]
fn a_full_window_wraps_to_its_start() {
    let mut panel = matched(Glass::default());
    set_window(&mut panel, (0, 24), (2, 2));
    panel.send(0x2C, &bytes_of(&[1, 2, 3, 4, 5]));
    let picture = panel.picture();
    assert_eq!(
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| picture.pixel(x, y)),
        [5, 2, 3, 4]
    );
}

#[test]
fn twelve_and_eighteen_bit_pixels_are_unpacked() {
    let mut panel = matched(Glass::default());
    panel.send(0x3A, &[0x06]);
    panel.send(0x2C, &[0xFC, 0, 0, 0, 0xFC, 0xFC]);
    assert_eq!(panel.picture().pixels()[..2], [RED, CYAN]);

    panel.send(0x3A, &[0x03]);
    panel.send(0x2C, &[0x0F, 0x00, 0x0F]);
    assert_eq!(panel.picture().pixels()[..2], [GREEN, BLUE]);
    assert_eq!(panel.take_violation(), Some(Violation::NoColorTable));

    let mut only_red = [0; 128];
    only_red[15] = 63;
    panel.send(0x2D, &only_red);
    panel.send(0x2C, &[0xFF, 0xF0]);
    assert_eq!(
        panel.picture().pixels()[..2],
        [RED, BLUE],
        "the incomplete pixel is dropped"
    );
    assert_eq!(panel.take_violation(), None);
}

#[test]
fn sleep_and_display_off_blank_the_glass_and_keep_the_memory() {
    for (off, on) in [(0x10, 0x11), (0x28, 0x29)] {
        let mut panel = matched(Glass::default());
        panel.command(off);
        assert_eq!(shown(&mut panel, [RED]), [WHITE]);
        panel.command(on);
        assert_eq!(panel.picture().pixel(0, 0), RED);
    }
}

#[test]
fn only_the_reset_pin_forgets_madctl_and_colmod() {
    let red_survives = |reset: fn(&mut Panel)| {
        let mut panel = matched(Glass::default());
        reset(&mut panel);
        assert_eq!(panel.picture().pixels(), &[WHITE; WIDTH * HEIGHT]);
        panel.command(0x11);
        panel.command(0x29);
        set_window(&mut panel, (0, 24), (160, 80));
        shown(&mut panel, [RED]) == [RED]
    };
    assert!(red_survives(|panel| panel.command(0x01)));
    assert!(!red_survives(Panel::reset));
}

#[test]
fn a_command_inside_a_required_delay_is_reported() {
    let mut panel = Panel::new(Glass::default(), 0);
    let mut send_at = |millis: u64, command: u8| {
        panel.set_time(Duration::from_millis(millis));
        panel.command(command);
        panel
            .take_violation()
            .map(|violation| violation.to_string())
    };
    assert!(send_at(119, 0x01).unwrap().contains("after power-on"));
    assert_eq!(send_at(239, 0x11), None);
    assert_eq!(
        send_at(244, 0x29).unwrap(),
        "panel command 0x29 came 5.0ms after SLPOUT; the panel needs 120ms"
    );
    assert_eq!(send_at(359, 0x29), None);
}

#[test]
fn windows_that_are_backwards_or_beyond_memory_do_no_harm() {
    for window in [[0xFF, 0xFF, 0, 0], [1, 0, 0xFF, 0xFF]] {
        let mut panel = matched(Glass::default());
        let before = panel.picture();
        panel.send(0x2A, &window);
        panel.send(0x2B, &window);
        panel.send(0x2C, &bytes_of(&numbered_frame()));
        assert_eq!(panel.picture(), before);
    }
}

#[test]
fn profiles_are_found_by_name() {
    for glass in Glass::ALL {
        assert_eq!(glass.name().parse(), Ok(glass));
    }
    assert!(
        "oled"
            .parse::<Glass>()
            .unwrap_err()
            .to_string()
            .contains("bgr, rgb, inverted-bgr")
    );
}

/// Draws a numbered frame as a driver does that has everything right, and returns it.
fn draw_turned(panel: &mut Panel, offset: (u16, u16), quarter_turns: usize) -> Vec<u16> {
    let glass = panel.glass();
    let mode = AddressMode::new(quarter_turns, false);
    let size = glass.panel().size();
    panel.send(0x36, &[mode.madctl() | u8::from(glass.bgr()) << 3]);
    let window = [offset, size].map(|pair| mode.columns_and_rows(pair));
    set_window(panel, window[0], window[1]);
    let frame: Vec<u16> = (0..u32::from(size.0) * u32::from(size.1))
        .map(|number| (number % 65_521) as u16)
        .collect();
    panel.send(0x2C, &bytes_of(&frame));
    frame
}

#[test]
fn every_panel_shows_its_frame_in_each_placement_and_rotation() {
    for &kind in PanelKind::ALL {
        for placement in kind.placements() {
            let (x, y) = placement.offset;
            let usual = Glass::usual_for(kind);
            let glass = match placement == kind.placement() {
                true => usual,
                false => usual.with_offset(x, y).unwrap(),
            };
            assert_eq!(glass.to_string().parse(), Ok(glass));
            let mut panel = matched(glass);
            for turns in 0..4 {
                let offset = kind.offset_in(placement, AddressMode::new(turns, false));
                let frame = draw_turned(&mut panel, offset, turns);
                let seen = panel.picture().turned(turns);
                assert!(seen.as_slice() == frame, "{glass}, {turns} turns");
            }
        }
    }
}

#[test]
fn a_glass_is_named_by_its_panel_and_what_is_odd_about_it() {
    let bar = PanelKind::St7789Of284x76;
    assert_eq!("st7789-284x76".parse(), Ok(Glass::usual_for(bar)));
    let odd = Glass::parse_for(bar, "inverted-bgr+mirrored+36/164").unwrap();
    assert_eq!(
        odd.to_string(),
        "st7789-284x76+inverted-bgr+mirrored+36/164"
    );
    assert_eq!(odd.with_panel(PanelKind::DEFAULT).offset(), (1, 26));
    let error = Glass::parse_for(bar, "rgb+37/0").unwrap_err();
    assert!(error.to_string().contains("+36/164"), "{error}");
}

fn square() -> Glass {
    Glass::usual_for(PanelKind::St7789Of240x240)
}

#[test]
fn an_st7789_takes_commands_after_5_ms_but_sleeps_and_wakes_only_after_120() {
    let breaks_a_rule = |command: u8, milliseconds: u64| {
        let mut panel = Panel::new(square(), 1);
        panel.set_time(Duration::from_millis(milliseconds));
        panel.command(command);
        panel.take_violation().is_some()
    };
    assert!(breaks_a_rule(0x3A, 4) && !breaks_a_rule(0x3A, 5));
    assert!(breaks_a_rule(0x11, 119) && !breaks_a_rule(0x11, 120));
}

#[test]
fn an_st7789_needs_no_colour_table_and_continues_a_write() {
    let mut panel = matched(square());
    panel.send(0x3A, &[0x53]);
    panel.send(0x2C, &[0xF0, 0x00, 0xF0]);
    panel.send(0x3C, &[0x00, 0xFF, 0xFF]);
    assert_eq!(panel.take_violation(), None);
    assert_eq!(panel.picture().as_slice()[..4], [RED, GREEN, BLUE, WHITE]);
}

#[test]
fn the_st7735s_start_up_spoils_an_st7789s_picture_until_a_reset() {
    let mut panel = matched(square());
    for (command, parameters) in PanelKind::DEFAULT.controller().start_up() {
        panel.send(command, parameters);
    }
    let frame = draw_turned(&mut panel, (0, 0), 0);
    assert!(panel.picture().as_slice() != frame);
    for command in [0x01, 0x11, 0x21, 0x29] {
        panel.command(command);
    }
    draw_turned(&mut panel, (0, 0), 0);
    assert!(panel.picture().as_slice() == frame);
}

#[test]
fn a_stray_clock_edge_shifts_every_byte_until_cs_rises() {
    let mut panel = matched(square());
    panel.command(0x2C);
    panel.stray_clock_edge();
    panel.data(&bytes_of(&[RED, GREEN]));
    assert_eq!(panel.picture().as_slice()[..2], [RED >> 1, GREEN >> 1]);
    assert_ne!(shown(&mut panel, [BLUE]), [BLUE]);
    panel.deselect();
    assert_eq!(shown(&mut panel, [BLUE]), [BLUE]);
}
