//! Data RAM, instruction RAM, and the decoded form of the instructions in it.

use crate::cpu::Op;

pub const DRAM_START: u32 = 0x3FFE_8000;
pub const DRAM_SIZE: usize = 96 * 1024;
pub const IRAM_START: u32 = 0x4010_0000;
pub const IRAM_SIZE: usize = 64 * 1024;

/// The longest instruction, less one: how far before a changed byte one can start.
const OVERHANG: usize = 2;

pub struct Memory {
    pub dram: Box<[u8; DRAM_SIZE]>,
    iram: Box<[u8; IRAM_SIZE]>,
    /// The instruction that starts at each byte of IRAM, decoded when it first runs.
    pub ops: Box<[Op; IRAM_SIZE]>,
    /// Whether the third and fourth 16 KiB of IRAM have been given to the flash cache.
    cache_banks: [bool; 2],
}

impl Memory {
    /// RAM as it powers up: garbage.
    pub fn new(random: &mut fastrand::Rng) -> Self {
        let mut memory = Self {
            dram: boxed(0),
            iram: boxed(0),
            ops: boxed(Op::UNDECODED),
            cache_banks: [false; 2],
        };
        random.fill(&mut memory.dram[..]);
        random.fill(&mut memory.iram[..]);
        memory
    }

    pub fn set_cache_banks(&mut self, banks: [bool; 2]) {
        if banks != self.cache_banks {
            self.cache_banks = banks;
            self.ops.fill(Op::UNDECODED);
        }
    }

    /// Where an address lies in IRAM, unless it is elsewhere or has become cache.
    #[inline]
    pub fn iram_offset(&self, address: u32) -> Option<usize> {
        let offset = address.wrapping_sub(IRAM_START) as usize;
        let present = match offset / (IRAM_SIZE / 4) {
            0 | 1 => true,
            bank @ (2 | 3) => !self.cache_banks[bank - 2],
            _ => false,
        };
        present.then_some(offset)
    }

    /// The instruction at an address in IRAM, as far as it has been decoded.
    #[inline(always)]
    pub fn op_at(&self, address: u32) -> Option<&Op> {
        self.ops.get(address.wrapping_sub(IRAM_START) as usize)
    }

    /// An aligned word of IRAM.
    #[inline]
    pub fn iram_word(&self, address: u32) -> Option<u32> {
        let offset = self.iram_offset(address).filter(|offset| offset % 4 == 0)?;
        Some(u32::from_le_bytes(*self.iram[offset..].first_chunk()?))
    }

    /// `N` aligned bytes of DRAM.
    #[inline(always)]
    pub fn dram_cell<const N: usize>(&mut self, address: u32) -> Option<&mut [u8; N]> {
        let offset = address.wrapping_sub(DRAM_START) as usize;
        if !offset.is_multiple_of(N) {
            return None;
        }
        self.dram.as_chunks_mut().0.get_mut(offset / N)
    }

    /// Bytes of either RAM, with no rule on width or alignment.
    pub fn bytes(&self, address: u32, length: usize) -> Option<&[u8]> {
        match self.iram_offset(address) {
            Some(offset) => self.iram[offset..].get(..length),
            None => self
                .dram
                .get(address.wrapping_sub(DRAM_START) as usize..)?
                .get(..length),
        }
    }

    /// As [`Self::bytes`], for writing.
    pub fn bytes_mut(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        match self.iram_offset(address) {
            Some(offset) => {
                let bytes = self.iram[offset..].get_mut(..length)?;
                self.ops[offset.saturating_sub(OVERHANG)..offset + length].fill(Op::UNDECODED);
                Some(bytes)
            }
            None => self
                .dram
                .get_mut(address.wrapping_sub(DRAM_START) as usize..)?
                .get_mut(..length),
        }
    }

    /// Copies bytes into either RAM, if they fit.
    pub fn put(&mut self, address: u32, bytes: &[u8]) -> Option<()> {
        self.bytes_mut(address, bytes.len())
            .map(|place| place.copy_from_slice(bytes))
    }
}

/// An array made on the heap, since these would not fit a test thread's stack.
fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N]
        .try_into()
        .unwrap_or_else(|_| unreachable!("the length is N"))
}
