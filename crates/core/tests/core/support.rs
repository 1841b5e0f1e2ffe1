use brazier_core::{
    Ambience, Engine, FrameSize, HEIGHT, Look, Orientation, Param, Preset, Row, WIDTH,
};

pub type Frame = Vec<[u16; WIDTH]>;

pub fn preset(name: &str) -> Look {
    Preset::from_name(name).unwrap().look()
}

pub fn with(mut look: Look, values: &[(&str, i16)]) -> Look {
    for &(name, value) in values {
        look.set(Param::from_name(name).unwrap(), value).unwrap();
    }
    look
}

pub fn size(width: usize, height: usize) -> FrameSize {
    FrameSize::new(width, height).unwrap()
}

/// Those of common panels, lying and standing.
pub fn panel_sizes() -> impl Iterator<Item = FrameSize> + Clone {
    let long_sides = [160, 160, 128, 240, 240, 284, 320, 320];
    let sides = long_sides
        .into_iter()
        .zip([80, 128, 128, 135, 240, 76, 172, 240]);
    sides.flat_map(|(long, short)| [size(long, short), size(short, long)])
}

pub fn burning(look: &Look, ticks: usize) -> Engine {
    burning_in(Orientation::Landscape, look, ticks)
}

pub fn burning_in(size: impl Into<FrameSize>, look: &Look, ticks: usize) -> Engine {
    let mut engine = Engine::new();
    engine.set_frame_size(size.into());
    engine.restart(look, 1);
    run(&mut engine, ticks);
    engine
}

/// Neutral but for what `change` does.
pub fn ambience(change: impl FnOnce(&mut Ambience)) -> Ambience {
    let mut ambience = Ambience::NEUTRAL;
    change(&mut ambience);
    ambience
}

pub fn timed(burn_time: u32, rest_time: u32) -> Ambience {
    ambience(|ambience| (ambience.burn_time, ambience.rest_time) = (burn_time, rest_time))
}

/// An hour's fire, so many percent through it.
pub fn burnt_down(size: impl Into<FrameSize>, look: &Look, percent: u32) -> Engine {
    let mut engine = burning_in(size, look, 0);
    engine.set_ambience(timed(3600, 0));
    engine.set_evening(percent * 36 * 60);
    engine.settle();
    engine
}

pub fn is_black(engine: &Engine) -> bool {
    picture(engine).iter().flatten().all(|&pixel| pixel == 0)
}

pub fn run(engine: &mut Engine, ticks: usize) {
    (0..ticks).for_each(|_| engine.advance());
}

pub fn next_frame(engine: &mut Engine) -> Frame {
    engine.advance();
    let mut row = Row::new();
    (0..HEIGHT)
        .map(|y| {
            engine.draw_row(y, &mut row);
            std::array::from_fn(|x| row.pixel(x))
        })
        .collect()
}

/// The next frame in rows as a person sees them.
pub fn next_picture(engine: &mut Engine) -> Vec<Vec<u16>> {
    engine.advance();
    picture(engine)
}

pub fn picture(engine: &Engine) -> Vec<Vec<u16>> {
    let size = engine.frame_size();
    let mut pixels = vec![0; size.pixels()];
    engine.draw_frame(&mut pixels);
    pixels.chunks(size.width()).map(<[u16]>::to_vec).collect()
}

/// From 0 (black) to 1 (white).
pub fn lightness(pixel: u16) -> f64 {
    f64::from((pixel >> 11) * 2 + ((pixel >> 5) & 63) + (pixel & 31) * 2) / 187.0
}

/// The mean over some frames and all pixels of `weight(x, y)` times their lightness.
pub fn weighed(engine: &mut Engine, frames: usize, weight: impl Fn(f64, f64) -> f64) -> f64 {
    let mut sum = 0.0;
    for _ in 0..frames {
        for (y, row) in next_picture(engine).iter().enumerate() {
            for (x, &pixel) in row.iter().enumerate() {
                sum += lightness(pixel) * weight(x as f64, y as f64);
            }
        }
    }
    sum / (frames * engine.frame_size().pixels()) as f64
}

pub fn light(engine: &mut Engine, frames: usize) -> f64 {
    weighed(engine, frames, |_, _| 1.0)
}

/// A seeded stream of numbers (Knuth's MMIX generator).
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as usize % bound
    }
}

/// Either end of the range two times in three.
pub fn value(param: Param, dice: &mut Dice) -> i16 {
    match dice.below(3) {
        0 => param.min(),
        1 => param.max(),
        _ => param.min() + dice.below((param.max() - param.min() + 1) as usize) as i16,
    }
}
