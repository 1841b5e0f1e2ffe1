//! The ROM's exception vectors, which serve programs that leave VECBASE alone.

use super::HANDLER_RETURNED;
use crate::chip::Chip;
use crate::cpu::special::{EPC1, EXCCAUSE, EXCVADDR, PS};
use crate::cpu::{Cause, EXCEPTION_MODE, USER_MODE, interrupt};
use crate::{Reason, cost};

/// Stack that the vector takes from the interrupted code.
const FRAME_BYTES: u32 = 256;

#[derive(Default)]
pub struct Dispatcher {
    /// Handler and argument for each interrupt, from `ets_isr_attach`.
    handlers: [Option<(u32, u32)>; 32],
    interrupted: Vec<Context>,
}

struct Context {
    registers: [u32; 16],
    sar: u32,
    ps: u32,
    pc: u32,
}

impl Dispatcher {
    pub fn attach(&mut self, number: u32, handler: u32, argument: u32) {
        self.handlers[number as usize % 32] = Some((handler, argument));
    }
}

impl Chip {
    pub(super) fn unhandled_exception(&self) -> Reason {
        Reason::Exception {
            cause: self.cpu[EXCCAUSE],
            address: self.cpu[EXCVADDR],
        }
    }

    /// The user vector: calls the handler attached to the highest pending interrupt.
    pub(super) fn dispatch(&mut self) -> Result<(), Reason> {
        let number = self
            .cpu
            .requests()
            .checked_ilog2()
            .filter(|_| self.cpu[EXCCAUSE] == Cause::Interrupt as u32);
        let attached = number
            .and_then(|number| Some((number, self.rom.dispatcher.handlers[number as usize]?)));
        let (number, (handler, argument)) = attached.ok_or_else(|| self.unhandled_exception())?;

        let cpu = &mut self.cpu;
        let context = Context {
            registers: cpu.registers,
            sar: cpu.sar,
            ps: cpu[PS],
            pc: cpu[EPC1],
        };
        self.rom.dispatcher.interrupted.push(context);
        let stack = cpu.registers[1].wrapping_sub(FRAME_BYTES);
        cpu.stack.moved(stack, false);
        cpu.registers[..3].copy_from_slice(&[HANDLER_RETURNED, stack, argument]);
        cpu.latched &= !(1 << number) | interrupt::TIMER;
        cpu[PS] = USER_MODE | 1;
        cpu.pc = handler;
        cpu.cycles += cost::ROM_DISPATCH;
        Ok(())
    }

    pub(super) fn resume_interrupted(&mut self) -> Result<(), Reason> {
        let context = self
            .rom
            .dispatcher
            .interrupted
            .pop()
            .ok_or(Reason::UnmodelledRomCall(HANDLER_RETURNED))?;
        let cpu = &mut self.cpu;
        (cpu.registers, cpu.sar, cpu.pc) = (context.registers, context.sar, context.pc);
        cpu[PS] = context.ps & !EXCEPTION_MODE;
        cpu.cycles += cost::ROM_DISPATCH;
        self.set_in_handler(false);
        Ok(())
    }
}
