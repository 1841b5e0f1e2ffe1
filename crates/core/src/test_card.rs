//! A picture on which every wrong driver setting shows.

use crate::{HEIGHT, Row, WIDTH, text::Glyph};

const BLACK: u16 = 0x0000;
const WHITE: u16 = 0xFFFF;
const BARS: [(u16, &[u8]); 3] = [(0xF800, b"RED"), (0x07E0, b"GREEN"), (0x001F, b"BLUE")];
const BAR_WIDTH: usize = 48;
const LEFT: usize = (WIDTH - BARS.len() * BAR_WIDTH) / 2;

/// Draws row `y` of the test card: a white one-pixel border, a white triangle in the top left
/// corner, bars labelled RED, GREEN and BLUE, and a grey ramp, all on black.
pub fn draw_test_card(y: usize, row: &mut Row) {
    for x in 0..WIDTH {
        let inside = x.wrapping_sub(LEFT);
        let pixel = match y {
            _ if x == 0 || x == WIDTH - 1 || y == 0 || y == HEIGHT - 1 || x + y < 15 => WHITE,
            _ if inside >= BARS.len() * BAR_WIDTH => BLACK,
            19..47 => {
                BARS[usize::from(inside >= BAR_WIDTH) + usize::from(inside >= 2 * BAR_WIDTH)].0
            }
            // 57 / 256 spreads 32 greys over the bars' width.
            64..73 => ((inside * 57) >> 8) as u16 * 0x0841,
            _ => BLACK,
        };
        row.set_pixel(x, pixel);
    }
    label(b"TOP", WIDTH / 2, y.wrapping_sub(4), row);
    for (index, (_, name)) in BARS.iter().enumerate() {
        label(
            name,
            LEFT + index * BAR_WIDTH + BAR_WIDTH / 2,
            y.wrapping_sub(49),
            row,
        );
    }
}

fn label(text: &[u8], centre: usize, glyph_row: usize, row: &mut Row) {
    let glyphs = text.iter().map(|&byte| Glyph::of(byte));
    let mut x = centre - glyphs.clone().map(Glyph::advance).sum::<usize>() / 2;
    for glyph in glyphs {
        for column in (0..8).filter(|column| glyph.row(glyph_row) >> column & 1 != 0) {
            row.set_pixel(x + column, WHITE);
        }
        x += glyph.advance();
    }
}
