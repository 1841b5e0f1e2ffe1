//! Scenes that the computer and the LX106 both play, to compare their frames.

#![no_std]
#![forbid(unsafe_code)]

use brazier_core::{
    Ambience, Checksum, Effect, Engine, FrameSize, Gradient, HEIGHT, Look, NamedPalette, Palette,
    Param, Preset, Row, Stir, Stop, Text,
};

/// What the compiler's helper routines give for seeded operands, folded into one word.
///
/// The effects rarely divide or use 64 bits, so their frames alone would hardly test these.
pub fn arithmetic(seed: u32) -> u32 {
    let mut dice = Dice::new(seed);
    let mut digest = 0_u64;
    for _ in 0..2000 {
        let (a, b) = (dice.wide(), dice.wide().max(2));
        let (c, d) = (a as u32, (b as u32).max(2));
        let (e, f) = (core::hint::black_box(a), core::hint::black_box(c));
        for result in [
            a / b,
            e % b,
            a.wrapping_mul(b),
            (a as i64).wrapping_div(b as i64) as u64,
            (e as i64).wrapping_rem(b as i64) as u64,
            u64::from(c / d),
            u64::from(f % d),
            (c as i32).wrapping_div(d as i32) as u64,
            (f as i32).wrapping_rem(d as i32) as u64,
        ] {
            digest = digest.rotate_left(7).wrapping_add(result);
        }
    }
    (digest ^ digest >> 32) as u32
}

/// Added to the number of a scene, plays it in portrait.
pub const PORTRAIT: u32 = 1 << 16;
/// Added to the number of a scene so many times, plays it at that entry of [`SIZES`].
pub const NEXT_SIZE: u32 = 1 << 17;
/// The sizes of common panels, in landscape.
pub const SIZES: [(usize, usize); 8] = [
    (160, 80),
    (160, 128),
    (128, 128),
    (240, 135),
    (240, 240),
    (284, 76),
    (320, 172),
    (320, 240),
];

/// Plays a scene, and reports each frame's checksum and how far `clock` moved while the engine
/// worked on it.
///
/// The first scenes are the built-in presets, in order. Each later one is a different script of
/// random changes, whose own cost is not counted.
pub fn play(
    engine: &mut Engine,
    scene: u32,
    frames: u32,
    clock: impl Fn() -> u32,
    mut report: impl FnMut(u32, u32),
) {
    let (width, height) = SIZES[(scene / NEXT_SIZE) as usize];
    let size = FrameSize::new(width, height).expect("no side is too long");
    engine.set_frame_size(if scene & PORTRAIT == 0 {
        size
    } else {
        size.turned()
    });
    let preset = Preset::all().nth((scene % PORTRAIT) as usize);
    let look = preset.map_or_else(Look::default, |preset| preset.look());
    engine.restart(&look, 1);
    let mut dice = Dice::new(scene);
    for _ in 0..frames {
        if preset.is_none() && dice.below(3) == 0 {
            change(engine, &mut dice);
            engine.stir(Stir::from_bytes((dice.next() & 0xFFFF_7F7F).to_le_bytes()));
        }
        let began = clock();
        engine.advance();
        let advancing = clock().wrapping_sub(began);
        let (checksum, drawing) = draw(engine, &clock);
        report(checksum, advancing + drawing);
    }
}

/// The frame's checksum, and how far `clock` moved while it was drawn.
#[inline(never)]
fn draw(engine: &Engine, clock: impl Fn() -> u32) -> (u32, u32) {
    let (size, mut checksum) = (engine.frame_size(), Checksum::new());
    let mut cost = 0;
    // The board draws these two sizes by rows, and the others by lines.
    if size == size.orientation().into() {
        let mut row = Row::new();
        for y in 0..HEIGHT {
            let began = clock();
            engine.draw_row(y, &mut row);
            cost += clock().wrapping_sub(began);
            checksum.add(&row);
        }
    } else {
        let line = &mut [0; FrameSize::MOST_LINE_WORDS][..size.line_words()];
        let mut lines = engine.lines();
        for y in 0..size.height() {
            let began = clock();
            lines.draw(y, line);
            cost += clock().wrapping_sub(began);
            checksum.add_line(line);
        }
    }
    (checksum.value(), cost)
}

