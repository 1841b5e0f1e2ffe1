//! Clocks, UART, HSPI and watchdog keep the documented time.

use std::time::Duration;

use brazier_emulator::Options;

use crate::program::{Program, body, reports};

#[track_caller]
fn assert_near(value: u32, expected: u32, slack: u32) {
    assert!(
        value.abs_diff(expected) <= slack,
        "{value} is not within {slack} of {expected}"
    );
}

#[test]
fn the_cpu_runs_at_52_then_80_then_160_mhz() {
    for (set_up, mhz) in [
        ("", 52),
        ("run_at_80_mhz()", 80),
        ("run_at_80_mhz(); REG(0x3FF00014) = 1", 160),
    ] {
        let mut board = body(&format!("{set_up}; while (RSR(ccount) < 1000000) {{}}")).board();
        let began = board.now();
        reports::<0>(&mut board);
        assert_eq!(board.cpu_mhz(), mhz);
        assert_near(
            (board.now() - began).as_micros() as u32,
            1_000_000 / mhz,
            250,
        );
    }
}

#[test]
fn a_fast_crystal_gets_there_sooner() {
    let program = body("delay_us(520000);");
    let millis = |drift_ppm: i32| {
        let mut board = program.board_with(Options {
            drift_ppm,
            ..Options::default()
        });
        let began = board.now();
        reports::<0>(&mut board);
        (board.now() - began).as_millis()
    };
    assert_eq!([millis(0), millis(250_000)], [799, 639]);
}

#[test]
fn pixels_reach_the_glass_in_either_byte_order() {
    let mut board =
        body("wire_panel(); draw(); SPI_USER |= 1 << 11; spi_start(0x001FFFE0, 4); spi_wait();")
            .board();
    reports::<0>(&mut board);
    assert_eq!(
        board.picture().pixels()[..4],
        [0xF800, 0x07E0, 0x001F, 0xFFE0]
    );
}

#[test]
fn hspi_is_busy_for_as_long_as_its_bits_take() {
    for (clock, divider) in [(0x2002, 3), (0x5085, 6), (0x8_1001, 6), (0x70C7, 8)] {
        let [cycles] = reports(
            &mut body(&format!(
                "wire_panel(); DC = 1; SPI_CLOCK = {clock}; spi_start(0, 64);
                 u32 began = RSR(ccount); spi_wait(); report(RSR(ccount) - began);"
            ))
            .board(),
        );
        assert_near(cycles, 512 * divider + 20, 30);
    }
}

#[test]
fn hspi_interrupts_when_done_on_a_line_shared_with_the_flash_controller() {
    let program = Program::c(
        "volatile u32 calls = 1;
         void done(void) { report(REG(0x3FF00020)); REG(0x60000230) = 0; SPI_SLAVE = 1 << 9; calls++; }
         void test(void) {
             wire_panel(); DC = 1; attach(2, done);
             spi_start(0, 64); WAITI();
             report(SPI_CMD); report(calls - 1);
         }",
    );
    assert_eq!(reports(&mut program.board()), [1 << 4, 1 << 7, 0, 2]);
}

#[test]
fn the_rx_fifo_holds_128_bytes_and_then_overflows() {
    let mut board = body(
        "run_at_80_mhz(); delay_us(30000);
         u32 count = UART_RX_COUNT, last = 0;
         while (UART_RX_COUNT) last = UART_FIFO;
         report(count); report(last); report(UART_INT_RAW >> 4 & 1);",
    )
    .board();
    board.run_for(Duration::from_millis(1)).unwrap();
    board.send(&(0..200).collect::<Vec<u8>>());
    assert_eq!(reports(&mut board), [128, 127, 1]);
    assert_eq!(board.uart_overruns(), 72);
}

#[test]
fn bytes_leave_at_the_baud_rate() {
    let mut board = body(
        "run_at_80_mhz(); UART_CLKDIV = 160;
         for (int i = 0; i < 1000; i++) { while (UART_TX_COUNT >= 127) {} UART_FIFO = i; }
         for (;;) WAITI();",
    )
    .board();
    board.run_for(Duration::from_micros(310)).unwrap();
    board.receive();
    board.set_host_baud(500_000);
    board.run_for(Duration::from_millis(10)).unwrap();
    let heard = board.receive();
    assert_near(heard.len() as u32, 500, 1);
    assert!(
        heard
            .iter()
            .enumerate()
            .all(|(index, &byte)| byte == index as u8)
    );
}

#[test]
fn the_uart_interrupts_at_its_threshold_and_after_a_silence() {
    let program = Program::c(
        "void heard(void) {
             report(REG(0x60000008)); report(UART_RX_COUNT);
             while (UART_RX_COUNT) (void)UART_FIFO;
             UART_INT_CLR = ~0;
         }
         void test(void) {
             run_at_80_mhz(); UART_CONF1 = 1u << 31 | 2 << 24 | 8; UART_INT_ENA = 0x101;
             attach(5, heard); WAITI(); WAITI();
         }",
    );
    let mut board = program.board();
    board.run_for(Duration::from_millis(1)).unwrap();
    board.send(&[0; 11]);
    assert_eq!(reports(&mut board), [1, 8, 0x100, 3]);
}

#[test]
fn the_watchdog_resets_after_both_stages_and_keeps_pll_and_rtc_memory() {
    let mut board = body(
        "if (reset_reason() == 4) { report(REG(0x60001200)); report(ROM(0x40007268, 103, 4, 1)); return; }
         run_at_80_mhz(); REG(0x60001200) = 1234;
         REG(0x60000904) = REG(0x60000908) = 7; REG(0x60000900) = 0x39;
         for (int i = 0; i < 5; i++) { delay_us(200000); REG(0x60000914) = 0x73; }
         for (;;) WAITI();",
    )
    .board();
    // A second of feeding, and then two stages of 105 ms.
    board.run_for(Duration::from_millis(1205)).unwrap();
    assert_eq!(board.restarts(), 0);
    board.receive();
    board.run_for(Duration::from_millis(10)).unwrap();
    assert_eq!(board.restarts(), 1);
    assert!(
        String::from_utf8_lossy(&board.receive()).contains("rst cause:4"),
        "the banner comes at 115200"
    );
    assert_eq!(reports(&mut board), [1234, 0x88]);
}

#[test]
fn only_outside_resets_reach_the_panel() {
    let mut board = body("if (reset_reason() == 1) { wire_panel(); draw(); ROM(0x4000264C); for (;;) {} } report(reset_reason());")
        .board();
    assert_eq!(
        (reports(&mut board), board.picture().pixel(0, 0)),
        ([3], 0xF800)
    );
    board.reset();
    assert_eq!(
        (reports(&mut board), board.picture().pixel(0, 0)),
        ([2], 0xFFFF)
    );
}
