//! Reading the panel by hand, and the faults that can be planted.

use brazier_emulator::{Board, Fault, UnknownFault, Wires};

use crate::program::{Program, body, reports, stop_of, words};

/// `ask` takes SCL and SDA from HSPI, reads in mode 3, and leaves the clock high and SDA let go.
const BY_HAND: &str = "
    #define HIGH REG(0x60000304)
    #define LOW REG(0x60000308)
    #define DRIVE REG(0x60000310)
    #define LET_GO REG(0x60000314)
    enum { SDA = 1 << 13, SCL = 1 << 14, CS = 1 << 15 };
    static void wire(void) { wire_panel(); DRIVE = CS; REG(0x60000810) = 0x30; }
    static void take_pins(void) {
        HIGH = SCL; DRIVE = SCL; REG(0x60000808) = 0xB0; REG(0x6000080C) = 0x30;
    }
    static void give_pins_back(void) { HIGH = CS; REG(0x60000808) = REG(0x6000080C) = 0x20; LOW = CS; }
    static void send(u8 code) {
        DC = 0;
        for (int bit = 7; bit >= 0; bit--) {
            LOW = SCL; DRIVE = SDA;
            if (code >> bit & 1) HIGH = SDA; else LOW = SDA;
            HIGH = SCL;
        }
    }
    static u32 receive(int clocks) {
        u32 bits = 0;
        LET_GO = SDA;
        while (clocks--) { LOW = SCL; HIGH = SCL; bits = bits << 1 | REG(0x60000318) >> 13 & 1; }
        return bits & 0xFFFFFF;
    }
    static u32 ask(u8 code, int clocks) {
        HIGH = CS; take_pins(); LOW = CS; send(code);
        return receive(clocks);
    }";

fn by_hand(statements: &str) -> Program {
    Program::c(&format!("{BY_HAND} void test(void) {{ {statements} }}"))
}

fn with_faults(program: &Program, faults: &[&str]) -> Board {
    let mut board = program.board();
    for fault in faults {
        board.plant(fault.parse().unwrap());
    }
    board
}

#[test]
fn what_hspi_wrote_is_read_back_unless_the_panel_is_missing_or_mute() {
    let program = by_hand(
        "wire(); report(ask(0x04, 25)); give_pins_back(); draw();
         report(ask(0x2E, 9 + 24)); report(receive(24)); report(ask(0x0B, 8));",
    );
    let silence = [0xFF_FFFF, 0xFF_FFFF, 0xFF_FFFF, 0xFF];
    for (faults, answers, pixel) in [
        (&[][..], [0x7C_89F0, 0xFC_0000, 0x00_FC00, 0x68], 0xF800),
        (&["unreadable-panel"], silence, 0xF800),
        (&["no-panel"], silence, 0),
    ] {
        let mut board = with_faults(&program, faults);
        assert_eq!(reports(&mut board), answers, "{faults:?}");
        assert_eq!(board.picture().pixel(0, 0), pixel, "{faults:?}");
    }
}

#[test]
fn a_clone_keeps_its_id_through_a_power_cut() {
    let mut board = by_hand("wire(); report(ask(0x04, 25));").board();
    let mut clone = board.panel().answers();
    clone.id = [0x00, 0x91, 0x06];
    board.set_panel_answers(clone);
    board.power_cycle();
    assert_eq!(reports(&mut board), [0x00_9106]);
}

fn assert_contention(board: &mut Board) {
    let stop = stop_of(board);
    assert!(stop.to_string().contains("both drive SDA"), "{stop}");
    assert!(!board.resume());
}

#[test]
fn driving_sda_against_the_panel_stops_the_board() {
    for mistake in [
        "HIGH = CS; take_pins(); LOW = CS; send(0x04); LOW = SCL;",
        "ask(0x0A, 8); DRIVE = SDA;",
        "ask(0x2E, 40); REG(0x60000808) = 0x20;",
        "command(0x04, 0, 0);",
    ] {
        assert_contention(&mut by_hand(&format!("wire(); {mistake}")).board());
    }
}

#[test]
fn a_module_without_cs_gives_registers_but_never_ends_its_pixels() {
    let program = by_hand(
        "take_pins(); REG(0x600007A0) = 1, REG(0x60000790) = 0, REG(0x60000774) = 1;
         DRIVE = 1 << 5; delay_us(20); HIGH = 1 << 5; delay_us(120000);
         report(ask(0x04, 25)); report(ask(0x0A, 8)); ask(0x2E, 33); ask(0x0A, 8);",
    );
    let (mut board, mut wires) = (program.board(), Wires::default());
    (wires.has_cs, wires.reset) = (false, Some(5));
    board.rewire(wires);
    assert_contention(&mut board);
    let heard = words(board.semihosted());
    assert_eq!(heard, [0x7C_89F0, 0x08]);
}

#[test]
fn only_pixels_above_a_planted_limit_are_garbled() {
    let program = body(
        "wire_panel(); draw(); command(0x2C, 0, 0); DC = 1;
         for (int i = 0; i < 8; i++) spi_start(0x1F001F00, 4), spi_wait();
         SPI_CLOCK = 0x5085;
         for (int i = 0; i < 8; i++) spi_start(0x1F001F00, 4), spi_wait();",
    );
    for (faults, clean) in [
        (&["spi-limit=27"][..], [true, true]),
        (&["spi-limit=13"], [false, true]),
        (&["spi-limit=12.5", "spi-limit=40"], [false, false]),
    ] {
        let mut board = with_faults(&program, faults);
        reports::<0>(&mut board);
        let picture = board.picture();
        let is_blue = |left: usize| (left..left + 16).all(|x| picture.pixel(x, 0) == 0x001F);
        assert_eq!([0, 16].map(is_blue), clean, "{faults:?}");
    }
}

#[test]
fn without_its_interrupt_hspi_still_sets_the_done_flag() {
    let program = body(
        "wire_panel(); REG(0x60000230) = 0; command(0, 0, 0);
         report(SPI_SLAVE & 0x10); report(REG(0x3FF00020)); report(RSR(interrupt) & 4);",
    );
    assert_eq!(reports(&mut program.board()), [0x10, 0x80, 4]);
    let mut faulty = with_faults(&program, &["no-spi-interrupt"]);
    assert_eq!(reports(&mut faulty), [0x10, 0, 0]);
}

#[test]
fn a_bad_fault_is_refused_with_the_good_ones() {
    for text in [
        "spi-limit",
        "spi-limit=",
        "spi-limit=0",
        "spi-limit=nan",
        "spi-limit=81",
    ] {
        assert_eq!(text.parse::<Fault>(), Err(UnknownFault::Limit), "{text}");
    }
    for text in ["", "smoke", "no-panel=1"] {
        let error = text.parse::<Fault>().unwrap_err().to_string();
        assert!(
            error.contains("no-spi-interrupt and spi-limit=MHZ"),
            "{error}"
        );
    }
}
