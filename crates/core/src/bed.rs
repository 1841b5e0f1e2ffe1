//! What burns: a pile of logs, or a heap of coals.
//!
//! A bed is a few pieces, each a picture from `build/bed.rs` that is cut to length, tilted and
//! placed as the seed says. Flames light them, and their cracks glow.

use crate::{
    Look,
    field::MOST_WORDS,
    firelight::Firelight,
    lanes::{opaque, splat},
    noise::line::add_value_noise,
    params::common::BED,
    random::scramble,
    shape::Shape,
};

/// Words in a row of a picture.
const LENGTH: usize = 32;
static PICTURES: [[u32; LENGTH]; 30] = include!(concat!(env!("OUT_DIR"), "/bed.rs"));

/// Some rows of `PICTURES`, and how many of them go to a row of the frame, in 16ths.
#[derive(Clone, Copy)]
struct Picture {
    first_row: u8,
    rows: u8,
    squeeze: u8,
}

const THICK_LOG: Picture = Picture {
    first_row: 0,
    rows: 17,
    squeeze: 16,
};
const THIN_LOG: Picture = Picture {
    squeeze: 21,
    ..THICK_LOG
};
const COALS: Picture = Picture {
    first_row: 17,
    rows: 13,
    squeeze: 16,
};

/// Where a piece belongs, before the seed moves it.
struct Place {
    picture: Picture,
    /// Its ends, in 64ths of the way from the bed's middle to its ends.
    ends: [i8; 2],
    /// From the floor to the top of its middle, in pixels: as it is laid, and when it has settled.
    heights: [u8; 2],
    /// How far it falls to the right, in 64ths of a pixel a word.
    fall: i8,
}

const fn place(picture: Picture, ends: [i8; 2], heights: [u8; 2], fall: i8) -> Place {
    Place {
        picture,
        ends,
        heights,
        fall,
    }
}

const PIECES: usize = 4;
/// Each kind of bed from back to front. Flames hide the first piece, and the others hide them.
static BEDS: [[Place; PIECES]; 3] = [
    // A fire without a bed leaves these, which come up from under the floor.
    [
        place(COALS, [-40, 44], [0, 13], 5),
        place(COALS, [-56, 30], [0, 9], -4),
        place(COALS, [-72, 6], [0, 6], 3),
        place(COALS, [-12, 72], [0, 7], -3),
    ],
    [
        place(THIN_LOG, [-38, 46], [35, 22], 16),
        place(THIN_LOG, [-56, 8], [27, 17], -56),
        place(THICK_LOG, [-28, 56], [20, 14], 12),
        place(COALS, [-72, 72], [6, 8], 0),
    ],
    [
        place(COALS, [-46, 50], [24, 16], 0),
        place(COALS, [-62, 54], [17, 12], 0),
        place(COALS, [-76, 14], [10, 8], 0),
        place(COALS, [-14, 76], [10, 7], 0),
    ],
];

#[derive(Clone, Copy)]
struct Piece {
    picture: Picture,
    /// Its first word in a row, and how many it covers.
    left: u8,
    words: u8,
    /// The word at which the middle of the picture is left out.
    cut: u8,
    /// The row of its top at its left end and how that falls each word, in 64ths.
    top: i16,
    fall: i16,
    /// The rows that it reaches into.
    first_row: u8,
    end_row: u8,
    /// The heat that a step of a texel's shade adds, in quarters.
    light: u8,
}

/// Places along the bed whose embers brighten and fade by themselves.
const BREATHS: usize = 48;
/// With any more, a texel that is also fully lit would be hotter than 255.
const BRIGHTEST_GLOW: i32 = 27;

#[derive(Clone, Copy)]
pub(crate) struct Bed {
    /// The first row that it may reach; beyond any frame if there is no bed.
    pub top: u8,
    seed: u32,
    /// Where the embers are in their noise, in 16.16.
    time: u32,
    pieces: [Piece; PIECES],
    /// The heat that a step of a texel's ember adds.
    glows: [u8; BREATHS],
}

impl Bed {
    pub const NONE: Self = Self {
        top: 0,
        seed: 0,
        time: 0,
        pieces: [Piece {
            picture: Picture {
                first_row: 0,
                rows: 0,
                squeeze: 0,
            },
            left: 0,
            words: 0,
            cut: 0,
            top: 0,
            fall: 0,
            first_row: 0,
            end_row: 0,
            light: 0,
        }; PIECES],
        glows: [0; BREATHS],
    };

    pub fn new(seed: u32) -> Self {
        Self {
            top: u8::MAX,
            seed,
            ..Self::NONE
        }
    }

    pub fn is_laid(&self) -> bool {
        self.top != u8::MAX
    }

