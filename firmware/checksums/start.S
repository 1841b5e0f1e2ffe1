/* Start-up under QEMU, which serves SIMCALL: 1 in a2 exits, 4 writes. */

/* Whoever loads the program leaves the scene and the number of frames here. */
#define JOB 0x3FFFC000

    .section .vectors, "ax"
vectors:
    .irp offset, 0x10, 0x20, 0x30, 0x50, 0x70
    .org \offset
    movi    a3, 2
    j       exit
    .endr

    .text
    .align  4
    .global start
start:
    movi    a1, stack_top
    movi    a2, vectors
    wsr     a2, vecbase
    movi    a2, 0x20
    wsr     a2, ps
    rsync
    movi    a2, bss_start
    movi    a3, bss_end
    movi    a4, 0
1:  s32i    a4, a2, 0
    addi    a2, a2, 4
    bltu    a2, a3, 1b
    movi    a4, JOB
    l32i    a2, a4, 0
    l32i    a3, a4, 4
    call0   play
    movi    a3, 0
exit:
    movi    a2, 1
    simcall

    .align  4
    .global abort
abort:
    movi    a3, 3
    j       exit

    .align  4
    .global write_out
write_out:
    mov     a4, a2
    mov     a5, a3
    movi    a2, 4
    movi    a3, 1
    simcall
    ret

    .align  4
    .global cycle_count
cycle_count:
    rsr     a2, ccount
    ret
