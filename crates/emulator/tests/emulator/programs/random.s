/* The frame around a random instruction sequence, which the test appends as `sequence`.
   a1 points at `state`: sixteen registers, SAR, the last exception, and then scratch memory. */

    .section .vectors, "ax"
vectors:
    .org    0x50
    j       skip_instruction

    .text
    .align  4
    .global start
start:
    movi    a2, 0
    wsr     a2, ccount
    movi    a1, state
    movi    a2, vectors
    wsr     a2, vecbase
    movi    a2, 0x20
    wsr     a2, ps
    ssai    0
    rsync
    .irp    n, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    l32i    a\n, a1, 128 + 4 * \n
    .endr
    j       sequence

/* Notes cause and place, and goes on after the three-byte instruction. */
skip_instruction:
    wsr     a2, excsave1
    rsr     a2, exccause
    s32i    a2, a1, 68
    rsr     a2, excvaddr
    s32i    a2, a1, 72
    rsr     a2, ps
    s32i    a2, a1, 76
    rsr     a2, epc1
    s32i    a2, a1, 80
    addi    a2, a2, 3
    wsr     a2, epc1
    rsr     a2, excsave1
    rfe

/* Writes out the registers and the first of the scratch memory. */
    .align  4
dump:
    .irp    n, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    s32i    a\n, a1, 4 * \n
    .endr
    rsr     a2, sar
    s32i    a2, a1, 64
    movi    a5, 128
    movi    a2, 4
    movi    a3, 1
    mov     a4, a1
    simcall
    .irp    n, 2, 3, 4, 5
    l32i    a\n, a1, 4 * \n
    .endr
    ret

/* Writes out CCOUNT and exits. */
finish:
    rsr     a2, ccount
    s32i    a2, a1, 0
    movi    a5, 4
    movi    a2, 4
    movi    a3, 1
    mov     a4, a1
    simcall
    movi    a2, 1
    movi    a3, 0
    simcall

    .align  4
leaf:
    ret
    .align  4
narrow_leaf:
    ret.n
