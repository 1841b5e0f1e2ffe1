//! The ROM's serial loader. The tests of `brazier flash` put the real esptool to it.

use std::time::Duration;

use brazier_emulator::{Board, Flash, Options};

use crate::program::{body, reports, stop_of};

const SUCCESS: [u8; 2] = [0, 0];

fn in_loader(flash: Flash) -> Board {
    let mut board = Board::new(
        flash,
        Options {
            semihosting: true,
            ..Options::default()
        },
    );
    board.reset_into_loader();
    board.run_for(Duration::from_millis(50)).unwrap();
    board.receive();
    board
}

fn frame(command: u8, words: &[u32], data: &[u8]) -> Vec<u8> {
    let mut packet = vec![0, command];
    packet.extend(((4 * words.len() + data.len()) as u16).to_le_bytes());
    packet.extend([data.iter().fold(0xEF, |sum, byte| sum ^ byte), 0, 0, 0]);
    packet.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    packet.extend(data);
    let escaped = packet.into_iter().flat_map(|byte| match byte {
        0xC0 => vec![0xDB, 0xDC],
        0xDB => vec![0xDB, 0xDD],
        _ => vec![byte],
    });
    [0xC0].into_iter().chain(escaped).chain([0xC0]).collect()
}

/// Sends a frame, and gives the status and error code of the reply.
fn exchange(board: &mut Board, frame: &[u8]) -> [u8; 2] {
    board.send(frame);
    let mut reply = Vec::new();
    while reply.len() < 12 {
        assert!(board.now() < Duration::from_secs(20), "no reply");
        board.run_for(Duration::from_micros(50)).unwrap();
        reply.extend(board.receive());
    }
    [reply[9], reply[10]]
}

fn ask(board: &mut Board, command: u8, words: &[u32], data: &[u8]) -> [u8; 2] {
    exchange(board, &frame(command, words, data))
}

#[test]
fn a_sync_at_any_baud_rate_is_answered_eight_times() {
    for baud in [115_200, 460_800] {
        let mut board = in_loader(Flash::blank());
        board.set_host_baud(baud);
        board.send(&frame(0x08, &[0x2012_0707], &[0x55; 32]));
        board.run_for(Duration::from_millis(50)).unwrap();
        assert_eq!(
            board.receive(),
            [0xC0, 1, 8, 2, 0, 7, 7, 0x12, 0x20, 0, 0, 0xC0].repeat(8)
        );
    }
}

#[test]
fn the_loader_erases_more_than_it_is_told_to() {
    for (first, asked, erased) in [(0, 3, 6), (0, 20, 36), (14, 5, 7)] {
        let mut flash = Flash::blank();
        flash.overwrite(0, &[0; 64 * 4096]);
        let mut board = in_loader(flash);
        assert_eq!(
            ask(
                &mut board,
                0x02,
                &[asked * 4096, 0, 1024, first * 4096],
                &[]
            ),
            SUCCESS
        );
        let blank: Vec<u32> = (0..64)
            .filter(|&sector| board.flash().bytes()[sector as usize * 4096] == 0xFF)
            .collect();
        assert_ne!(board.flash().status_writes(), 0);
        assert_eq!(blank, (first..first + erased).collect::<Vec<_>>());
    }
}

#[test]
fn a_finished_download_boots_with_the_flash_locked() {
    let program = body(
        "u32 word = 0; flash_write(0x20000, &word, 4); flash_read(0x20000, &word, 4); report(word);",
    );
    let image = program.image();
    let length = image.bytes().len() as u32;
    let mut board = in_loader(Flash::blank());
    assert_eq!(ask(&mut board, 0x02, &[length, 1, length, 0], &[]), SUCCESS);
    assert_eq!(
        ask(&mut board, 0x03, &[length, 0, 0, 0], image.bytes()),
        SUCCESS
    );
    assert_eq!(ask(&mut board, 0x04, &[1], &[]), SUCCESS);
    assert_eq!(reports(&mut board), [u32::MAX]);
}

#[test]
fn a_program_sent_to_ram_runs_and_falls_back_into_the_loader_at_a_software_reset() {
    // The software reset is its only act: l32r a2, 0x4000264C; callx0 a2.
    let code = [
        0x4C, 0x26, 0x00, 0x40, 0x21, 0xFF, 0xFF, 0xC0, 0x02, 0x00, 0, 0,
    ];
    let mut board = in_loader(Flash::blank());
    assert_eq!(
        ask(&mut board, 0x05, &[12, 1, 12, 0x4010_0000], &[]),
        SUCCESS
    );
    assert_eq!(ask(&mut board, 0x07, &[12, 0, 0, 0], &code), SUCCESS);
    board.send(&frame(0x06, &[0, 0x4010_0004], &[]));
    board.run_for(Duration::from_millis(50)).unwrap();
    assert_eq!((board.restarts(), board.in_loader()), (1, true));
}

