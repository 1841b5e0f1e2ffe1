//! The tick counter, and the checksums of the latest frames.

use brazier_protocol::{CHECKSUM_HISTORY, UNDRAWN};

// Only then does a tick keep its place in the ring when the counter wraps.
const _: () = assert!(CHECKSUM_HISTORY.is_power_of_two());

#[repr(C)]
pub(crate) struct History {
    kept: u32,
    tick: u32,
    sums: [[u8; 4]; CHECKSUM_HISTORY],
}

impl History {
    pub const fn new() -> Self {
        Self {
            sums: [[0; 4]; CHECKSUM_HISTORY],
            kept: 0,
            tick: 0,
        }
    }

    /// The number of the next frame.
    pub fn tick(&self) -> u32 {
        self.tick
    }

    pub fn restart(&mut self, tick: u32) {
        self.kept = 0;
        self.tick = tick;
    }

    /// The checksum of the latest tick, if there has been one.
    pub fn latest(&self) -> Option<u32> {
        let sum = self.sums[place(self.tick.wrapping_sub(1))];
        (self.kept != 0).then_some(u32::from_le_bytes(sum))
    }

    pub fn set_latest(&mut self, checksum: u32) {
        self.sums[place(self.tick.wrapping_sub(1))] = checksum.to_le_bytes();
    }

    /// It is [`UNDRAWN`] until it is given a checksum.
    pub fn add_tick(&mut self) {
        self.sums[place(self.tick)] = UNDRAWN.to_le_bytes();
        self.tick = self.tick.wrapping_add(1);
        self.kept = (self.kept + 1).min(CHECKSUM_HISTORY as u32);
    }

    /// Copies checksums from tick `from` on, or from the oldest kept. Returns the first's tick
    /// and the part of `room` that was filled. The latest tick is left out while it `is_being_drawn`.
    pub fn read<'a>(
        &self,
        from: u32,
        is_being_drawn: bool,
        room: &'a mut [[u8; 4]],
    ) -> (u32, &'a [u8]) {
        let behind = self.tick.wrapping_sub(from).min(self.kept);
        let first = self.tick.wrapping_sub(behind);
        let count = room
            .len()
            .min(behind.saturating_sub(is_being_drawn.into()) as usize);
        let room = &mut room[..count];
        for (index, sum) in room.iter_mut().enumerate() {
            *sum = self.sums[place(first.wrapping_add(index as u32))];
        }
        (first, room.as_flattened())
    }
}

fn place(tick: u32) -> usize {
    tick as usize % CHECKSUM_HISTORY
}
