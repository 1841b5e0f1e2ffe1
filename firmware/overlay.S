/* The way into an overlay and back. src/overlay.rs loads them, and docs/internals/firmware.md explains. */

#define PS_IN_HANDLER 4

/* A call that is under way. The first record is none: it holds the offset of the latest. */
#define RETURN_ADDRESS 0
#define OVERLAY 4
#define SHIFT 8
#define CALL_SIZE 12
#define CALLS_LIMIT 128

/* These cannot be on the stack, where a function looks for its seventh argument. */
    .bss
    .align  4
calls:
    .space  CALLS_LIMIT + CALL_SIZE

/* The linker makes it as large as the overlays need. */
    .section .room, "ax", @nobits
    .align  4
    .global overlay_room_start
overlay_room_start:
    .space  4

/* Calls `function` with a9 and a11 for its arguments, and keeps a0 and a2 to a10. */
.macro call_loader function
    addi    a1, a1, -48
    .irp n, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10
    s32i    a\n, a1, 4 * \n
    .endr
    mov     a2, a9
    mov     a3, a11
    call0   \function
    isync
    .irp n, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10
    l32i    a\n, a1, 4 * \n
    .endr
    addi    a1, a1, 48
.endm

/* A function's stub jumps to one of these two, with its home address in a8 and its overlay's number
   in a9. The first is for a function that can lead to no other overlay: if it is there already,
   nothing will be loaded, and so nothing needs a record. */
    .text
    .align  4
    .global enter_leaf
    .type   enter_leaf, @function
enter_leaf:
    movi    a10, overlays
    add     a11, a9, a9
    addx8   a10, a11, a10
    l32i    a10, a10, 0
    beqz    a10, enter_overlay
    add     a8, a8, a10
    jx      a8

    .align  4
    .global enter_overlay
    .type   enter_overlay, @function
enter_overlay:
    /* The build refuses such a call, unless a function pointer hides it. */
    rsr     a10, ps
    bbsi    a10, PS_IN_HANDLER, refuse
    movi    a10, calls
    l32i    a11, a10, 0
    addi    a11, a11, CALL_SIZE
    bgeui   a11, CALLS_LIMIT, refuse
    s32i    a11, a10, 0
    add     a10, a10, a11
    movi    a11, overlays
    slli    a9, a9, 4
    add     a9, a9, a11
    l32i    a11, a9, 0
    beqz    a11, absent
present:
    s32i    a0, a10, RETURN_ADDRESS
    s32i    a9, a10, OVERLAY
    s32i    a11, a10, SHIFT
    add     a8, a8, a11
    callx0  a8

    movi    a8, calls
    l32i    a11, a8, 0
    add     a10, a8, a11
    l32i    a0, a10, RETURN_ADDRESS
    addi    a11, a11, -CALL_SIZE
    s32i    a11, a8, 0
    bnez    a11, nested
    ret

/* The stack has addresses in the overlay that called, so that must be back where it was. */
nested:
    addi    a10, a10, -CALL_SIZE
    l32i    a9, a10, OVERLAY
    l32i    a11, a10, SHIFT
    l32i    a8, a9, 0
    beq     a8, a11, 1f
    call_loader restore_overlay
1:  ret

absent:
    addi    a11, a10, -CALL_SIZE
    l32i    a11, a11, OVERLAY
    call_loader load_overlay
    l32i    a11, a9, 0
    j       present

refuse:
    j       abort
