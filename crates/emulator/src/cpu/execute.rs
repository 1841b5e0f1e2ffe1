//! The interpreter's inner loop: everything that touches only registers and RAM.

use super::decode::{SIGNED_CONSTANTS, UNSIGNED_CONSTANTS};
use super::{Cpu, Kind, Op};
use crate::cost;
use crate::memory::Memory;

/// In cycles, so that those that are left fit a signed number.
const LONGEST_RUN: u64 = 1 << 62;

/// Watches instructions go by. The unit type watches nothing, at no cost.
pub trait Probe {
    /// `op` at `pc` took `cycles` and went on to `next`.
    fn ran(&mut self, _op: Op, _pc: u32, _next: u32, _cycles: u64) {}
}

impl Probe for () {}

impl Cpu {
    /// Runs until cycle `limit`, or to an instruction that needs more than registers and RAM,
    /// which it returns without running it. Outside IRAM that is [`Op::UNDECODED`].
    #[inline(never)]
    pub fn run(&mut self, memory: &mut Memory, limit: u64, probe: &mut impl Probe) -> Option<Op> {
        // Locals, so that they stay in the host's registers.
        let (mut pc, mut instructions) = (self.pc, self.instructions);
        let limit = limit.min(self.cycles + LONGEST_RUN);
        let mut cycles_left = limit.wrapping_sub(self.cycles) as i64;
        let cycles = |cycles_left: i64| limit.wrapping_sub(cycles_left as u64);
        while cycles_left > 0
            && let Some(&op) = memory.op_at(pc)
            && let Some((next, cost)) = self.execute(op, pc, cycles(cycles_left), memory)
        {
            probe.ran(op, pc, next, cost);
            pc = next;
            cycles_left = cycles_left.wrapping_sub(cost as i64);
            instructions = instructions.wrapping_add(1);
        }
        (self.pc, self.cycles, self.instructions) = (pc, cycles(cycles_left), instructions);
        (cycles_left > 0).then(|| *memory.op_at(pc).unwrap_or(&Op::UNDECODED))
    }

