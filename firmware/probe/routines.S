/* What the probe runs instruction by instruction. Its start-up is the firmware's start.S. */

.macro function name
    .align  4
    .global \name
    .type   \name, @function
\name:
.endm

/* Gives the cycles that 64 of `first` and `second` take. Both may use the address in a2. */
.macro timed name, first, second
function \name
    movi    a4, 0
    rsr     a3, ccount
    .rept   64
    \first
    \second
    .endr
    rsr     a2, ccount
    sub     a2, a2, a3
    ret
.endm

    .text
timed time_nothing
timed time_add, "add a4, a4, a2"
timed time_multiply, "mull a4, a2, a2", "add a5, a4, a4"
timed time_load, "l32i a4, a2, 0", "add a5, a4, a4"
timed time_store, "s32i a4, a2, 0"
/* To the very next instruction. Being three bytes long, these meet every alignment. */
timed time_branch, "_beqz a4, .+3"

/* Gives 16. It runs wherever its 64 bytes are copied to. */
function count_to_16
    _movi   a2, 0
    .rept   16
    _addi   a2, a2, 1
    .endr
    ret
    .org    count_to_16 + 64

/* Calls code that has just been written. */
function call_new_code
    isync
    jx      a2

/* In the mask ROM: the two steps of spi_flash_attach that leave the flash's status register alone. */
    .global select_flash_pins, wake_flash
    .set    select_flash_pins, 0x40003F58
    .set    wake_flash, 0x40004568
