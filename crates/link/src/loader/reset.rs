//! Resets a D1 mini through DTR and RTS, by the sequences that esptool uses.
//!
//! RTS alone holds RST low, and DTR alone holds GPIO0 low. While the two agree, neither does anything.

use std::time::Duration;

use crate::Error;
use crate::wire::Line;

const HOLD_IN_RESET: Duration = Duration::from_millis(100);
/// How long GPIO0 stays low: enough for most boards, and for those whose RST rises slowly.
const HOLD_GPIO0: [Duration; 2] = [Duration::from_millis(50), Duration::from_millis(550)];

/// DTR and RTS, asserted or not.
type Lines = (bool, bool);
const NEITHER: Lines = (false, false);
const BOTH: Lines = (true, true);
const RST_LOW: Lines = (false, true);
const GPIO0_LOW: Lines = (true, false);

/// Resets the chip into its serial loader. Each `attempt` does so a little differently, since
/// boards and drivers differ.
pub async fn into_loader(line: &mut Line, attempt: usize) -> Result<(), Error> {
    // Where the system moves one line at a time, any step between would only let RST rise sooner.
    let has_choice = line.wire.moves_modem_lines_together();
    let one_line_at_a_time = has_choice && attempt / 2 % 2 == 1;
    if has_choice && !one_line_at_a_time {
        set(line, NEITHER);
        set(line, BOTH);
    }
    set(line, RST_LOW);
    line.pause(HOLD_IN_RESET).await?;
    if one_line_at_a_time {
        set(line, BOTH);
    }
    set(line, GPIO0_LOW);
    line.pause(HOLD_GPIO0[attempt % 2]).await?;
    set(line, NEITHER);
    Ok(())
}

/// Resets the chip into its firmware. Leaving the loader by its own command would instead
/// write-protect the flash, and bring the loader back at the next watchdog reset.
pub async fn into_firmware(line: &mut Line) -> Result<(), Error> {
    set(line, RST_LOW);
    let waited = line.pause(HOLD_IN_RESET).await;
    set(line, NEITHER);
    waited
}

fn set(line: &mut Line, (dtr, rts): Lines) {
    // Without these wires the board may be reset by hand. An unplugging shows at the next read.
    let _ = line.wire.set_modem_lines(dtr, rts);
}
