//! The controller counts clock edges to find where a byte ends.

/// The bits that have arrived beyond the last whole byte.
#[derive(Clone, Default)]
pub(crate) struct BitCount {
    bits: u16,
    count: u8,
}

impl BitCount {
    pub fn is_in_step(&self) -> bool {
        self.count == 0
    }

    /// Takes one bit, and gives the byte that it completes.
    pub fn add_edge(&mut self, bit: bool) -> Option<u8> {
        self.bits = self.bits << 1 | u16::from(bit);
        self.count = (self.count + 1) % 8;
        self.is_in_step().then_some(self.bits as u8)
    }

    /// Takes eight bits, and gives the byte that some of them complete.
    pub fn shift(&mut self, byte: u8) -> u8 {
        self.bits = self.bits << 8 | u16::from(byte);
        (self.bits >> self.count) as u8
    }
}