    /// Lays the pieces out for `look`, and moves the embers on by `pace` 256ths of a tick. `embers`
    /// and `settling` are fractions of 256.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(
        &mut self,
        look: &Look,
        shape: Shape,
        reach: i32,
        light: &Firelight,
        pace: i32,
        [embers, settling]: [i32; 2],
    ) {
        self.top = u8::MAX;
        // Without a bed, the embers show only once the flames are low.
        let settling = if look.is_on(BED) {
            settling
        } else {
            2 * settling - 256
        };
        let is_there = look.is_on(BED) || (settling > 0 && !look.burns_text());
        let Some(places) = BEDS
            .get(look.value(BED) as usize)
            .filter(|_| is_there && look.has_embers())
        else {
            return;
        };
        let (words, floor) = (shape.width() as i32 / 4, shape.height() as i32);
        // From the middle to an end, in 16ths of a word. A narrow frame gets a little more.
        let reach = ((reach >> 6) + 40 - words).clamp(4 * 28, 8 * words + 24);
        // In a low frame the pile is flatter, in 256ths, and its pieces are somewhat thinner.
        let flatness = shape.lowered(256);
        let mut chance = self.seed;
        for (piece, place) in self.pieces.iter_mut().zip(places) {
            chance = scramble(chance + 1);
            let [moved, tilted, cut, _] = chance.to_le_bytes().map(i32::from);
            let [left, right] = place.ends.map(|end| {
                (words / 2 + (((i32::from(end) + (moved >> 5) - 4) * reach + 512) >> 10))
                    .clamp(0, words)
            });
            let (length, fall) = (
                (right - left).min(LENGTH as i32),
                ((i32::from(place.fall) + (tilted >> 4) - 8) * flatness * (512 - settling)) >> 17,
            );
            let [laid, settled] = place.heights.map(i32::from);
            let height = (laid << 8) + (settled - laid) * settling;
            let top = (floor << 6) - ((height * flatness) >> 10) - fall * length / 2;
            let end = top + fall * length;
            *piece = Piece {
                picture: Picture {
                    squeeze: place.picture.squeeze
                        + ((256 - flatness) >> 4) as u8
                        + ((settling * i32::from(place.picture.rows - COALS.rows)) >> 7) as u8,
                    ..place.picture
                },
                left: ((left + right - length) / 2) as u8,
                words: length as u8,
                cut: ((length * (256 + cut)) / 768) as u8,
                top: top as i16,
                fall: fall as i16,
                // Char reflects less than bark.
                light: 9 - (settling >> 7) as u8
                    + light.0[((left + right) as usize / 2).min(MOST_WORDS - 1)] / 32,
                first_row: (top.min(end) >> 6) as u8,
                end_row: ((top.max(end) >> 6) + 1) as u8 + place.picture.rows,
            };
            self.top = self.top.min(piece.first_row);
        }

        self.time = self.time.wrapping_add(3 * pace as u32);
        let glows = &mut [70 << 8; BREATHS];
        add_value_noise(glows, self.time / 4, self.time, 1 << 14, 185);
        // With no flames to outshine them, more of the embers are at their brightest.
        let gain = (embers * (26 * 256 + 9 * settling)) >> 8;
        for (level, glow) in self.glows.iter_mut().zip(glows) {
            *level = (((*glow >> 8) * gain) >> 16).min(BRIGHTEST_GLOW) as u8;
        }
    }

    /// Draws row `y` over the flames in `heat`.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw(&self, y: usize, heat: &mut [u32]) {
        for (index, piece) in self.pieces.iter().enumerate() {
            if !(piece.first_row..piece.end_row).contains(&(y as u8)) {
                continue;
            }
            let Picture {
                first_row,
                rows,
                squeeze,
            } = piece.picture;
            let picture = PICTURES[first_row.into()..][..rows.into()].as_flattened();
            let (cut, words) = (usize::from(piece.cut), usize::from(piece.words));
            // Each band of a piece breathes by itself.
            let glows = &self.glows[(7 * index + y / 4) % (BREATHS - LENGTH)..];
            let mut stroke = Stroke {
                down: (((y as i32) << 6) - i32::from(piece.top)) * i32::from(squeeze),
                fall: i32::from(piece.fall) * i32::from(squeeze),
                light: piece.light.into(),
                is_behind: if index == 0 { splat(1) } else { 0 },
            };
            let (left, right) = heat[piece.left.into()..][..words].split_at_mut(cut);
            stroke.draw(picture, 0, glows, left);
            stroke.draw(picture, cut + LENGTH - words, &glows[cut..], right);
        }
    }
}

/// Copies words of a picture into a row of heat.
struct Stroke {
    /// The picture's row in 22.10, and by how much that falls behind with each word.
    down: i32,
    fall: i32,
    light: u32,
    /// 1 in each byte if it lies behind the flames, where it also glows less, and else 0.
    is_behind: u32,
}

impl Stroke {
    /// Starts at word `along` of the picture's rows.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw(&mut self, picture: &[u32], along: usize, glows: &[u8], heat: &mut [u32]) {
        let shade_bits = opaque(splat(15));
        // One number holds the row above bit 16, and the word in its lowest bits.
        let mut place = (self.down << 6) + along as i32;
        let (step, light, is_behind) = (1 - (self.fall << 6), self.light, self.is_behind);
        for (word, &glow) in heat.iter_mut().zip(glows) {
            // A flame hides what is behind it from heat 64 up.
            let open = splat(1) & !(((*word | *word << 1) >> 7) & is_behind);
            if let Some(&texels) = picture.get((((place >> 16) << 5) + (place & 31)) as usize)
                && texels & open != 0
            {
                let lit = (((texels >> 4) & shade_bits) * light) >> 2 & splat(63);
                let glowing = ((texels >> 1) & splat(7)) * (u32::from(glow) >> (is_behind & 1));
                let shown = (texels & open) * 0xFF;
                *word ^= (*word ^ (lit + glowing)) & shown;
            }
            place += step;
        }
        self.down -= self.fall * heat.len() as i32;
    }
}
