//! Where instructions and cycles go, function by function.

use std::collections::BTreeMap;

use crate::cpu::{Kind, Op, Probe};
use crate::homes::Homes;
use crate::memory::{IRAM_SIZE, IRAM_START};
use crate::symbols::Symbols;

/// What the program did between [`Board::start_profile`](crate::Board::start_profile) and its end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Profile {
    /// Every function that ran, those with most cycles first.
    pub functions: Vec<FunctionCost>,
    /// Instructions run inside interrupt handlers.
    pub handler_instructions: u64,
}

/// One function's share of a [`Profile`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FunctionCost {
    /// Its demangled name.
    pub name: String,
    /// Instructions of its own.
    pub instructions: u64,
    /// Modelled cycles of its own.
    pub cycles: u64,
    /// Calls to it that began and returned during the profile.
    pub calls: u64,
    /// Instructions in those calls, with its callees' and without interrupt handlers'.
    pub instructions_in_calls: u64,
}

/// How often something happened and what it cost: instructions and cycles, or calls and instructions.
#[derive(Clone, Copy, Default)]
struct Tally {
    events: u64,
    amount: u64,
}

impl Tally {
    fn add(&mut self, events: u64, amount: u64) {
        self.events += events;
        self.amount += amount;
    }
}

struct Call {
    function: u32,
    returns_to: u32,
    instructions_before: u64,
}

/// Collects a [`Profile`].
pub(crate) struct Recorder {
    /// Instructions and cycles at each byte of IRAM, since `homes` last changed.
    iram: Vec<Tally>,
    homes: Homes,
    /// All other instructions and cycles, by home address.
    settled: BTreeMap<u32, Tally>,
    /// Calls, and the instructions in them, by the address called.
    calls: BTreeMap<u32, Tally>,
    open_calls: Vec<Call>,
    /// Instructions outside and inside handlers.
    instructions: [u64; 2],
    pub in_handler: bool,
}

impl Recorder {
    pub fn new(in_handler: bool, homes: &Homes) -> Self {
        Self {
            iram: vec![Tally::default(); IRAM_SIZE],
            homes: homes.clone(),
            settled: BTreeMap::new(),
            calls: BTreeMap::new(),
            open_calls: Vec::new(),
            instructions: [0; 2],
            in_handler,
        }
    }

    /// Charges work to an address.
    #[inline]
    pub fn charge(&mut self, pc: u32, instructions: u64, cycles: u64) {
        self.instructions[usize::from(self.in_handler)] += instructions;
        match self.iram.get_mut(pc.wrapping_sub(IRAM_START) as usize) {
            Some(tally) => tally.add(instructions, cycles),
            None => self
                .settled
                .entry(pc)
                .or_default()
                .add(instructions, cycles),
        }
    }

    /// From now on, IRAM holds other code.
    pub fn follow(&mut self, homes: &Homes) {
        self.settle();
        self.homes = homes.clone();
    }

    fn settle(&mut self) {
        for (address, tally) in (IRAM_START..).zip(&mut self.iram) {
            if tally.amount > 0 {
                let Tally { events, amount } = std::mem::take(tally);
                let settled = self.settled.entry(self.homes.of(address));
                settled.or_default().add(events, amount);
            }
        }
    }

    /// Closes the call that returns to `address`, and any inside it that never returned.
    pub fn returned(&mut self, address: u32) {
        if let Some(depth) = self
            .open_calls
            .iter()
            .rposition(|call| call.returns_to == address)
        {
            let call = &self.open_calls[depth];
            let inside = self.instructions[usize::from(self.in_handler)]
                .saturating_sub(call.instructions_before);
            self.calls.entry(call.function).or_default().add(1, inside);
            self.open_calls.truncate(depth);
        }
    }

    pub fn finish(mut self, symbols: &Symbols) -> Profile {
        self.settle();
        let name_of = |address: u32| match symbols.containing(address) {
            _ if crate::rom::contains(address) => "(mask ROM)",
            Some(symbol) => symbol.name.as_str(),
            None => "(no symbol)",
        };
        let mut functions: BTreeMap<&str, FunctionCost> = BTreeMap::new();
        for (address, tally) in self.settled {
            if tally.amount > 0 {
                let function = functions.entry(name_of(address)).or_default();
                function.instructions += tally.events;
                function.cycles += tally.amount;
            }
        }
        for (address, tally) in self.calls {
            let function = functions.entry(name_of(address)).or_default();
            function.calls += tally.events;
            function.instructions_in_calls += tally.amount;
        }
        let mut functions: Vec<_> = functions
            .into_iter()
            .map(|(name, cost)| FunctionCost {
                name: name.to_owned(),
                ..cost
            })
            .collect();
        functions.sort_by_key(|function| std::cmp::Reverse(function.cycles));
        Profile {
            functions,
            handler_instructions: self.instructions[1],
        }
    }
}

impl Probe for Recorder {
    #[inline]
    fn ran(&mut self, op: Op, pc: u32, next: u32, cycles: u64) {
        self.charge(pc, 1, cycles);
        match op.kind {
            Kind::Call0 | Kind::Callx0 => self.open_calls.push(Call {
                function: self.homes.of(next),
                returns_to: pc + u32::from(op.length),
                instructions_before: self.instructions[usize::from(self.in_handler)],
            }),
            Kind::Ret => self.returned(next),
            _ => {}
        }
    }
}
