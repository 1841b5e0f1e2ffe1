//! The ESP8266 as a whole: runs the core and its peripherals along one timeline.

use brazier_st7735::Panel;

use crate::bus::Trap;
use crate::clock::{self, Clock, Time};
use crate::cpu::special::{EXCVADDR, SystemFault};
use crate::cpu::{Cause, Cpu, Kind, Op, Probe, interrupt};
use crate::memory::Memory;
use crate::peripherals::strip::Strip;
use crate::peripherals::{FLASH_COMMAND, Peripherals, system::ResetReason, watchdog::Expiry};
use crate::profile::Recorder;
use crate::reset_circuit::ModemLines;
use crate::rom::{self, BootPhase, Rom};
use crate::{Flash, Options, Reason, cost};

pub struct Chip {
    pub cpu: Cpu,
    pub memory: Memory,
    pub clock: Clock,
    pub peripherals: Peripherals,
    pub rom: Rom,
    pub options: Options,
    pub modem_lines: ModemLines,
    pub recorder: Option<Recorder>,
    /// Resets that the chip gave itself.
    pub restarts: u32,
    /// Time spent in WAITI.
    pub idle: Time,
    /// What the program has written through semihosting.
    pub semihosted: Vec<u8>,
    in_handler: bool,
}

impl Chip {
    pub fn new(flash: Flash, options: Options) -> Self {
        let mut random = fastrand::Rng::with_seed(options.seed.into());
        let mut chip = Self {
            cpu: Cpu::new(),
            memory: Memory::new(&mut random),
            clock: Clock::default(),
            peripherals: Peripherals::new(flash, Panel::new(options.glass, options.seed), random),
            rom: Rom::default(),
            options,
            modem_lines: ModemLines::default(),
            recorder: None,
            restarts: 0,
            idle: 0,
            semihosted: Vec::new(),
            in_handler: false,
        };
        chip.reset(ResetReason::PowerOn, false);
        chip
    }

    pub fn now(&self) -> Time {
        self.clock.time_of(self.cpu.cycles)
    }

    /// Resets the chip. `loader_strap` says that GPIO0 is, or was last latched, low.
    pub fn reset(&mut self, cause: ResetReason, loader_strap: bool) {
        let now = self.now();
        let Peripherals {
            panel,
            strip,
            flash,
            pins,
            random,
            ..
        } = &mut self.peripherals;
        if cause == ResetReason::PowerOn {
            flash.cut_power(now);
            let answers = panel.answers();
            *panel = Panel::new(self.options.glass, random.u32(..));
            panel.set_answers(answers);
            *strip = Strip::new(pins.wires.leds);
            self.memory = Memory::new(random);
        }
        strip.rest(true, now);
        // A reset wire of the panel's own is let go with the other pins.
        let resets_panel = match pins.wires.reset {
            Some(_) => cause == ResetReason::PowerOn || pins.holds_panel_in_reset(),
            None => cause.is_external(),
        };
        if resets_panel {
            panel.set_time(clock::duration(now));
            panel.reset();
        }
        self.restarts += u32::from(!cause.is_external());
        self.cpu.reset();
        self.set_in_handler(false);
        self.peripherals.reset(cause, loader_strap);
        self.apply_system_settings();
        self.leave_reset();
    }

    pub fn start_profile(&mut self) {
        self.recorder = Some(Recorder::new(self.in_handler, &self.rom.homes));
    }

    /// Runs until the first instruction boundary at or after `end`.
    pub fn run_until(&mut self, end: Time) -> Result<(), Reason> {
        while self.now() < end {
            self.catch_up()?;
            let horizon = end.min(self.peripherals.next_event());
            if !matches!(self.rom.phase, BootPhase::Program) {
                self.run_rom_phase(horizon);
                continue;
            }
            self.cpu.check_timer();
            self.cpu.lines = self.peripherals.interrupt_lines();
            if self.cpu.wants_interrupt() {
                self.set_in_handler(true);
                self.enter_vector(Cause::Interrupt);
            }
            let limit = self.clock.cycle_at(horizon).min(self.cpu.timer_due);
            if self.cpu.waiting {
                self.idle += limit.saturating_sub(self.cpu.cycles) * self.clock.cpu_period();
                self.skip_to(limit);
            } else {
                self.run_program(limit)?;
            }
        }
        self.catch_up()?;
        self.peripherals
            .flash
            .take_file_error()
            .map_or(Ok(()), |error| Err(Reason::FlashFile(error.to_string())))
    }

    pub fn skip_to(&mut self, cycle: u64) {
        self.cpu.cycles = self.cpu.cycles.max(cycle);
    }

    pub fn set_in_handler(&mut self, in_handler: bool) {
        self.in_handler = in_handler;
        if let Some(recorder) = &mut self.recorder {
            recorder.in_handler = in_handler;
        }
    }

    pub fn read_register(&mut self, address: u32) -> Result<u32, Reason> {
        self.peripherals.read(address, self.now())
    }

    pub fn write_register(&mut self, address: u32, value: u32) -> Result<(), Reason> {
        if address == FLASH_COMMAND {
            self.check_flash_is_attached()?;
        }
        self.peripherals.write(address, value, self.now())?;
        self.apply_system_settings();
        Ok(())
    }

    fn apply_system_settings(&mut self) {
        let system = &self.peripherals.system;
        self.clock.set_speed(
            self.cpu.cycles,
            system.pll_corrected(),
            system.cpu_doubled(),
        );
        self.memory.set_cache_banks(system.cache_banks());
        self.peripherals.set_bus_period(self.clock.bus_period());
    }

