//! The PlayStation DOOM fire, as described by Fabien Sanglard after Samuel Villarreal.

use super::Fire;
use crate::{
    NamedPalette,
    draught::{GUST_WIDTH, GUSTS},
    field::{HeatRow, Line, MARGIN, STRIDE},
    lanes::mean,
    noise::{Noise, line::add_value_noise},
    params::{Spec, common::*, params},
    preset::Recipe,
    random::Random,
    stage::Stage,
    tables::table,
};

params! {
    SPREAD = 200, Spec::choice("spread", &["scatter", "gather"], 0),
        "Cells throw their heat upward (PlayStation) or fetch it from below (the how-to)";
    SOURCE = 201, Spec::number("source-level", 1..=36, 36, ""),
        "The heat of the bottom row, in the original's levels";
    DECAY = 202, Spec::percent("decay", 0..=300, 45),
        "The heat that a cell may lose in a step; 100% is one level";
    PATCHES = 203, Spec::percent("patches", 0..=100, 35),
        "Lets cooler patches wander along the bottom row";
    SOFTEN = 204, Spec::toggle("soften", true),
        "Blurs the grain";
    UPRIGHT = 205, Spec::toggle("upright", true),
        "Cancels the original's drift to the left";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("doom", "DOOM's ragged fire, torn into tongues"),
    Recipe::new("toxic", "A vat of something green, boiling over")
        .palette("toxic")
        .with(&[
            (SPREAD, 1),
            (SOFTEN, 0),
            (DECAY, 30),
            (PATCHES, 70),
            (TURBULENCE, 70),
            (EDDY_SIZE, 16),
            (SPARKS, 70),
            (SPEED, 100),
        ]),
    Recipe::new("wildfire", "A grass fire in a gale").with(&[
        (WIND, 85),
        (PATCHES, 80),
        (SPARKS, 100),
        (DECAY, 35),
        (EDDY_SIZE, 36),
    ]),
    Recipe::new("classic-doom", "The PlayStation's title screen")
        .classic()
        .palette("doom")
        .with(&[(DECAY, 100), (PATCHES, 0), (SOFTEN, 0), (UPRIGHT, 0)]),
    Recipe::new(
        "classic-doom-mini",
        "The how-to's lower variant, which leans left",
    )
    .classic()
    .palette("doom-mini")
    .with(&[
        (SPREAD, 1),
        (SOURCE, 35),
        (DECAY, 100),
        (PATCHES, 0),
        (SOFTEN, 0),
        (UPRIGHT, 0),
    ]),
];

/// One of the original's 37 levels in our 256.
const LEVEL: i32 = 7;
const FLOOR: usize = crate::HEIGHT - 1;

#[derive(Clone, Copy)]
pub(crate) struct Doom {
    /// Where the patches are in their noise, in 16.16.
    time: u32,
}

impl Doom {
    fn step(&mut self, stage: &mut Stage, noise: Noise) {
        self.time = self.time.wrapping_add(3000);
        let patches = stage.look.fraction(PATCHES);
        let mut floor = [((LEVEL * stage.look.value(SOURCE)) << 8) - patches * 200; crate::WIDTH];
        if patches != 0 {
            add_value_noise(&mut floor, 0, self.time, 6000, patches);
        }
        stage.feed_floor(&floor);

        // Below 100% height there must be some loss even if `decay` and `turbulence` are 0.
        let loss = stage.for_height(LEVEL * stage.look.fraction(DECAY).max(16));
        let gathers = stage.look.is_on(SPREAD);
        // How far heat rises and drifts left in a step, on average, in 24.8 pixels.
        let (rise, drift) = if gathers { (128, 128) } else { (177, 127) };
        let correction = drift * stage.look.value(UPRIGHT);
        for y in stage.field.first_live_line()..FLOOR {
            let mut shifts = stage.draught.at(y).gusts(&stage.look);
            let rounding = correction + (stage.random.next() >> 24) as i32;
            for shift in &mut shifts {
                // Whole pixels only, which keeps the grain sharp.
                *shift = (*shift + rounding) >> 8;
            }
            let loss = stage.random.round(loss) as u32;
            if gathers {
                stage.field.wrap_edges(y);
                stage.field.wrap_edges(y + 1);
                let lines = &mut stage.field.lines_mut()[y..y + 2];
                gather(lines.as_flattened_mut(), &shifts, loss, &mut stage.random);
            } else {
                let (line, below) = stage.field.line_and_below(y);
                scatter(line, &below[0], &shifts, loss, &mut stage.random);
            }
            stage.field.extend_edges(y);
        }
        stage.field.extend_edges(FLOOR);
        stage.finish_step(rise, false, noise);
    }
}

