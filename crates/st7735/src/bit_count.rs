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

    pub fn add_edge(&mut self) {
        self.bits <<= 1;
        self.count = (self.count + 1) % 8;
    }

    /// Takes eight bits, and gives the byte that some of them complete.
    pub fn shift(&mut self, byte: u8) -> u8 {
        self.bits = self.bits << 8 | u16::from(byte);
        (self.bits >> self.count) as u8
    }
}
