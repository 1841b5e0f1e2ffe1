/* Start-up, vectors and special registers: what Rust cannot express on this CPU. */

#define CAUSE_INTERRUPT 4
/* Tells `crashed` of a panic. No exception has this number. */
#define CAUSE_PANIC 255
/* User vector mode, interrupts masked. */
#define PS_MASKED 0x21
/* Amid the ROM's data, just below the one part that the routines in rom.ld read. */
#define STACK_TOP 0x3FFFC700

/* First in IRAM, which meets any alignment that VECBASE could need. */
    .section .vectors, "ax"
vectors:
    /* Debug, NMI and kernel: none is ever expected. */
    .irp offset, 0x10, 0x20, 0x30
    .org \offset
    j       exception
    .endr
    .org 0x50
    j       user_exception
    /* A double exception, that is, a fault in an interrupt handler. */
    .org 0x70
    rsr     a3, depc
    j       exception_at_a3

    .text
    .align  4
    .global start
start:
    movi    a2, 0
    wsr     a2, intenable
    movi    a3, vectors
    wsr     a3, vecbase
    movi    a3, PS_MASKED
    wsr     a3, ps
    rsync
    movi    a1, STACK_TOP
    /* The ROM leaves variables as it finds them. */
    .irp area, bss, spare
    movi    a3, \area\()_start
    movi    a4, \area\()_end
1:  s32i    a2, a3, 0
    addi    a3, a3, 4
    bltu    a3, a4, 1b
    .endr
    call0   run

/* Handlers run with PS.EXCM set, so they never nest. The callee keeps a12 to a15. */
    .align  4
user_exception:
    addi    a1, a1, -48
    s32i    a0, a1, 0
    .irp n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
    s32i    a\n, a1, 4 * \n
    .endr
    rsr     a2, sar
    s32i    a2, a1, 4
    rsr     a2, exccause
    bnei    a2, CAUSE_INTERRUPT, exception
    rsr     a2, interrupt
    call0   on_interrupt
    l32i    a2, a1, 4
    wsr     a2, sar
    l32i    a0, a1, 0
    .irp n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
    l32i    a\n, a1, 4 * \n
    .endr
    addi    a1, a1, 48
    rfe

exception:
    rsr     a3, epc1
exception_at_a3:
    rsr     a2, exccause
crash:
    rsil    a4, 15
    /* The stack pointer may be what went wrong. */
    movi    a1, STACK_TOP
    call0   crashed

.macro function name
    .align  4
    .global \name
    .type   \name, @function
\name:
.endm

/* Where every panic leads. */
function abort
    movi    a2, CAUSE_PANIC
    mov     a3, a0
    j       crash

function cycle_count
    rsr     a2, ccount
    ret

/* Also withdraws the timer's interrupt. */
function set_alarm
    wsr     a2, ccompare0
    rsync
    ret

function enable_interrupts
    wsr     a2, intenable
    rsync
    ret

function mask_interrupts
    rsil    a2, 1
    ret

function unmask_interrupts
    rsil    a2, 0
    ret

/* Unmasks and sleeps in one step, so that no interrupt can slip in between. Returns masked. */
function wait_for_interrupt
    waiti   0
    rsil    a2, 1
    ret
