//! Interrupts, the cycle model and the instruments. `qemu` covers what instructions compute.

use std::time::Duration;

use brazier_emulator::{Options, Reason};

use crate::program::{Program, body, reports, stop_of};

#[test]
fn the_timer_wakes_waiti_across_the_wrap_of_ccount() {
    let program = Program::c(
        "void tick(void) { report(RSR(ccount) >> 12); WSR(ccompare0, 0); }
         void test(void) { attach(6, tick); WSR(ccompare0, 0x100000); WAITI(); }",
    );
    let mut board = program.board_with(Options {
        ccount: 0xFFF0_0000,
        ..Options::default()
    });
    assert_eq!(reports(&mut board), [0x100]);
    assert_eq!(
        board.idle_time().as_millis(),
        40,
        "two million cycles at 52 MHz"
    );
    assert!(board.instructions() < 200);
}

#[test]
fn a_raised_level_holds_an_interrupt_back() {
    let program = Program::c(
        "void soft(void) { report(2); }
         void test(void) { attach(7, soft); ROM(0x40000F74); WSR(intset, 1 << 7); report(1); ROM(0x40000F80); report(3); }",
    );
    assert_eq!(reports(&mut program.board()), [1, 2, 3]);
}

#[test]
fn an_interrupt_without_a_handler_stops_the_board() {
    let stop = stop_of(&mut body("WSR(intenable, 1 << 7); WSR(intset, 1 << 7);").board());
    assert!(
        matches!(stop.reason, Reason::Exception { cause: 4, .. }),
        "{stop}"
    );
}

#[test]
fn code_that_is_overwritten_is_decoded_again() {
    // movi.n a2, N; ret.n
    let program = body(
        "for (u32 n = 1; n < 3; n++) { REG(0x40108000) = 0xF00D020C | n << 12; report(ROM(0x40108000)); }",
    );
    assert_eq!(reports(&mut program.board()), [1, 2]);
}

#[test]
fn instructions_cost_what_the_cycle_model_says() {
    for (instruction, cycles) in [
        ("add a9, a9, a9", 1),
        ("s32i a9, %2, 0", 1),
        ("bnei %2, 1, 1f; 1:", 4),
        ("beqi %2, 1, 1f; 1:", 1),
        ("l32i a9, %2, 0", 2),
        ("mull a9, a9, a9", 2),
        ("movi a9, 0x12345678", 4),
        ("s32i a9, %3, 0", 12),
        ("l32i a9, %3, 0", 24),
    ] {
        let source = format!(
            "REG(0x3FF00014) = 1; u32 before, after;
             __asm__ volatile(\"rsr.ccount %0; {instruction}; rsr.ccount %1\"
                 : \"=&r\"(before), \"=&r\"(after) : \"r\"(0x3FFF0000), \"r\"(&SPI_W0) : \"a9\");
             report(after - before - 1);"
        );
        assert_eq!(
            reports(&mut body(&source).board()),
            [cycles],
            "{instruction}"
        );
    }
}

#[test]
fn the_result_does_not_depend_on_how_time_is_cut() {
    let program = Program::c(
        "void tick(void) { WSR(ccompare0, RSR(ccount) + 777); UART_FIFO = RSR(ccount); while (UART_TX_COUNT) {} }
         void test(void) { attach(6, tick); WSR(ccompare0, RSR(ccount) + 777); for (;;) {} }",
    );
    let outcome = |slices: u32| {
        let mut board = program.board();
        (0..slices).for_each(|_| board.run_for(Duration::from_millis(20) / slices).unwrap());
        (board.instructions(), board.receive())
    };
    assert_eq!(outcome(1), outcome(20_000));
}

#[test]
fn the_profile_counts_calls_and_leaves_handlers_out_of_them() {
    let program = Program::c(
        "__asm__(\".text; .align 4; leaf: nop; nop; nop; ret\");
         void leaf(void);
         void tick(void) { WSR(ccompare0, RSR(ccount) + 500); }
         void test(void) { delay_us(100); attach(6, tick); tick(); for (int i = 0; i < 1000; i++) leaf(); }",
    );
    let mut board = program.board();
    board.start_profile();
    reports::<0>(&mut board);
    let profile = board.finish_profile();
    let leaf = profile
        .functions
        .iter()
        .find(|function| function.name == "leaf")
        .unwrap();
    assert_eq!(
        (
            leaf.calls,
            leaf.instructions,
            leaf.cycles,
            leaf.instructions_in_calls
        ),
        (1000, 4000, 7000, 4000)
    );
    assert!(profile.handler_instructions > 100);
}

#[test]
fn peak_stack_is_the_deepest_that_the_pointer_went() {
    let peak = |bytes: u32| {
        let mut board = body(&format!("volatile u8 buffer[{bytes}]; buffer[0] = 1;")).board();
        reports::<0>(&mut board);
        board.peak_stack()
    };
    assert_eq!(peak(4096) - peak(1024), 3072);
    assert!((1024..1100).contains(&peak(1024)));
}