    /// Runs one instruction, giving the next address and the cycles taken.
    #[inline(always)]
    pub fn execute(
        &mut self,
        op: Op,
        pc: u32,
        cycles: u64,
        memory: &mut Memory,
    ) -> Option<(u32, u64)> {
        use Kind::*;
        let (mut next, narrow_next) = (pc.wrapping_add(3), pc.wrapping_add(2));
        let imm = op.imm;
        let b = self.registers[usize::from(op.b & 15)];
        // Macros and not values, so that each instruction reads only what it needs.
        macro_rules! a {
            () => {
                self.registers[usize::from(op.a & 15)]
            };
        }
        macro_rules! c {
            () => {
                self.registers[(imm & 15) as usize]
            };
        }
        let plain = Some((next, cost::PLAIN));
        let narrow = Some((narrow_next, cost::PLAIN));
        let branch = |taken: bool| {
            if taken {
                Some((imm, cost::JUMP))
            } else {
                // It is not rare. This keeps the compiler from choosing without a jump, with
                // which the computer could not guess the way and run ahead.
                std::hint::cold_path();
                plain
            }
        };
        let signed_constant = || SIGNED_CONSTANTS[usize::from(op.a & 15)];
        let unsigned_constant = || UNSIGNED_CONSTANTS[usize::from(op.a & 15)];
        let address = b.wrapping_add(imm);
        let mut cost = cost::PLAIN;

        let value = match op.kind {
            Movi => imm,
            Addi => address,
            Add => b.wrapping_add(c!()),
            Addx2 => (b << 1).wrapping_add(c!()),
            Addx4 => (b << 2).wrapping_add(c!()),
            Addx8 => (b << 3).wrapping_add(c!()),
            Sub => b.wrapping_sub(c!()),
            Subx2 => (b << 1).wrapping_sub(c!()),
            Subx4 => (b << 2).wrapping_sub(c!()),
            Subx8 => (b << 3).wrapping_sub(c!()),
            And => b & c!(),
            Or => b | c!(),
            Xor => b ^ c!(),
            Neg => b.wrapping_neg(),
            Abs => (b as i32).unsigned_abs(),
            Moveqz => pick(c!() == 0, b, a!()),
            Movnez => pick(c!() != 0, b, a!()),
            Movltz => pick((c!() as i32) < 0, b, a!()),
            Movgez => pick(c!() as i32 >= 0, b, a!()),
            Nsa => (b ^ (b as i32 >> 31) as u32).leading_zeros() - 1,
            Nsau => b.leading_zeros(),
            Ccount => self.ccount_at(cycles),

            Mull => {
                cost = cost::MULTIPLY;
                b.wrapping_mul(c!())
            }
            Mul16u => {
                cost = cost::MULTIPLY;
                (b & 0xFFFF) * (c!() & 0xFFFF)
            }
            Mul16s => {
                cost = cost::MULTIPLY;
                (i32::from(b as i16) * i32::from(c!() as i16)) as u32
            }

            Slli => u64::from(b).wrapping_shl(imm) as u32,
            Srli => b.wrapping_shr(imm),
            Srai => (b as i32).wrapping_shr(imm) as u32,
            Extui => b.wrapping_shr(imm) & imm >> 5,
            // Every shift by SAR is a right shift of 64 bits.
            Sll => (u64::from(b) << 32).wrapping_shr(self.sar) as u32,
            Srl => u64::from(b).wrapping_shr(self.sar) as u32,
            Sra => i64::from(b as i32).wrapping_shr(self.sar) as u32,
            Src => (u64::from(b) << 32 | u64::from(c!())).wrapping_shr(self.sar) as u32,
            Ssr => return self.set_sar(b & 31, next),
            Ssl => return self.set_sar(32 - (b & 31), next),
            Ssa8l => return self.set_sar((b & 3) * 8, next),
            Ssa8b => return self.set_sar(32 - (b & 3) * 8, next),
            Ssai => return self.set_sar(imm, next),

            L8ui => {
                cost = cost::LOAD;
                u8::from_le_bytes(*memory.dram_cell(address)?).into()
            }
            L16ui => {
                cost = cost::LOAD;
                u16::from_le_bytes(*memory.dram_cell(address)?).into()
            }
            L16si => {
                cost = cost::LOAD;
                i16::from_le_bytes(*memory.dram_cell(address)?) as u32
            }
            L32i => {
                cost = cost::LOAD;
                u32::from_le_bytes(*memory.dram_cell(address)?)
            }
            L32r => {
                cost = cost::IRAM_DATA;
                memory.iram_word(imm)?
            }
            S8i => {
                *memory.dram_cell(address)? = [a!() as u8];
                return plain;
            }
            S16i => {
                *memory.dram_cell(address)? = (a!() as u16).to_le_bytes();
                return plain;
            }
            S32i => {
                *memory.dram_cell(address)? = a!().to_le_bytes();
                return plain;
            }

            NopN => return narrow,
            MoviN => {
                next = narrow_next;
                imm
            }
            AddiN => {
                next = narrow_next;
                address
            }
            AddN => {
                next = narrow_next;
                b.wrapping_add(c!())
            }
            L32iN => {
                (next, cost) = (narrow_next, cost::LOAD);
                u32::from_le_bytes(*memory.dram_cell(address)?)
            }
            S32iN => {
                *memory.dram_cell(address)? = a!().to_le_bytes();
                return narrow;
            }
            BeqzN if b == 0 => return branch(true),
            BnezN if b != 0 => return branch(true),
            BeqzN | BnezN => return narrow,

            Nop => return plain,
            J => return branch(true),
            Jx => return Some((b, cost::JUMP)),
            Ret => return Some((self.registers[0], cost::JUMP)),
            Call0 | Callx0 => {
                self.registers[0] = next;
                return Some((if op.kind == Call0 { imm } else { b }, cost::JUMP));
            }
            Beqz => return branch(b == 0),
            Bnez => return branch(b != 0),
            Bltz => return branch((b as i32) < 0),
            Bgez => return branch(b as i32 >= 0),
            Beqi => return branch(b as i32 == signed_constant()),
            Bnei => return branch(b as i32 != signed_constant()),
            Blti => return branch((b as i32) < signed_constant()),
            Bgei => return branch(b as i32 >= signed_constant()),
            Bltui => return branch(b < unsigned_constant()),
            Bgeui => return branch(b >= unsigned_constant()),
            Beq => return branch(b == a!()),
            Bne => return branch(b != a!()),
            Blt => return branch((b as i32) < a!() as i32),
            Bge => return branch(b as i32 >= a!() as i32),
            Bltu => return branch(b < a!()),
            Bgeu => return branch(b >= a!()),
            Bany => return branch(b & a!() != 0),
            Bnone => return branch(b & a!() == 0),
            Ball => return branch(!b & a!() == 0),
            Bnall => return branch(!b & a!() != 0),
            Bbc => return branch(b.wrapping_shr(a!()) & 1 == 0),
            Bbs => return branch(b.wrapping_shr(a!()) & 1 != 0),
            Bbci => return branch(b.wrapping_shr(op.a.into()) & 1 == 0),
            Bbsi => return branch(b.wrapping_shr(op.a.into()) & 1 != 0),

            Undecoded | Rsr | Wsr | Xsr | Rsil | Waiti | Rfe | Rfde | Rfi | Syscall | Simcall
            | Illegal | Unmodelled => return None,
        };
        a!() = value;
        if op.a == 1 {
            std::hint::cold_path();
            self.stack.moved(value, op.kind == L32r);
        }
        Some((next, cost))
    }

    #[inline(always)]
    fn set_sar(&mut self, amount: u32, next: u32) -> Option<(u32, u64)> {
        self.sar = amount;
        Some((next, cost::PLAIN))
    }
}

#[inline(always)]
fn pick(condition: bool, new: u32, old: u32) -> u32 {
    if condition { new } else { old }
}
