//! The checks of the ESP8266 itself and of its flash chip.

use std::ops::Range;

use brazier_protocol::{BAUD_RATE, BoardId, crc32};

use super::commands::*;
use super::probe::Probe;
use super::step::Step;
use super::{Notes, Timing};
use crate::loader::{Failure, SUM_RAM};

const EFUSES: u32 = 0x3FF0_0050;
const UART_DIVISOR: u32 = 0x6000_0014;
pub(super) const RESET_REASON: u32 = 0x6000_0714;

/// All instruction RAM beyond the probe.
const FREE_IRAM: Range<u32> = 0x4010_4000..0x4011_0000;
/// Where the two banks begin that can be the flash cache instead.
const IRAM_BANKS: [u32; 2] = [0x4010_8000, 0x4010_C000];
const FREE_DRAM: u32 = 0x3FFF_0000;

/// By the first byte of the chip's JEDEC id.
const FLASH_MAKERS: [(u8, &str); 10] = [
    (0x0B, "XTX"),
    (0x1C, "Eon"),
    (0x20, "XMC"),
    (0x5E, "Zbit"),
    (0x68, "Boya"),
    (0x85, "Puya"),
    (0xC2, "Macronix"),
    (0xC8, "GigaDevice"),
    (0xE0, "Berg"),
    (0xEF, "Winbond"),
];

/// What to time, on which address, and what the virtual board charges for it. No store changes
/// anything: they set no pin, fill an idle buffer, or clear the level of a pin that is an input.
const TIMINGS: [(&str, u32, u32, u32); 11] = [
    ("add", ADD, 0, 1),
    ("multiply, and use", MULTIPLY, 0, 3),
    ("taken branch", BRANCH, 0, 4),
    ("data RAM load, and use", LOAD, FREE_DRAM, 3),
    ("data RAM store", STORE, FREE_DRAM, 1),
    ("literal load, and use", LOAD, FREE_IRAM.start, 5),
    ("GPIO write", STORE, 0x6000_0304, 12),
    ("HSPI buffer write", STORE, 0x6000_0140, 12),
    ("HSPI read, and use", LOAD, 0x6000_0100, 25),
    ("GPIO16 write", STORE, 0x6000_0768, 12),
    ("GPIO16 read, and use", LOAD, 0x6000_0768, 25),
];

pub(super) fn is_watchdog(reset_reason: u32) -> bool {
    reset_reason & 0xF == 4
}

