//! Interrupts, the cycle counter and sleep.

// Bits of INTERRUPT and INTENABLE, from `ets_sys.h` in Espressif's SDK.
pub const SPI_INTERRUPT: u32 = 1 << 2;
pub const UART_INTERRUPT: u32 = 1 << 5;
const ALARM_INTERRUPT: u32 = 1 << 6;

// In start.S.
unsafe extern "C" {
    pub safe fn abort() -> !;
    pub safe fn cycle_count() -> u32;
    safe fn set_alarm(cycle: u32);
    safe fn enable_interrupts(bits: u32);
    safe fn mask_interrupts();
    safe fn unmask_interrupts();
    safe fn wait_for_interrupt();
}

pub fn start_interrupts() {
    on_alarm();
    enable_interrupts(SPI_INTERRUPT | UART_INTERRUPT | ALARM_INTERRUPT);
    unmask_interrupts();
}

/// The alarm only wakes the CPU. This puts it off for as long as can be.
pub fn on_alarm() {
    set_alarm(cycle_count().wrapping_sub(1));
}

#[inline(always)]
pub fn without_interrupts(work: impl FnOnce()) {
    mask_interrupts();
    work();
    unmask_interrupts();
}

/// Sleeps until an interrupt handler has made `ready` true.
#[inline(always)]
pub fn wait_for(mut ready: impl FnMut() -> bool) {
    without_interrupts(|| {
        while !ready() {
            wait_for_interrupt();
        }
    });
}

/// Sleeps until the cycle counter reaches `deadline`, or a handler has made `ready` true.
pub fn sleep_until(deadline: u32, ready: fn() -> bool) {
    wait_for(|| {
        // Set anew each time: an earlier alarm's handler may have just put it off.
        set_alarm(deadline);
        ready() || has_passed(deadline)
    });
}

pub fn has_passed(deadline: u32) -> bool {
    cycle_count().wrapping_sub(deadline).cast_signed() >= 0
}
