//! Turns instruction bytes into a form that is quick to run.
//!
//! Field and group names (op0, QRST, RST0, ...) are those of the Xtensa instruction set manual.

/// What an [`Op`] does. Unless a comment says otherwise, `a` is the register written, `b` the
/// register read, and `imm` a constant or the number of a second register read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    Undecoded,
    Nop, Movi, Addi, Add, Addx2, Addx4, Addx8, Sub, Subx2, Subx4, Subx8, And, Or, Xor, Neg, Abs,
    Moveqz, Movnez, Movltz, Movgez, Mull, Mul16u, Mul16s, Nsa, Nsau,
    Slli, Srli, Srai, Sll, Srl, Sra, Src, Ssr, Ssl, Ssa8l, Ssa8b, Ssai,
    /// `imm` holds the mask above five bits of shift.
    Extui,
    L8ui, L16ui, L16si, L32i, L32r,
    // Stores read `a`.
    S8i, S16i, S32i,
    // `imm` is the target. Branches test `b` against register, bit or constant number `a`.
    J, Jx, Call0, Callx0, Ret,
    Beqz, Bnez, Bltz, Bgez, Beqi, Bnei, Blti, Bgei, Bltui, Bgeui,
    Beq, Bne, Blt, Bge, Bltu, Bgeu, Bany, Bnone, Ball, Bnall, Bbc, Bbs, Bbci, Bbsi,
    // The forms that take two bytes. With kinds of their own, where the next instruction lies is
    // known as soon as the computer has guessed the kind, and it need not wait for `length`.
    NopN, MoviN, AddiN, AddN, L32iN, S32iN, BeqzN, BnezN,
    /// Reading CCOUNT, kept apart from `Rsr` because delay loops spin on it.
    Ccount,
    // `imm` is the special register or the interrupt level.
    Rsr, Wsr, Xsr, Rsil, Waiti, Rfe, Rfde, Rfi,
    Syscall, Simcall, Illegal,
    /// Breakpoints and memory-protection instructions.
    Unmodelled,
}

/// One decoded instruction.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub kind: Kind,
    pub length: u8,
    pub a: u8,
    pub b: u8,
    pub imm: u32,
}

impl Op {
    pub const UNDECODED: Self = Self {
        kind: Kind::Undecoded,
        length: 0,
        a: 0,
        b: 0,
        imm: 0,
    };
}

/// The constants that `beqi` and its kin can name.
pub const SIGNED_CONSTANTS: [i32; 16] = [-1, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256];
/// The constants that `bltui` and `bgeui` can name.
pub const UNSIGNED_CONSTANTS: [u32; 16] = [
    32768, 65536, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256,
];

/// Kind, `a`, `b` and `imm`.
type Parts = (Kind, u32, u32, u32);

const ILLEGAL: Parts = (Kind::Illegal, 0, 0, 0);

/// Bytes in the instruction that starts with this one.
pub fn length(first_byte: u8) -> u8 {
    if matches!(first_byte & 15, 8..=13) {
        2
    } else {
        3
    }
}

/// Decodes the instruction at `pc`, whose first byte is the low byte of `word`.
pub fn decode(word: u32, pc: u32) -> Op {
    let fields = Fields {
        word,
        pc,
        t: word >> 4 & 15,
        s: word >> 8 & 15,
        r: word >> 12 & 15,
    };
    let Fields { t, s, r, .. } = fields;
    let (kind, a, b, imm) = match word & 15 {
        0 => fields.qrst(),
        // The offset is always negative.
        1 => (
            Kind::L32r,
            t,
            0,
            (pc.wrapping_add(3) & !3).wrapping_add((word >> 8 | 0xFFFF_0000) << 2),
        ),
        2 => fields.lsai(),
        5 if t & 3 == 0 => (
            Kind::Call0,
            0,
            0,
            (pc & !3)
                .wrapping_add(4)
                .wrapping_add(signed(word >> 6, 18) << 2),
        ),
        6 => fields.si(),
        7 => fields.branch(),
        8 => (Kind::L32iN, t, s, r * 4),
        9 => (Kind::S32iN, t, s, r * 4),
        10 => (Kind::AddN, r, s, t),
        11 => (Kind::AddiN, r, s, if t == 0 { u32::MAX } else { t }),
        12 => fields.st2(),
        13 => fields.st3(),
        _ => ILLEGAL,
    };
    Op {
        kind,
        length: length(word as u8),
        a: a as u8,
        b: b as u8,
        imm,
    }
}

/// Sign-extends the low `bits` of a value.
fn signed(value: u32, bits: u32) -> u32 {
    (((value << (32 - bits)) as i32) >> (32 - bits)) as u32
}

#[derive(Clone, Copy)]
struct Fields {
    word: u32,
    pc: u32,
    t: u32,
    s: u32,
    r: u32,
}

impl Fields {
    fn imm8(self) -> u32 {
        self.word >> 16 & 0xFF
    }

    fn target(self, offset: u32) -> u32 {
        self.pc.wrapping_add(4).wrapping_add(offset)
    }

