//! Draws the latest tick, for the panel or for a snapshot.

use brazier_core::{
    Checksum, Engine, FrameSize, HEIGHT, Lines, Row, draw_test_card_for, draw_test_card_line,
};
use brazier_protocol::{Refusal, Reply, SNAPSHOT_HOLD_MS, SNAPSHOT_PART_PIXELS, UNDRAWN};

use crate::device::CYCLES_PER_TICK;
use crate::{CYCLES_PER_SECOND, Device, Hardware, PanelBus};

/// A large frame can take several ticks. It pauses this often, for requests to be answered.
pub(crate) const CYCLES_BETWEEN_PAUSES: u32 = CYCLES_PER_TICK / 2;
const SNAPSHOT_HOLD_CYCLES: u32 = CYCLES_PER_SECOND / 1000 * SNAPSHOT_HOLD_MS;

/// The frame that is under way. The fire stands still until it is whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Drawing {
    Nothing,
    /// The latest tick's, whose checksum is still to come.
    Tick,
    /// One that had been dropped, so that the glass shows what a snapshot reads.
    ForSnapshot,
}

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    /// Goes on with the frame that is under way.
    #[inline(never)]
    pub(crate) fn draw(&mut self) {
        let checksum = match self.panel.takes_rows() {
            true => Some(self.draw_rows()),
            false => self.draw_tiles(),
        };
        if let Some(checksum) = checksum
            && core::mem::replace(&mut self.drawing, Drawing::Nothing) == Drawing::Tick
        {
            self.memory.history.set_latest(checksum);
            self.meter.add_frame();
        }
    }

    /// For a change that shows at once, in the middle of a frame. Its tick counts as dropped.
    pub(crate) fn abandon_frame(&mut self) {
        self.drawing = Drawing::Nothing;
        self.panel.abandon_frame();
    }

    #[inline(never)]
    fn draw_rows(&mut self) -> u32 {
        let mut checksum = Checksum::new();
        self.panel.draw(|y, row| {
            let began = self.hardware.cycles();
            draw_row(&self.memory.engine, self.test_card, y, row);
            self.meter
                .add_look(self.hardware.cycles().wrapping_sub(began));
            checksum.add(row);
        });
        checksum.value()
    }

    #[inline(never)]
    fn draw_tiles(&mut self) -> Option<u32> {
        let (mut lines, resumed) = (self.memory.engine.lines(), self.hardware.cycles());
        self.panel.draw_tiles(&mut |y, line| {
            let began = self.hardware.cycles();
            draw_line(&mut lines, self.test_card, y, line);
            let ended = self.hardware.cycles();
            self.meter.add_look(ended.wrapping_sub(began));
            ended.wrapping_sub(resumed) < CYCLES_BETWEEN_PAUSES
        })
    }

    #[inline(never)]
    pub(crate) fn answer_row(&mut self, y: usize) -> Result<(), Refusal> {
        if y >= HEIGHT || !self.panel.takes_rows() {
            return Err(Refusal::OutOfRange);
        }
        let mut row = Row::new();
        draw_row(&self.memory.engine, self.test_card, y, &mut row);
        self.answer_snapshot(row.bytes())
    }

    #[inline(never)]
    pub(crate) fn answer_line(&mut self, y: usize, part: usize) -> Result<(), Refusal> {
        let size = self.panel.frame_size();
        if y >= size.height() {
            return Err(Refusal::OutOfRange);
        }
        let line = &mut [0; FrameSize::MOST_LINE_WORDS];
        self.draw_one_line(y, line);
        let bytes = &bytemuck::must_cast_slice(line)[..2 * size.width()];
        let part = bytes.chunks(2 * SNAPSHOT_PART_PIXELS).nth(part);
        self.answer_snapshot(part.ok_or(Refusal::OutOfRange)?)
    }

    // Apart, so that its stack is given back before the answer takes some.
    #[inline(never)]
    fn draw_one_line(&self, y: usize, line: &mut [u32]) {
        draw_line(&mut self.memory.engine.lines(), self.test_card, y, line);
    }

    #[inline(never)]
    fn answer_snapshot(&mut self, pixels: &[u8]) -> Result<(), Refusal> {
        let until = self.hardware.cycles().wrapping_add(SNAPSHOT_HOLD_CYCLES);
        let is_first = self.held_until.replace(until).is_none();
        let was_dropped = self.memory.history.latest() == Some(UNDRAWN);
        if is_first && was_dropped && self.drawing == Drawing::Nothing {
            self.drawing = Drawing::ForSnapshot;
        }
        self.answer(Reply::Row(pixels));
        Ok(())
    }
}

fn draw_row(engine: &Engine, test_card: bool, y: usize, row: &mut Row) {
    if test_card {
        draw_test_card_for(engine.orientation(), y, row);
    } else {
        engine.draw_row(y, row);
    }
}

fn draw_line(lines: &mut Lines<'_>, test_card: bool, y: usize, line: &mut [u32]) {
    if test_card {
        draw_test_card_line(lines.size(), y, line);
    } else {
        lines.draw(y, line);
    }
}
