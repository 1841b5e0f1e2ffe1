//! Frame memory and the address counter that walks over it.

use std::ops::RangeInclusive;

use brazier_panels::AddressMode;

use crate::Glass;
use crate::pixels::{Levels, from_rgb565, to_rgb565};

/// The controller's memory, which is larger than the glass.
///
/// Cells lie as the landscape picture does (MADCTL 0x60), so that the usual write is a plain copy.
/// They keep 16 of the chip's 18 bits: the other two show only when pixels are read back.
#[derive(Clone)]
pub(crate) struct FrameMemory {
    cells: Vec<u16>,
    /// Whether each cell's lowest red and blue bits differ from what its 16 imply. Empty until one does.
    odd_bits: Vec<[bool; 2]>,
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
            odd_bits: Vec::new(),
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

    /// Moves to the window's first pixel, as RAMWR and RAMRD do.
    pub fn rewind(&mut self) {
        self.column = *self.columns.start();
        self.row = *self.rows.start();
    }

    /// Stores pixels, high byte first, wrapping inside the window. Those outside memory are lost.
    pub fn write(&mut self, mode: AddressMode, mut pixels: &[[u8; 2]]) {
        while !pixels.is_empty() {
            let (run, rest) = pixels.split_at(self.room().min(pixels.len()));
            self.write_run(mode, run);
            self.advance(run.len());
            pixels = rest;
        }
    }

    /// Stores one pixel with all of its 18 bits.
    pub fn write_levels(&mut self, mode: AddressMode, levels: Levels) {
        let (index, cell) = (self.position(mode), to_rgb565(levels));
        self.write(mode, &[cell.to_be_bytes()]);
        let implied = from_rgb565(cell);
        if let Some(index) = index.filter(|_| implied != levels) {
            self.odd_bits.resize(self.cells.len(), [false; 2]);
            self.odd_bits[index] = [implied[0] != levels[0], implied[2] != levels[2]];
        }
    }

    /// Gives the next pixel, wrapping inside the window. Those outside memory are black.
    pub fn read(&mut self, mode: AddressMode) -> Levels {
        let index = self.position(mode);
        self.advance(1);
        index.map_or([0; 3], |index| {
            let [red, green, blue] = from_rgb565(self.cells[index]);
            let odd = self.odd_bits.get(index).copied().unwrap_or_default();
            [red ^ u8::from(odd[0]), green, blue ^ u8::from(odd[1])]
        })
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

    /// The pixels left in the window's row.
    fn room(&self) -> usize {
        self.columns.end().saturating_sub(self.column) + 1
    }

    /// Moves on by no more than that.
    fn advance(&mut self, pixels: usize) {
        if pixels < self.room() {
            self.column += pixels;
            return;
        }
        self.column = *self.columns.start();
        self.row = if self.row < *self.rows.end() {
            self.row + 1
        } else {
            *self.rows.start()
        };
    }

    /// The cell that the address counter is at, if it is inside memory.
    fn position(&self, mode: AddressMode) -> Option<usize> {
        let (columns, rows) = self.extent(mode);
        (self.row < rows && self.column < columns).then(|| self.index(mode, self.column))
    }

    fn write_run(&mut self, mode: AddressMode, run: &[[u8; 2]]) {
        let Some(start) = self.position(mode) else {
            return;
        };
        let run = &run[..run.len().min(self.extent(mode).0 - self.column)];
        if mode.is_landscape() && !mode.reverses().0 && self.odd_bits.is_empty() {
            for (cell, pixel) in self.cells[start..].iter_mut().zip(run) {
                *cell = u16::from_be_bytes(*pixel);
            }
        } else {
            for (column, pixel) in (self.column..).zip(run) {
                let index = self.index(mode, column);
                self.cells[index] = u16::from_be_bytes(*pixel);
                if let Some(odd) = self.odd_bits.get_mut(index) {
                    *odd = [false; 2];
                }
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