    fn qrst(self) -> Parts {
        use Kind::*;
        let Self { t, s, r, .. } = self;
        let (op1, op2) = (self.imm8() & 15, self.imm8() >> 4);
        let three = |kind: Kind| (kind, r, s, t);
        let special = r << 4 | s;
        match (op1, op2) {
            (0, 0) => self.st0(),
            (0, 1) => three(And),
            (0, 2) => three(Or),
            (0, 3) => three(Xor),
            (0, 4) => self.st1(),
            (0, 5) => (Unmodelled, 0, 0, 0),
            (0, 6) if s == 0 => (Neg, r, t, 0),
            (0, 6) if s == 1 => (Abs, r, t, 0),
            (0, 8..) => {
                three([Add, Addx2, Addx4, Addx8, Sub, Subx2, Subx4, Subx8][op2 as usize - 8])
            }
            (1, 0 | 1) => (Slli, r, s, 32 - (op2 << 4 | t)),
            (1, 2 | 3) => (Srai, r, t, (op2 & 1) << 4 | s),
            (1, 4) => (Srli, r, t, s),
            (1, 6) => (Xsr, t, 0, special),
            (1, 8) => three(Src),
            (1, 9) if s == 0 => (Srl, r, t, 0),
            (1, 10) if t == 0 => (Sll, r, s, 0),
            (1, 11) if s == 0 => (Sra, r, t, 0),
            (1, 12) => three(Mul16u),
            (1, 13) => three(Mul16s),
            (2, 8) => three(Mull),
            (3, 0) if special == super::special::CCOUNT => (Ccount, t, 0, 0),
            (3, 0) => (Rsr, t, 0, special),
            (3, 1) => (Wsr, t, 0, special),
            (3, 8..=11) => three([Moveqz, Movnez, Movltz, Movgez][op2 as usize - 8]),
            (4 | 5, _) => (Extui, r, t, ((2 << op2) - 1) << 5 | (op1 & 1) << 4 | s),
            _ => ILLEGAL,
        }
    }

    fn st0(self) -> Parts {
        use Kind::*;
        let Self { t, s, r, .. } = self;
        let kind = match (r, s, t) {
            (0, _, 8) => Ret,
            (0, _, 10) => Jx,
            (0, _, 12) => Callx0,
            // isync, rsync, esync, dsync, excw, memw, extw and nop.
            (2, 0, 0..=3 | 8 | 12 | 13 | 15) => Nop,
            (3, 0, 0) => Rfe,
            (3, 2, 0) => Rfde,
            (3, 2 | 3, 1) => Rfi,
            (4, _, _) => Unmodelled,
            (5, 0, 0) => Syscall,
            (5, 1, 0) => Simcall,
            (6, _, _) => Rsil,
            (7, _, 0) => Waiti,
            _ => Illegal,
        };
        (kind, t, s, s)
    }

    fn st1(self) -> Parts {
        use Kind::*;
        let Self { t, s, r, .. } = self;
        match (r, t) {
            (0..=3, 0) => ([Ssr, Ssl, Ssa8l, Ssa8b][r as usize], 0, s, 0),
            (4, 0 | 1) => (Ssai, 0, 0, t << 4 | s),
            (14, _) => (Nsa, t, s, 0),
            (15, _) => (Nsau, t, s, 0),
            _ => ILLEGAL,
        }
    }

    fn lsai(self) -> Parts {
        use Kind::*;
        let Self { t, s, r, .. } = self;
        let imm = self.imm8();
        match r {
            0 => (L8ui, t, s, imm),
            1 => (L16ui, t, s, imm * 2),
            2 => (L32i, t, s, imm * 4),
            4 => (S8i, t, s, imm),
            5 => (S16i, t, s, imm * 2),
            6 => (S32i, t, s, imm * 4),
            9 => (L16si, t, s, imm * 2),
            10 => (Movi, t, 0, signed(s << 8 | imm, 12)),
            12 => (Addi, t, s, signed(imm, 8)),
            13 => (Addi, t, s, signed(imm, 8) << 8),
            _ => ILLEGAL,
        }
    }

    fn si(self) -> Parts {
        use Kind::*;
        let Self { word, t, s, r, .. } = self;
        let (n, m) = (t & 3, t as usize >> 2);
        let near = self.target(signed(self.imm8(), 8));
        match (n, m) {
            (0, _) => (J, 0, 0, self.target(signed(word >> 6, 18))),
            (1, _) => (
                [Beqz, Bnez, Bltz, Bgez][m],
                0,
                s,
                self.target(signed(word >> 12, 12)),
            ),
            (2, _) => ([Beqi, Bnei, Blti, Bgei][m], r, s, near),
            (3, 2) => (Bltui, r, s, near),
            (3, 3) => (Bgeui, r, s, near),
            _ => ILLEGAL,
        }
    }

    fn branch(self) -> Parts {
        use Kind::*;
        const KINDS: [Kind; 16] = [
            Bnone, Beq, Blt, Bltu, Ball, Bbc, Bbci, Bbci, Bany, Bne, Bge, Bgeu, Bnall, Bbs, Bbsi,
            Bbsi,
        ];
        let Self { t, s, r, .. } = self;
        let kind = KINDS[r as usize];
        let against = if matches!(kind, Bbci | Bbsi) {
            (r & 1) << 4 | t
        } else {
            t
        };
        (kind, against, s, self.target(signed(self.imm8(), 8)))
    }

    fn st2(self) -> Parts {
        let Self { t, s, r, .. } = self;
        if t < 8 {
            // movi.n reaches from -32 to 95.
            let value = t << 4 | r;
            return (
                Kind::MoviN,
                s,
                0,
                if value < 96 { value } else { signed(value, 7) },
            );
        }
        (
            if t < 12 { Kind::BeqzN } else { Kind::BnezN },
            0,
            s,
            self.target((t & 3) << 4 | r),
        )
    }

    fn st3(self) -> Parts {
        let Self { t, s, r, .. } = self;
        match (r, t) {
            (0, _) => (Kind::AddiN, t, s, 0),
            (15, 0) => (Kind::Ret, 0, 0, 0),
            (15, 2) => (Kind::Unmodelled, 0, 0, 0),
            (15, 3) if s == 0 => (Kind::NopN, 0, 0, 0),
            _ => ILLEGAL,
        }
    }
}
