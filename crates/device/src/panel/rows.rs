//! Frames for the default panel. Its wire can carry them whole, so they go row by row.

use brazier_core::{HEIGHT, Row, WIDTH};
use brazier_panels::dcs::{CASET, RAMWR, RASET};

use super::{PanelBus, PanelDriver, address_range};

/// The modes and every row are sent again after this many frames, so that a glitch on the wires
/// heals.
const FRAMES_BETWEEN_REFRESHES: u8 = 60;
/// Stands for `None` in half the room. A row that happens to be all this word is always sent.
pub(super) const NOT_FLAT: u32 = 0x0000_FFFF;

impl<B: PanelBus> PanelDriver<B> {
    /// Sends a frame to the default panel, asking `draw_row` for each of its 80 rows from top to
    /// bottom. In portrait, each of those holds two rows of the picture.
    /// [`draw_lines`](Self::draw_lines) serves any panel.
    ///
    /// A row that was one flat colour and still is, such as the dark above a fire, is left out.
    /// Every frame begins with one CASET and ends with its bottom row, so that a logic analyser
    /// can tell frames apart.
    pub fn draw(&mut self, mut draw_row: impl FnMut(usize, &mut Row)) {
        self.draw_rows(&mut draw_row);
    }

    #[inline(never)]
    pub(super) fn draw_rows(&mut self, draw_row: &mut dyn FnMut(usize, &mut Row)) {
        let awake = !self.is_asleep();
        if awake {
            self.begin_rows();
        }
        let mut row = Row::new();
        let mut in_run = false;
        for y in 0..HEIGHT {
            draw_row(y, &mut row);
            in_run = awake && self.send_row(y, &mut row, in_run);
        }
        self.end_frame();
    }

    fn begin_rows(&mut self) {
        self.begin_frame(FRAMES_BETWEEN_REFRESHES);
        if self.is_refreshing {
            self.flat_rows.fill(NOT_FLAT);
        }
        let width = self.calibration.setup.rotation.orientation().width();
        self.send(CASET, &address_range(self.origin.0, 0..width));
    }

    /// Returns whether the row was sent. `in_run` says whether the one above it was.
    fn send_row(&mut self, y: usize, row: &mut Row, in_run: bool) -> bool {
        let flat = flat_word(row).unwrap_or(NOT_FLAT);
        let shown = core::mem::replace(&mut self.flat_rows[y], flat);
        if flat != NOT_FLAT && flat == shown && y != HEIGHT - 1 {
            return false;
        }
        if !in_run {
            let lines_a_row = 1 + usize::from(self.calibration.setup.rotation.is_portrait());
            let lines = lines_a_row * y..lines_a_row * HEIGHT;
            self.send(RASET, &address_range(self.origin.1, lines));
            self.send(RAMWR, &[]);
        }
        if self.calibration.driver.swap_bytes {
            for x in 0..WIDTH {
                row.set_pixel(x, row.pixel(x).swap_bytes());
            }
        }
        self.bus.pixels(row);
        true
    }
}

/// The word that fills the whole row, if one does.
pub(super) fn flat_word(row: &Row) -> Option<u32> {
    let words = row.words();
    let first = words[0];
    // A fire differs from its edge in the middle first. Then eight words to a turn of the loop,
    // spelt out because the firmware is compiled for size.
    let flat = words[words.len() / 2] == first
        && words.as_chunks().0.iter().all(|&[a, b, c, d, e, f, g, h]| {
            (a | b | c | d | e | f | g | h) == first && (a & b & c & d & e & f & g & h) == first
        });
    flat.then_some(first)
}