    /// Brings the peripherals up to the core's time.
    fn catch_up(&mut self) -> Result<(), Reason> {
        let now = self.now();
        let expiry = if self.peripherals.next_event() <= now {
            self.peripherals.advance(now)?
        } else {
            None
        };
        let strap = self.peripherals.pins.loader_strap;
        match expiry {
            Some(Expiry::Reset) => self.reset(ResetReason::Watchdog, strap),
            _ if self.peripherals.system.reset_requested => {
                self.reset(ResetReason::Software, strap)
            }
            Some(Expiry::Interrupt) if self.peripherals.system.watchdog_may_interrupt() => {
                self.cpu.latched |= interrupt::WATCHDOG;
            }
            _ => {}
        }
        Ok(())
    }

    /// Runs the inner loop, and then the one instruction that it could not.
    fn run_program(&mut self, limit: u64) -> Result<(), Reason> {
        let unfinished = match &mut self.recorder {
            Some(recorder) => self.cpu.run(&mut self.memory, limit, recorder),
            None => self.cpu.run(&mut self.memory, limit, &mut ()),
        };
        let outcome = match unfinished {
            None => Ok(()),
            Some(_) if rom::contains(self.cpu.pc) => self.run_rom_routine(limit),
            Some(op) => self.step(op),
        };
        match outcome {
            Ok(()) => {}
            Err(Trap::Stop(reason)) => return Err(reason),
            Err(Trap::Exception(cause, address)) => {
                self.cpu[EXCVADDR] = address.unwrap_or(self.cpu[EXCVADDR]);
                self.enter_vector(cause);
            }
        }
        Ok(())
    }

    fn enter_vector(&mut self, cause: Cause) {
        self.cpu.raise(cause);
        self.cpu.cycles += cost::VECTOR;
        if let Some(recorder) = &mut self.recorder {
            recorder.charge(self.cpu.pc, 0, cost::VECTOR);
        }
    }

    fn step(&mut self, op: Op) -> Result<(), Trap> {
        let (pc, began) = (self.cpu.pc, self.cpu.cycles);
        let op = if op.kind == Kind::Undecoded {
            self.fetch()?
        } else {
            op
        };
        if self.memory.iram_offset(pc).is_none() {
            self.cpu.cycles += cost::FLASH_WINDOW;
        }
        let (next, cycles) = match self.cpu.execute(op, pc, began, &mut self.memory) {
            Some(done) => done,
            None => self.execute_outside_ram(op)?,
        };
        self.cpu.pc = next;
        self.cpu.cycles += cycles;
        self.cpu.instructions += 1;
        if let Some(recorder) = &mut self.recorder {
            recorder.ran(op, pc, next, self.cpu.cycles - began);
        }
        if op.kind == Kind::Rfe {
            self.set_in_handler(false);
        }
        Ok(())
    }

    /// Gives the next address, and the cycles that the bus has not charged already.
    fn execute_outside_ram(&mut self, op: Op) -> Result<(u32, u64), Trap> {
        let register = usize::from(op.a);
        let address = self.cpu.registers[usize::from(op.b)].wrapping_add(op.imm);
        let value = self.cpu.registers[register];
        match op.kind {
            Kind::L8ui => self.cpu.registers[register] = self.load(address, 1)?,
            Kind::L16ui | Kind::L16si => self.cpu.registers[register] = self.load(address, 2)?,
            Kind::L32i | Kind::L32iN => self.cpu.registers[register] = self.load(address, 4)?,
            Kind::L32r => self.cpu.registers[register] = self.load(op.imm, 4)?,
            Kind::S8i => self.store(address, 1, value)?,
            Kind::S16i => self.store(address, 2, value)?,
            Kind::S32i | Kind::S32iN => self.store(address, 4, value)?,
            Kind::Simcall if self.options.semihosting => self.semihost()?,
            Kind::Syscall => return Err(Trap::Exception(Cause::Syscall, None)),
            _ => {
                let cycles = if matches!(op.kind, Kind::Rfe | Kind::Rfde | Kind::Rfi) {
                    cost::JUMP
                } else {
                    cost::PLAIN
                };
                return match self.cpu.execute_system(op) {
                    Ok(next) => Ok((next, cycles)),
                    Err(SystemFault::Illegal) => Err(Trap::Exception(Cause::Illegal, None)),
                    Err(SystemFault::Unmodelled) => Err(Reason::Unmodelled(
                        "debug hardware, memory protection or an unaligned VECBASE",
                    )
                    .into()),
                };
            }
        }
        Ok((self.cpu.pc + u32::from(op.length), 0))
    }

    /// The two calls of QEMU's semihosting that test programs need.
    fn semihost(&mut self) -> Result<(), Reason> {
        const EXIT: u32 = 1;
        const WRITE: u32 = 4;
        match self.cpu.registers[2..6] {
            [EXIT, status, ..] => Err(Reason::Exited(status)),
            [WRITE, _, address, length] => {
                let bytes = self.memory.bytes(address, length as usize);
                let bytes = bytes.ok_or(Reason::Misuse("a semihosting write from outside RAM"))?;
                self.semihosted.extend(bytes);
                self.cpu.registers[2..4].copy_from_slice(&[length, 0]);
                Ok(())
            }
            _ => Err(Reason::Unmodelled(
                "a semihosting call other than write and exit",
            )),
        }
    }
}
