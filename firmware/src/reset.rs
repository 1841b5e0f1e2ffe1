//! The watchdog, restarting after a crash, and telling why the board started.

use brazier_protocol::ResetCause;

use crate::overlay;
use crate::register::Register;

// From `eagle_soc.h` and `panic.c` in Espressif's RTOS SDK.
const WATCHDOG_CONTROL: Register = Register::at(0x6000_0900);
const WATCHDOG_FIRST_STAGE: Register = Register::at(0x6000_0904);
const WATCHDOG_SECOND_STAGE: Register = Register::at(0x6000_0908);
const WATCHDOG_FEED: Register = Register::at(0x6000_0914);
const ENABLE: u32 = 1;
const LONGEST_RESET_PULSE: u32 = 7 << 3;
const FOOD: u32 = 0x73;

/// A stage lasts 0.82 ms times two to this power: both take 3.4 s, well over three slow erases.
const STAGE_EXPONENT: u32 = 11;

/// The low four bits are the ROM's reset reason.
const RTC_STATE: Register = Register::at(0x6000_0714);

/// Two words of the real-time clock's memory, which a reset leaves alone.
const CRASH_MARK: Register = Register::at(0x6000_1200);
const CRASH_ADDRESS: Register = CRASH_MARK.offset(1);
/// With the cause in the low byte. That memory holds anything at power-on.
const CRASHED: u32 = 0xDEAD_F100;
/// As in start.S.
const CAUSE_PANIC: u8 = 255;
/// No exception has this number either.
pub const CAUSE_DAMAGED_OVERLAY: u32 = 254;

pub fn start_watchdog() {
    arm_watchdog(STAGE_EXPONENT);
}

pub fn feed_watchdog() {
    WATCHDOG_FEED.write(FOOD);
}

fn arm_watchdog(exponent: u32) {
    WATCHDOG_CONTROL.modify(ENABLE, 0);
    WATCHDOG_FIRST_STAGE.write(exponent);
    WATCHDOG_SECOND_STAGE.write(exponent);
    WATCHDOG_CONTROL.write(LONGEST_RESET_PULSE);
    WATCHDOG_CONTROL.write(LONGEST_RESET_PULSE | ENABLE);
    feed_watchdog();
}

/// Why the board started. A crash is reported once.
pub fn take_cause() -> ResetCause {
    let mark = CRASH_MARK.read();
    CRASH_MARK.write(0);
    let crash = (mark & !0xFF == CRASHED).then_some(mark as u8);
    match (crash, RTC_STATE.read() as u8 & 0xF) {
        (Some(CAUSE_PANIC), _) => ResetCause::Panic,
        (Some(cause), _) => ResetCause::Exception {
            cause,
            address: CRASH_ADDRESS.read(),
        },
        (None, 1) => ResetCause::PowerOn,
        (None, 2) => ResetCause::ResetPin,
        (None, 4) => ResetCause::Watchdog,
        (None, other) => ResetCause::Other(other),
    }
}

/// Called by start.S. Restarts by the watchdog, since after a software reset the ROM skips part
/// of its set-up.
#[unsafe(no_mangle)]
#[inline(never)]
pub extern "C" fn crashed(cause: u32, address: u32) -> ! {
    CRASH_ADDRESS.write(overlay::home_of(address));
    CRASH_MARK.write(CRASHED | cause);
    arm_watchdog(1);
    loop {
        core::hint::spin_loop();
    }
}