/// The original draws k from 0 to 3 with odds 1:2:2:1 and scans by columns, so that of several
/// cells writing to one place k = 0 prevails, then 3, 2 and 1. By rows it is 3, 2, 1, 0. These
/// odds, for a random byte, give each k the same chance of prevailing as in the original.
static THROWS: [u8; 256] = table!(256, |byte| match byte {
    0..89 => 0,
    89..152 => 1,
    152..221 => 2,
    _ => 3,
});

/// Each cell below draws k, and writes its heat, less `loss` if k is odd, at x + 1 - k.
#[inline(never)]
fn scatter(line: &mut Line, below: &Line, shifts: &[i32; GUSTS], loss: u32, random: &mut Random) {
    let mut chance = *random;
    for (index, cells) in below[MARGIN..STRIDE - MARGIN]
        .as_chunks::<4>()
        .0
        .iter()
        .enumerate()
    {
        let left = MARGIN + 4 * index - 2;
        let targets = &mut line[left.wrapping_add_signed(shifts[index / 2] as isize)..][..7];
        let draws = chance.next().to_le_bytes();
        for x in 0..4 {
            if cells[x] == 0 {
                targets[x + 2] = 0;
            } else {
                let k = u32::from(THROWS[usize::from(draws[x])] & 3);
                targets[x + 3 - k as usize] =
                    u32::from(cells[x]).saturating_sub((k & 1) * loss) as u8;
            }
        }
    }
    *random = chance;
}

/// Each cell of the first line flips three coins: read to the right, read below, lose heat.
#[inline(never)]
fn gather(lines: &mut [u8], shifts: &[i32; GUSTS], loss: u32, random: &mut Random) {
    let mut chance = *random;
    for (index, &shift) in shifts.iter().enumerate() {
        let left = MARGIN + index * GUST_WIDTH;
        let sources =
            &lines[left.wrapping_add_signed(-shift as isize)..][..STRIDE + GUST_WIDTH + 1];
        let coins = chance.next();
        let cells: [u8; GUST_WIDTH] = core::array::from_fn(|x| {
            let coin = |number: usize| (coins >> (3 * x + number)) & 1;
            let source = sources[x + coin(0) as usize + coin(1) as usize * STRIDE];
            u32::from(source).saturating_sub(coin(2) * loss) as u8
        });
        lines[left..][..GUST_WIDTH].copy_from_slice(&cells);
    }
    *random = chance;
}

impl Fire for Doom {
    const HELP: &str = "Heat hopping upward at random, as in PlayStation DOOM";
    const PALETTE: NamedPalette = NamedPalette::named("fire");
    const KEEPS_HEAT: bool = true;

    fn start(stage: &mut Stage) -> Self {
        Self {
            time: stage.random.next(),
        }
    }

    fn advance(&mut self, stage: &mut Stage, noise: Noise) {
        for _ in 0..stage.steps() {
            self.step(stage, noise);
        }
    }

    fn draw(&self, stage: &Stage, y: usize, heat: &mut HeatRow) {
        if !stage.look.is_on(SOFTEN) {
            return stage.field.read(y, heat);
        }
        let (own, below) = (
            stage.field.padded_words(y),
            stage.field.padded_words((y + 1).min(FLOOR)),
        );
        let mut next = mean(own[1], below[1]);
        for (index, word) in heat.words.iter_mut().enumerate() {
            let middle = next;
            next = mean(own[index + 2], below[index + 2]);
            *word = mean(middle, (middle >> 8) | (next << 24));
        }
    }
}