/// Loads a program of these statements, which then reports the flash chip's id, and runs it from RAM.
fn identifying_flash(attach: &str) -> Board {
    let program = body(&format!(
        "{attach}; REG(0x60000220) = 23 << 8; REG(0x6000021C) = 0x90000000;
         REG(0x60000224) = 0x7000009F; REG(0x60000200) = 1 << 18;
         while (REG(0x60000200)) {{}} report(REG(0x60000240));"
    ));
    let image = program.image();
    let word = |at: usize| u32::from_le_bytes(image.bytes()[at..][..4].try_into().unwrap());
    let (mut board, mut at) = (in_loader(Flash::blank()), 8);
    for _ in 0..image.bytes()[1] {
        let (address, length) = (word(at), word(at + 4));
        let data = &image.bytes()[at + 8..][..length as usize];
        assert_eq!(
            ask(&mut board, 0x05, &[length, 1, length, address], &[]),
            SUCCESS
        );
        assert_eq!(ask(&mut board, 0x07, &[length, 0, 0, 0], data), SUCCESS);
        at += 8 + data.len();
    }
    board.send(&frame(0x06, &[0, word(4)], &[]));
    board
}

#[test]
fn a_program_sent_to_ram_can_read_the_flash_id_without_a_write() {
    for (attach, writes) in [
        ("ROM(0x40003F58); ROM(0x40004568, 5, 4)", (0, 0)),
        ("ROM(0x40004644)", (0, 1)),
        ("ROM(0x40004644); ROM(0x40004878); flash_erase(9)", (1, 2)),
    ] {
        let mut board = identifying_flash(attach);
        assert_eq!(reports(&mut board), [0x16_40EF], "{attach}");
        let flash = board.flash();
        assert_eq!((flash.writes(), flash.status_writes()), writes, "{attach}");
    }
    for attach in ["ROM(0x40003F58)", "ROM(0x40004568, 5, 4)"] {
        let stop = stop_of(&mut identifying_flash(attach)).to_string();
        assert!(stop.contains("before spi_flash_attach"), "{stop}");
    }
}

#[test]
fn bad_requests_are_refused() {
    let mut board = in_loader(Flash::blank());
    assert_eq!(
        ask(&mut board, 0x13, &[0, 16, 0, 0], &[]),
        [1, 5],
        "this ROM has no MD5"
    );
    assert_eq!(
        ask(&mut board, 0x02, &[4, 1, 0x2000, 0], &[]),
        [1, 5],
        "packets too large"
    );
    assert_eq!(
        ask(&mut board, 0x02, &[4, 1, 4, 100], &[]),
        [1, 6],
        "not at a sector"
    );
    assert_eq!(ask(&mut board, 0x02, &[4, 1, 4, 0], &[]), SUCCESS);
    assert_eq!(
        ask(&mut board, 0x03, &[4, 1, 0, 0], b"data"),
        [1, 5],
        "out of sequence"
    );
    let mut damaged = frame(0x03, &[4, 0, 0, 0], b"data");
    damaged[26] ^= 1;
    assert_eq!(exchange(&mut board, &damaged), [1, 7]);
    assert_eq!(
        ask(&mut board, 0x03, &[4, 0, 0, 0], b"data"),
        [1, 5],
        "the damaged packet used up its number"
    );
    assert_eq!(board.flash().bytes()[..4], [0xFF; 4]);
}

#[test]
fn a_packet_that_reads_back_differently_is_refused() {
    let mut flash = Flash::blank();
    flash.overwrite(0, &[0x0F]);
    let mut board = in_loader(flash);
    assert_eq!(ask(&mut board, 0x02, &[0, 1, 4, 0], &[]), SUCCESS);
    assert_eq!(ask(&mut board, 0x03, &[4, 0, 0, 0], b"data"), [1, 8]);
}

#[test]
fn an_early_end_is_refused_and_boots_all_the_same() {
    let mut flash = Flash::blank();
    flash.install(&body("report(7);").image());
    let mut board = in_loader(flash);
    assert_eq!(ask(&mut board, 0x02, &[4, 1, 4, 0x2_0000], &[]), SUCCESS);
    assert_eq!(ask(&mut board, 0x04, &[1], &[]), [1, 6]);
    assert_eq!(reports(&mut board), [7]);
}
