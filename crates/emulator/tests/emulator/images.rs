//! Boot images and ELF files, good and bad.

use std::time::Duration;

use brazier_emulator::{Board, Flash, Image, ImageError, Options};

use crate::program::{body, reports, run, tool};

#[test]
fn esptools_image_boots_and_borrows_symbols_only_from_its_own_elf() {
    let program = body("static volatile char text[] = \"odd\"; report(text[2]);");
    let path = program.elf().with_extension("bin");
    let prefix = program.elf().with_file_name("made-");
    run(tool("esptool")
        .args(["--chip", "esp8266", "elf2image", "-o"])
        .args([&prefix, &program.elf()]));
    std::fs::rename(program.elf().with_file_name("made-0x00000.bin"), &path).unwrap();

    let image = Image::open(&path).unwrap();
    assert_eq!(
        image.address_of("test"),
        Some(program.image().address_of("test").unwrap())
    );
    let mut board = Board::with_image(
        &image,
        Options {
            semihosting: true,
            ..Options::default()
        },
    );
    assert_eq!(reports(&mut board), [u32::from(b'd')]);

    std::fs::copy(body("report(1);").elf(), program.elf()).unwrap();
    assert_eq!(Image::open(&path).unwrap().address_of("test"), None);
}

#[test]
fn damaged_images_are_refused_with_the_cause() {
    let good = body("report(1);").image().bytes().to_vec();
    let changed = |at: usize, byte: u8| {
        let mut bytes = good.clone();
        bytes[at] ^= byte;
        Image::parse(&bytes).unwrap_err()
    };
    assert!(matches!(Image::parse(b""), Err(ImageError::NotAnImage)));
    assert!(matches!(changed(0, 1), ImageError::NotAnImage));
    assert!(matches!(changed(20, 1), ImageError::Checksum));
    assert!(matches!(
        changed(10, 0x30),
        ImageError::Segment(0x4020_0000)
    ));
    for length in 1..good.len() {
        assert!(
            matches!(Image::parse(&good[..length]), Err(ImageError::Truncated)),
            "{length}"
        );
    }
}

#[test]
fn no_damage_to_an_elf_file_and_no_code_in_it_panics() {
    let elf = std::fs::read(body("wire_panel(); draw();").elf()).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut booted = 0;
    for _ in 0..300 {
        let mut bytes = elf.clone();
        for _ in 0..random.usize(1..30) {
            bytes[random.usize(..elf.len())] = random.u8(..);
        }
        if let Ok(image) = Image::parse(&bytes) {
            booted += 1;
            let _ =
                Board::with_image(&image, Options::default()).run_for(Duration::from_millis(160));
        }
    }
    assert!(booted > 100, "{booted}");
}

#[test]
fn blank_flash_leaves_the_rom_complaining_at_74880_baud() {
    let mut board = Board::new(Flash::blank(), Options::default());
    board.set_host_baud(74_880);
    board.run_for(Duration::from_secs(1)).unwrap();
    let banner = String::from_utf8(board.receive()).unwrap();
    assert!(
        banner.contains("rst cause:1, boot mode:(3,6)") && banner.ends_with("ets_main.c \r\n"),
        "{banner}"
    );
    assert!(!board.runs_program());
}