fn change(engine: &mut Engine, dice: &mut Dice) {
    let mut look = *engine.look();
    match dice.below(16) {
        0 | 1 => look.effect = dice.pick(Effect::all),
        2 => look.palette = Palette::Named(dice.pick(NamedPalette::all)),
        3 => look.palette = random_palette(dice),
        4 => look.text = random_text(dice),
        5 => look = dice.pick(Preset::all).look(),
        6 => change_evening(engine, dice),
        _ => {
            for _ in 0..=dice.below(4) {
                let effect = look.effect;
                let param = dice.pick(|| Param::all().filter(|param| param.applies_to(effect)));
                let value = random_value(param, dice);
                look.set(param, value).expect("the value is in range");
            }
        }
    }
    match dice.below(32) {
        0 => engine.restart(&look, dice.next()),
        1..=3 => engine.fade_to(&look),
        _ => engine.set_look(&look),
    }
}

fn change_evening(engine: &mut Engine, dice: &mut Dice) {
    let mut ambience = Ambience::NEUTRAL;
    ambience.power = dice.below(8) != 0;
    ambience.dimmer = 100 - dice.below(100) as u8;
    ambience.gamma = 50 + dice.below(251) as u16;
    ambience.burn_time = [0, 10, Ambience::LONGEST_TIME][dice.below(3) as usize];
    ambience.rest_time = dice.below(2);
    engine.set_ambience(ambience);
    match dice.below(4) {
        0 => engine.put_log_on(),
        _ => engine.set_evening(dice.below(ambience.burn_ticks() + 1)),
    }
}

/// One of the two ends of the range half of the time.
fn random_value(param: Param, dice: &mut Dice) -> i16 {
    let (min, max) = (i32::from(param.min()), i32::from(param.max()));
    let value = match dice.below(4) {
        0 => min,
        1 => max,
        _ => min + dice.below((max - min + 1) as u32) as i32,
    };
    value as i16
}

fn random_palette(dice: &mut Dice) -> Palette {
    let count = 2 + dice.below(Gradient::MAX_STOPS as u32 - 1);
    let stops: [Stop; Gradient::MAX_STOPS] = core::array::from_fn(|index| {
        let [red, green, blue, _] = dice.next().to_le_bytes();
        Stop {
            position: (index as u32 * 255 / (count - 1)) as u8,
            rgb: [red, green, blue],
        }
    });
    Gradient::new(&stops[..count as usize]).map_or(Palette::Auto, Palette::Custom)
}

fn random_text(dice: &mut Dice) -> Text {
    let codes: [u16; Text::MAX_CHARS] = core::array::from_fn(|_| match dice.below(4) {
        0 => 0xC0 + dice.below(0x13E) as u16,
        _ => 0x20 + dice.below(0x5F) as u16,
    });
    let length = dice.below(Text::MAX_CHARS as u32 + 1) as usize;
    Text::from_codes(codes.into_iter().take(length)).expect("the font has all of these")
}

/// Marsaglia's xorshift32.
struct Dice(u32);

impl Dice {
    fn new(seed: u32) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9) | 1)
    }

    fn next(&mut self) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0
    }

    /// A number of any magnitude up to 64 bits, of either sign.
    fn wide(&mut self) -> u64 {
        let bits = u64::from(self.next()) << 32 | u64::from(self.next());
        (bits as i64 >> self.below(64)) as u64
    }

    fn below(&mut self, limit: u32) -> u32 {
        self.next() % limit
    }

    fn pick<I: Iterator>(&mut self, items: impl Fn() -> I) -> I::Item {
        let index = self.below(items().count() as u32);
        items().nth(index as usize).expect("the index is in range")
    }
}
