//! Frame memory and the address counter that walks over it.

use std::ops::RangeInclusive;

use brazier_panels::AddressMode;

use crate::Glass;

/// The controller's memory, which is larger than the glass.
///
/// Cells lie as the landscape picture does (MADCTL 0x60), so that the usual write is a plain copy.
/// They keep 16 of the chip's 18 bits: the other two never reach an RGB565 picture.
#[derive(Clone)]
pub(crate) struct FrameMemory {
    cells: Vec<u16>,
    width: usize,
    height: usize,
    /// The window set by CASET.
    pub columns: RangeInclusive<usize>,
    /// The window set by RASET.
    pub rows: RangeInclusive<usize>,
    column: usize,
    row: usize,
}

impl FrameMemory {
    /// Memory as it powers up: garbage, the same for the same seed.
    pub fn new(glass: Glass, seed: u32) -> Self {
        let (width, height) = glass.memory_size();
        let mut state = u64::from(seed);
        let garbage = std::iter::repeat_with(|| {
            // Knuth's MMIX generator, whose top bits are the good ones.
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 48) as u16
        });
        let cells = garbage.take(width * height).collect();
        Self {
            cells,
            width,
            height,
            columns: 0..=0,
            rows: 0..=0,
            column: 0,
            row: 0,
        }
    }

    /// Opens the window over all of memory, as a reset does.
    pub fn reset_window(&mut self, mode: AddressMode) {
        let (columns, rows) = self.extent(mode);
        self.columns = 0..=columns - 1;
        self.rows = 0..=rows - 1;
    }

    /// Moves to the window's first pixel, as RAMWR does.
    pub fn rewind(&mut self) {
        self.column = *self.columns.start();
        self.row = *self.rows.start();
    }

    /// Stores pixels, high byte first, wrapping inside the window. Those outside memory are lost.
    pub fn write(&mut self, mode: AddressMode, mut pixels: &[[u8; 2]]) {
        while !pixels.is_empty() {
            let room = self.columns.end().saturating_sub(self.column) + 1;
            let (run, rest) = pixels.split_at(room.min(pixels.len()));
            self.write_run(mode, run);
            pixels = rest;
            self.column += run.len();
            if run.len() == room {
                self.column = *self.columns.start();
                self.row = if self.row < *self.rows.end() {
                    self.row + 1
                } else {
                    *self.rows.start()
                };
            }
        }
    }

    /// The cells behind row `y` of the glass.
    pub fn visible_row(&self, glass: Glass, y: usize) -> &[u16] {
        let (left, top) = glass.offset();
        &self.cells[(usize::from(top) + y) * self.width + usize::from(left)..][..glass.size().0]
    }

    /// How many column and row addresses exist.
    fn extent(&self, mode: AddressMode) -> (usize, usize) {
        mode.columns_and_rows((self.width, self.height))
    }

    fn write_run(&mut self, mode: AddressMode, run: &[[u8; 2]]) {
        let (columns, rows) = self.extent(mode);
        if self.row >= rows || self.column >= columns {
            return;
        }
        let run = &run[..run.len().min(columns - self.column)];
        if mode.is_landscape() && !mode.reverses().0 {
            let start = self.index(mode, self.column);
            for (cell, pixel) in self.cells[start..].iter_mut().zip(run) {
                *cell = u16::from_be_bytes(*pixel);
            }
        } else {
            for (column, pixel) in (self.column..).zip(run) {
                let index = self.index(mode, column);
                self.cells[index] = u16::from_be_bytes(*pixel);
            }
        }
    }

    fn index(&self, mode: AddressMode, column: usize) -> usize {
        let (mut x, mut y) = mode.columns_and_rows((column, self.row));
        let reverses = mode.reverses();
        if reverses.0 {
            x = self.width - 1 - x;
        }
        if reverses.1 {
            y = self.height - 1 - y;
        }
        y * self.width + x
    }
}
