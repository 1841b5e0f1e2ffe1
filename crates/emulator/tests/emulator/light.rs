//! The LEDs on UART1, and the backlight on the sigma-delta generator.

use brazier_emulator::{Board, LedViolation, Reason, Wires};

use crate::program::{Program, await_program, reports, stop_of};

/// The registers as NeoPixelBus sets them.
const DRIVER: &str = "
    #define DIVIDER REG(0x60000F14)
    #define FORMAT REG(0x60000F20)
    #define GPIO2 REG(0x60000838)
    static void attach_strip(void) {
        run_at_80_mhz();
        DIVIDER = 25, FORMAT = 0x00400014, GPIO2 = 0x20;
    }
    static void send(u32 bits, int count) {
        static const u8 pairs[4] = {0x37, 0x07, 0x34, 0x04};
        while (count) count -= 2, REG(0x60000F00) = pairs[bits >> count & 3];
    }";

fn board(statements: &str, change: impl FnOnce(&mut Wires)) -> Board {
    let mut board = Program::c(&format!("{DRIVER} void test(void) {{ {statements} }}")).board();
    let mut wires = Wires::default();
    change(&mut wires);
    board.rewire(wires);
    await_program(&mut board);
    board
}

fn with_strip(statements: &str) -> Board {
    board(&format!("attach_strip(); {statements}"), |wires| {
        wires.leds = 3
    })
}

#[test]
fn leds_take_green_red_and_blue_in_turn_and_show_them_at_the_latch() {
    let two = "delay_us(300); send(0x123456, 24); send(0xFF00A5, 24);";
    let stray = [[255; 3], [0; 3], [0; 3]];
    for (rest, expected) in [
        ("delay_us(300);", stray),
        (
            "delay_us(350);",
            [[0x34, 0x12, 0x56], [0, 0xFF, 0xA5], [0; 3]],
        ),
        (
            "delay_us(350); send(1, 24); delay_us(350);",
            [[0, 0, 1], [0, 0xFF, 0xA5], [0; 3]],
        ),
    ] {
        let mut board = with_strip(&format!("{two} {rest}"));
        reports::<0>(&mut board);
        assert_eq!(board.leds(), expected, "{rest}");
    }
    let mut unmuxed = with_strip(&format!("GPIO2 = 0; {two} delay_us(400);"));
    reports::<0>(&mut unmuxed);
    assert_eq!(unmuxed.leds(), stray);
}

#[test]
fn leds_that_are_driven_against_their_datasheet_are_reported() {
    use LedViolation::*;
    let reason = |mistake: &str| {
        let mut board = with_strip(&format!("{mistake}; send(0, 24); delay_us(400);"));
        let reason = stop_of(&mut board).reason;
        assert!(board.resume(), "{mistake}: {reason}");
        reason
    };
    for (mistake, violation) in [
        ("delay_us(270)", NoLatchFirst),
        ("FORMAT = 0x14; delay_us(300)", NoLatchFirst),
        ("DIVIDER = 32; delay_us(300)", High(400)),
        ("DIVIDER = 27; delay_us(300)", Low(1012)),
        ("FORMAT = 0x0040001C; delay_us(300)", Low(625)),
        ("delay_us(300); send(0, 8)", PartOfAColour(32)),
        ("delay_us(300); send(0, 24); GPIO2 = 0", PinTaken),
    ] {
        assert_eq!(reason(mistake), Reason::Leds(violation), "{mistake}");
    }
    // Older chips would latch in this gap, and newer ones would not.
    let gap = reason("delay_us(300); send(0, 24); delay_us(60)");
    assert!(matches!(gap, Reason::Leds(Low(30_000..60_000))), "{gap}");
}

#[test]
fn the_sigma_delta_generator_dims_a_backlight_of_either_polarity() {
    let pulse = "REG(0x60000310) = 1 << 5; REG(0x60000368) = 0x1FF40; REG(0x6000033C) = 1;";
    // A quarter of the light is 53% of the red, and three quarters are 88%.
    for (on_low, light, red) in [(false, 64, 17), (true, 192, 27)] {
        let mut board = board(&format!("wire_panel(); draw(); {pulse}"), |wires| {
            (wires.backlight, wires.backlight_on_low) = (Some(5), on_low);
        });
        reports::<0>(&mut board);
        assert_eq!(board.backlight(), light);
        assert_eq!(board.picture().pixel(0, 0), red << 11);
    }
    let stop = stop_of(&mut board("REG(0x6000033C) = 1;", |_| {}));
    assert!(stop.to_string().contains("which is off"), "{stop}");
}
