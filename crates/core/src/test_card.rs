//! A picture on which every wrong driver setting shows.

use bytemuck::must_cast_slice_mut;

use crate::{FrameSize, Orientation, Row, WIDTH, text::Glyph};

const WHITE: u16 = 0xFFFF;
const BARS: [(u16, &[u8]); 3] = [(0xF800, b"RED"), (0x07E0, b"GREEN"), (0x001F, b"BLUE")];
/// From the sides to the bars and the grey ramp.
const INSET: usize = 8;
const BAR_TOP: usize = 19;
/// Labels side by side would run together if their middles were closer.
const LEAST_LABEL_STEP: usize = 43;

/// Draws row `y` of the test card: a white one-pixel border, a white triangle in the top left
/// corner, bars labelled RED, GREEN and BLUE, and a grey ramp, all on black.
pub fn draw_test_card(y: usize, row: &mut Row) {
    draw_test_card_for(Orientation::Landscape, y, row);
}

/// Like [`draw_test_card`], in either orientation. In portrait the bars lie one under the other,
/// and `row` gets two rows of the card, as [`Orientation`] describes.
///
/// ```
/// use brazier_core::{Orientation, Row, draw_test_card_for};
///
/// let mut row = Row::new();
/// draw_test_card_for(Orientation::Portrait, 12, &mut row);
/// // The red bar, in rows 24 and 25 of the card.
/// assert_eq!([row.pixel(40), row.pixel(80 + 40)], [0xF800; 2]);
/// ```
pub fn draw_test_card_for(orientation: Orientation, y: usize, row: &mut Row) {
    let (size, rows) = (FrameSize::of(orientation), WIDTH / orientation.width());
    for (index, line) in row.words_mut().chunks_mut(size.line_words()).enumerate() {
        draw_test_card_line(size, y * rows + index, line);
    }
}

/// Draws line `y` of a test card of any size, as [`Lines::draw`](crate::Lines::draw) does a fire's.
/// Panics if `line` is too short.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn draw_test_card_line(size: FrameSize, y: usize, line: &mut [u32]) {
    let line = &mut line[..size.line_words()];
    line.fill(0);
    let (width, height) = (size.width(), size.height());
    let pixels = &mut must_cast_slice_mut(line)[..width];
    let inner = width.saturating_sub(2 * INSET);

    if (8..=16).contains(&height.wrapping_sub(y)) {
        // 32 greys, by 256ths.
        let step = (32_usize << 8).div_ceil(inner.max(1));
        for x in 0..inner {
            fill(
                pixels,
                INSET + x,
                1,
                ((x * step) >> 8).min(31) as u16 * 0x0841,
            );
        }
    }
    label(b"TOP", width / 2, y.wrapping_sub(4), pixels);
    // A bar and the label under it share what the top and the ramp leave.
    let (bar_width, bar_height, [right, down]) = if height > width {
        let step = height.saturating_sub(37) / 3;
        (inner, step.saturating_sub(19), [0, step])
    } else {
        (inner / 3, height.saturating_sub(52), [inner / 3, 0])
    };
    let (mut left, mut row) = (INSET, y.wrapping_sub(BAR_TOP));
    let label_step = if right == 0 {
        0
    } else {
        right.max(LEAST_LABEL_STEP)
    };
    let mut centre = (INSET + right + bar_width / 2).saturating_sub(label_step);
    for &(colour, name) in &BARS {
        if row < bar_height {
            fill(pixels, left, bar_width, colour);
        }
        label(name, centre, row.wrapping_sub(bar_height + 2), pixels);
        (left, centre, row) = (left + right, centre + label_step, row.wrapping_sub(down));
    }
    // The border and the triangle.
    let is_edge = y == 0 || y == height - 1;
    fill(
        pixels,
        0,
        if is_edge { width } else { 15 - y.min(14) },
        WHITE,
    );
    fill(pixels, width - 1, 1, WHITE);
}

/// Colours as many of `count` pixels from `left` on as the line has.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn fill(pixels: &mut [u16], left: usize, count: usize, colour: u16) {
    for pixel in pixels.iter_mut().skip(left).take(count) {
        *pixel = colour.to_be();
    }
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn label(text: &[u8], centre: usize, glyph_row: usize, pixels: &mut [u16]) {
    // On the board a glyph is slow to fetch, and most lines have no label.
    if glyph_row >= Glyph::ROWS {
        return;
    }
    let glyphs = text.iter().map(|&byte| Glyph::of(byte.into()));
    let mut x =
        centre.saturating_sub(glyphs.clone().map(|glyph| glyph.advance()).sum::<usize>() / 2);
    for glyph in glyphs {
        let (mut bits, mut column) = (glyph.row(glyph_row), x);
        while bits != 0 {
            fill(pixels, column, bits as usize & 1, WHITE);
            (bits, column) = (bits >> 1, column + 1);
        }
        x += glyph.advance();
    }
}