/// Tells whether the chip now runs as it would under the firmware.
pub(super) async fn examine(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<bool, Failure> {
    identify(probe, notes).await?;
    let has_right_crystal = check_crystal(probe, notes).await?;
    check_flash(probe, notes).await?;
    check_instruction_ram(probe, notes).await?;
    // With another crystal, setting the PLL would drive the chip far too fast.
    if has_right_crystal {
        check_clock(probe, notes).await?;
        time_instructions(probe, notes).await?;
    }
    Ok(has_right_crystal)
}

async fn identify(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<(), Failure> {
    let mut efuses = [0; 3];
    for (address, word) in (EFUSES..).step_by(4).zip(&mut efuses) {
        *word = probe.word(READ_WORD, address).await?;
    }
    // As esptool tells them apart.
    let has_flash_inside = efuses[0] & 1 << 4 != 0 || efuses[2] & 1 << 16 != 0;
    let kind = ["ESP8266", "ESP8285"][usize::from(has_flash_inside)];
    let id = BoardId::from_efuses(efuses[0], efuses[1]);
    notes.report.board = Some(id);
    notes.pass(format!("{kind}, id {id}"));
    Ok(())
}

/// The ROM has measured our baud rate against the bus, which starts at twice the crystal.
async fn check_crystal(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<bool, Failure> {
    notes.begin(Step::Crystal);
    let divisor = probe.word(READ_WORD, UART_DIVISOR).await? & 0xF_FFFF;
    let mhz = f64::from(divisor) * f64::from(BAUD_RATE) / 2e6;
    if mhz < 33.0 {
        notes.pass(format!("26 MHz ({mhz:.1} by the serial line)"));
    } else if is_watchdog(probe.word(READ_WORD, RESET_REASON).await?) {
        notes.unknown("the PLL was set already. Press the board's reset button, and check again");
    } else {
        notes.fail(format!(
            "40 MHz ({mhz:.1} by the serial line), but the firmware needs 26. Use a D1 mini, or \
             another board with a 26 MHz crystal"
        ));
        return Ok(false);
    }
    Ok(true)
}

async fn check_flash(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<(), Failure> {
    const READ_ID: u32 = 0x9F;
    const READ_STATUS: u32 = 0x05;
    const BLOCK_PROTECTION: u32 = 0x1C;
    notes.begin(Step::Flash);
    let [maker, kind, size, _] = probe.word(ASK_FLASH, READ_ID).await?.to_le_bytes();
    let status = probe.word(ASK_FLASH, READ_STATUS).await?;
    let id = format!("id {maker:02x} {kind:02x} {size:02x}");
    let known = FLASH_MAKERS.iter().find(|(code, _)| *code == maker);
    let maker = known.map_or("an unlisted maker", |(_, name)| name);
    // The size is a power of two. Some makers add 0x20 to its exponent.
    match size & !0x20 {
        exponent @ 16..20 => notes.fail(format!(
            "{} KiB by {maker} ({id}), but the settings are saved just below 1 MiB. Use a board \
             with at least that",
            1 << (exponent - 10)
        )),
        exponent @ 20..=26 => {
            let protection = match status & BLOCK_PROTECTION {
                0 => "not write-protected",
                _ => "write-protected until it is next flashed or saved to",
            };
            let mebibytes = 1 << (exponent - 20);
            notes.pass(format!("{mebibytes} MiB by {maker} ({id}), {protection}"));
        }
        _ => notes.unknown(format!(
            "its size could not be read ({id}). If flashing succeeds, the chip is sound"
        )),
    }
    Ok(())
}

async fn check_instruction_ram(
    probe: &mut Probe<'_>,
    notes: &mut Notes<'_>,
) -> Result<(), Failure> {
    const ADVICE: &str = "The firmware needs all 64 KiB: try another board, and please send in \
        this report";
    notes.begin(Step::InstructionRam);
    let (seed, range) = (
        probe.fresh_seed(),
        [FREE_IRAM.start, FREE_IRAM.len() as u32],
    );
    probe.ask(FILL, range, &seed.to_le_bytes()).await?;
    let words = noise(seed).flat_map(u32::to_le_bytes);
    let written: Vec<u8> = words.take(FREE_IRAM.len()).collect();
    if probe.words(SUM_RAM, range).await? != [crc32(&written)] {
        notes.fail(format!("it does not keep what is written. {ADVICE}"));
        return Ok(());
    }
    for bank in IRAM_BANKS {
        if probe.word(RUN_AT, bank - CODE_BYTES / 2).await? != CODE_RESULT {
            notes.fail(format!("code goes wrong across {bank:#x}. {ADVICE}"));
            return Ok(());
        }
    }
    notes.pass("it reaches 64 KiB, and code runs across 0x40108000 and 0x4010c000");
    Ok(())
}

/// That the probe still answers shows the bus at 80 MHz, since the baud rate comes from that.
async fn check_clock(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<(), Failure> {
    notes.begin(Step::Clock);
    probe.word(START, 0).await?;
    let seconds = f64::from(10 * TIMED_BYTES) / f64::from(BAUD_RATE);
    let mhz = f64::from(probe.word(TIME_UART, 0).await?) / seconds / 1e6;
    match mhz {
        150.0..170.0 => notes.pass(format!("{mhz:.0} MHz once the PLL is set")),
        _ => notes.fail(format!(
            "{mhz:.0} MHz in place of 160, so the fire runs at the wrong pace. Please send in \
             this report"
        )),
    }
    Ok(())
}

async fn time_instructions(probe: &mut Probe<'_>, notes: &mut Notes<'_>) -> Result<(), Failure> {
    notes.begin(Step::Timings);
    let mut slower = Vec::new();
    for (name, instruction, address, modelled) in TIMINGS {
        let [cycles] = probe.words(TIME, [instruction, address]).await?;
        let measured = f64::from(cycles) / f64::from(REPEATS);
        slower.extend((measured > f64::from(modelled) + 0.5).then_some(name));
        notes.report.timings.push(Timing {
            name,
            measured,
            modelled,
        });
    }
    notes.pass(match slower.is_empty() {
        true => "none is slower than modelled".to_owned(),
        false => format!(
            "slower than modelled: {}. That is our model's fault; please send in this report",
            slower.join("; ")
        ),
    });
    Ok(())
}

/// Tells whether the firmware's bus can be used.
pub(super) async fn check_interrupt(
    probe: &mut Probe<'_>,
    notes: &mut Notes<'_>,
) -> Result<bool, Failure> {
    const SOURCE_HSPI: u32 = 1 << 7;
    /// The flash controller may add one of its own.
    const MOST: u32 = 3;
    notes.begin(Step::SpiInterrupt);
    let [count, sources] = probe.words(TRY_INTERRUPT, [0, 0]).await?;
    let trouble = match count {
        0 => "no interrupt comes at the end of a transfer".to_owned(),
        _ if sources & SOURCE_HSPI == 0 => {
            format!("it comes without its source bit (0x3ff00020 reads {sources:#x})")
        }
        1..=MOST => {
            notes.pass("it comes at the end of a transfer, with its source bit");
            return Ok(true);
        }
        _ => "it comes, but cannot be cleared".to_owned(),
    };
    notes.fail(format!(
        "{trouble}, so the firmware hangs with a dark panel. No setting cures that: please send \
         in this report, and try another board"
    ));
    Ok(false)
}
