//! Whatever goes wrong, the board restarts, burns again and says what happened.

use anyhow::Result;
use brazier_emulator::Options;
use brazier_protocol::ResetCause;

use super::{MILLISECOND, glass_shows_the_frame};
use crate::support::{image, rig};

/// The instruction that raises exception 0.
pub const ILLEGAL: [u8; 3] = [0; 3];

pub fn address_of(symbol: &str) -> u32 {
    image().address_of(symbol).unwrap()
}

/// The J instruction, which counts from four bytes past itself.
pub fn jump(from: u32, to: u32) -> [u8; 3] {
    let [bytes @ .., _] = (to.wrapping_sub(from + 4) << 6 | 6).to_le_bytes();
    bytes
}

/// Plants an instruction in the running firmware, and returns the cause of the restart.
pub fn cause_after_planting(
    address: u32,
    instruction: [u8; 3],
    patience_ms: u32,
) -> Result<ResetCause> {
    let mut rig = rig(Options::default());
    assert_eq!(rig.connect()?.status()?.reset_cause, ResetCause::PowerOn);
    let mut board = rig.board();
    board
        .poke(address, 3)
        .unwrap()
        .copy_from_slice(&instruction);
    drop(board);
    rig.run_for(patience_ms * MILLISECOND)?;
    assert_eq!(rig.board().restarts(), 1);

    // Such a restart does not reach the panel, which is left in the middle of a frame.
    let mut client = rig.connect()?;
    assert!(glass_shows_the_frame(&rig, &mut client)?);
    let cause = client.status()?.reset_cause;

    rig.board().reset();
    assert_eq!(rig.connect()?.status()?.reset_cause, ResetCause::ResetPin);
    Ok(cause)
}

#[test]
fn a_panic() -> Result<()> {
    let address = address_of("cycle_count");
    let call = jump(address, address_of("abort"));
    assert_eq!(cause_after_planting(address, call, 50)?, ResetCause::Panic);
    Ok(())
}

#[test]
fn an_exception_in_the_program_or_in_a_handler() -> Result<()> {
    for address in ["cycle_count", "on_interrupt"].map(address_of) {
        let expected = ResetCause::Exception { cause: 0, address };
        assert_eq!(cause_after_planting(address, ILLEGAL, 50)?, expected);
    }
    Ok(())
}

#[test]
fn a_hang() -> Result<()> {
    let address = address_of("wait_for_interrupt");
    let cause = cause_after_planting(address, jump(address, address), 3500)?;
    assert_eq!(cause, ResetCause::Watchdog);
    Ok(())
}
