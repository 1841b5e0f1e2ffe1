//! Packs a font of embedded-graphics into tables that are small, and that the board can draw cheaply.
//!
//! A glyph is cut into bands of a few rows. Many glyphs share a band, such as an accent or a pair
//! of stems, so each band is stored once and a glyph is the numbers of its four.

#[path = "../src/text/characters.rs"]
mod characters;

use std::error::Error;

use embedded_graphics::{
    mock_display::MockDisplay,
    mono_font::{self, MonoFont, MonoTextStyle},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};

/// The rows of each band, four at most. Of all ways to cut 13 rows in four, this one packs smallest.
const BANDS: [std::ops::Range<usize>; 4] = [0..3, 3..6, 6..10, 10..13];

/// The same typeface, in as many parts of ISO 8859 as it takes to have every character.
const FONTS: [&MonoFont; 8] = [
    &mono_font::iso_8859_1::FONT_8X13_BOLD,
    &mono_font::iso_8859_2::FONT_8X13_BOLD,
    &mono_font::iso_8859_4::FONT_8X13_BOLD,
    &mono_font::iso_8859_5::FONT_8X13_BOLD,
    &mono_font::iso_8859_7::FONT_8X13_BOLD,
    &mono_font::iso_8859_9::FONT_8X13_BOLD,
    &mono_font::iso_8859_13::FONT_8X13_BOLD,
    &mono_font::iso_8859_16::FONT_8X13_BOLD,
];

/// Glyphs that the typeface lacks: the first row with ink, and the rows from there.
#[rustfmt::skip]
const DRAWN_HERE: [(char, usize, &[&str]); 3] = [
    ('Ґ', 0, &[
        ".....##",
        "#######",
        "##", "##", "##", "##", "##", "##", "##", "##", "##",
    ]),
    ('ґ', 2, &[
        "....##",
        "....##",
        "######",
        "##", "##", "##", "##", "##", "##",
    ]),
    ('♥', 3, &[
        ".##..##.",
        "########",
        "########",
        "########",
        ".######.",
        "..####..",
        "...##...",
    ]),
];

/// The character's rows, leftmost pixel in bit 0, with the blank columns on its left removed.
fn glyph(character: char) -> Result<[u8; 13], Box<dyn Error>> {
    if let Some((_, top, picture)) = DRAWN_HERE.iter().find(|(drawn, ..)| *drawn == character) {
        let mut rows = [0; 13];
        for (row, pixels) in rows[*top..].iter_mut().zip(*picture) {
            *row = pixels.match_indices('#').map(|(x, _)| 1 << x).sum();
        }
        return Ok(rows);
    }
    // A font gives its question mark for a character that it lacks.
    let has_it = |font: &&MonoFont| {
        character == '?' || font.glyph_mapping.index(character) != font.glyph_mapping.index('?')
    };
    let font = FONTS
        .into_iter()
        .find(has_it)
        .ok_or(format!("no font has {character}"))?;
    let mut display: MockDisplay<BinaryColor> = MockDisplay::new();
    let style = MonoTextStyle::new(font, BinaryColor::On);
    Text::with_baseline(&character.to_string(), Point::zero(), style, Baseline::Top)
        .draw(&mut display)?;
    let left = display.affected_area().top_left.x;
    let inked = |x: i32, y: i32| display.get_pixel(Point::new(left + x, y)).is_some();
    Ok(std::array::from_fn(|y| {
        (0..8).map(|x| u8::from(inked(x, y as i32)) << x).sum()
    }))
}

/// The tables, as Rust items.
pub fn glyphs() -> Result<String, Box<dyn Error>> {
    let characters = (' '..='~')
        .chain('\u{a0}'..='ÿ')
        .chain(characters::EXTRA.chars());
    let mut bands: [Vec<Vec<u8>>; 4] = Default::default();
    let mut glyphs = Vec::new();
    for character in characters {
        let rows = glyph(character)?;
        let mut numbers = Vec::new();
        for (known, range) in bands.iter_mut().zip(BANDS) {
            let band = rows[range].to_vec();
            let number = known
                .iter()
                .position(|other| *other == band)
                .unwrap_or_else(|| {
                    known.push(band);
                    known.len() - 1
                });
            numbers.push(u8::try_from(number)?);
        }
        glyphs.push(numbers);
    }
    let word =
        |bytes: &Vec<u8>| (bytes.iter().rev()).fold(0, |word, &byte| word << 8 | u32::from(byte));
    let mut packed: Vec<u32> = glyphs.iter().map(word).collect();
    let starts = bands.map(|known| {
        let start = packed.len();
        packed.extend(known.iter().map(word));
        start
    });
    Ok(format!(
        "const EXTRA_COUNT: usize = {};
        const BANDS: [core::ops::Range<usize>; 4] = {BANDS:?};
        const BAND_STARTS: [usize; 4] = {starts:?};
        static PACKED: [u32; {}] = {packed:?};\n",
        characters::EXTRA.chars().count(),
        packed.len()
    ))
}
