//! Runs a look, and fades from one to the next.

use core::fmt;

use crate::{
    FrameSize, HEIGHT, Lines, Look, Orientation, Row, Stir, TICKS_PER_SECOND,
    air::Air,
    colour_table::Rounding,
    field::MOST_WORDS,
    lanes::opaque,
    layer::Layer,
    line_pixels,
    noise::{self, Noise},
    params::common::FADE,
    shape::Shape,
};

/// A change of effect always fades for at least this many ticks, so that the new fire can catch.
/// A fade that holds up another one is also over within this many.
const SHORTEST_FADE: i32 = 12;
/// The progress of a whole fade.
const WHOLE: i32 = 1 << 20;

const _: () = assert!(
    size_of::<Engine>() <= 48 * 1024,
    "the board has 80 KiB for everything"
);

/// The whole state of the fire.
///
/// ```
/// use brazier_core::{Engine, HEIGHT, Orientation, Preset, Row};
///
/// let mut engine = Engine::new();
/// engine.set_orientation(Orientation::Portrait);
/// engine.restart(&Preset::from_name("candle").unwrap().look(), 1);
///
/// // Sixty times a second:
/// engine.advance();
/// let mut row = Row::new();
/// for y in 0..HEIGHT {
///     engine.draw_row(y, &mut row);
///     // Send `row.bytes()` to the panel.
/// }
/// ```
#[derive(Clone)]
#[repr(C)]
pub struct Engine {
    /// The latest look given. The front layer follows it.
    wanted: Look,
    /// How the front layer has yet to catch up.
    pending: Pending,
    /// Whether the frame is neither 160x80 nor 80x160.
    is_of_other_size: bool,
    size: FrameSize,
    /// The seed of the last restart, to relight the fire with at another size.
    seed: u32,
    front: usize,
    /// The part of the fade that is still to come, out of `WHOLE`, and how much goes each tick.
    fade_left: i32,
    fade_step: i32,
    /// The back layer runs only while it fades out.
    layers: [Layer; 2],
    air: Air,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
enum Pending {
    Nothing,
    Retune,
    Fade,
}

impl Engine {
    /// An engine that draws black until it is given a look.
    ///
    /// It is all zero bytes, so a `static` one takes no room in a firmware image.
    pub const fn new() -> Self {
        Self {
            wanted: Look::BLANK,
            pending: Pending::Nothing,
            is_of_other_size: false,
            size: FrameSize::UNSET,
            seed: 0,
            front: 0,
            fade_left: 0,
            fade_step: 0,
            layers: [Layer::DARK; 2],
            air: Air::STILL,
        }
    }

    /// Lights a new fire. Nothing from before has any influence on it, except the frame's size.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn restart(&mut self, look: &Look, seed: u32) {
        self.wanted = *look;
        self.pending = Pending::Nothing;
        self.fade_left = 0;
        self.seed = seed;
        let shape = Shape::of(self.frame_size());
        self.air.calm(shape);
        let front = &mut self.layers[self.front];
        front.restart(look, shape, seed, noise::simplex);
        front.light_alone();
    }

    /// Changes the settings under the burning fire, from the next tick on.
    ///
    /// Another effect takes over the heat and fades in over a fifth of a second.
    pub fn set_look(&mut self, look: &Look) {
        self.request(look, Pending::Retune);
    }

    /// Cross-fades to `look` over the time that its `fade` parameter gives.
    ///
    /// A fade that is under way is hurried to its end first, so the picture never jumps.
    pub fn fade_to(&mut self, look: &Look) {
        self.request(look, Pending::Fade);
    }

    /// Gives the frame another size. A burning fire is lit anew, with the latest look and seed,
    /// unless it already has this size.
    pub fn set_frame_size(&mut self, size: FrameSize) {
        let is_changed = self.frame_size() != size;
        self.size = size;
        self.is_of_other_size = size != size.orientation().into();
        if is_changed && self.layers[self.front].is_started() {
            let look = self.wanted;
            self.restart(&look, self.seed);
        }
    }

    /// The size of the frame; 160x80 unless it was set.
    #[inline]
    pub fn frame_size(&self) -> FrameSize {
        if self.size.width() == 0 {
            FrameSize::default()
        } else {
            self.size
        }
    }

    /// Makes the frame 160x80 or 80x160, as [`Engine::set_frame_size`] does.
    pub fn set_orientation(&mut self, orientation: Orientation) {
        self.set_frame_size(orientation.into());
    }

    /// Portrait if the frame is taller than wide.
    pub fn orientation(&self) -> Orientation {
        self.size.orientation()
    }

    /// Pushes the air at one place in the next tick, if the effect [has air](crate::Effect::has_air).
    /// Of several calls between two ticks, the last counts.
    ///
    /// It is no part of the look, but like any change it must reach two engines at the same tick
    /// for them to stay in step.
    pub fn stir(&mut self, stir: Stir) {
        self.air.stir = stir;
    }

    /// The latest look given.
    pub fn look(&self) -> &Look {
        &self.wanted
    }

    /// Moves on by one tick.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(&mut self) {
        self.advance_with(noise::simplex);
    }

    /// Moves on by one tick, taking all new simplex noise from another implementation.
    pub fn advance_with(&mut self, noise: Noise) {
        if !self.layers[self.front].is_started() {
            return;
        }
        self.catch_up();
        self.fade_left = (self.fade_left - self.fade_step).max(0);
        let share = self.front_share();
        let (front, back, air) = self.parts();
        air.is_moved = false;
        front.advance(back, air, share.is_some(), noise);
        match share {
            None => front.light_alone(),
            Some(share) => {
                air.is_moved = front.look().effect.has_air();
                back.advance(front, air, true, noise);
                front.light(share, Rounding::Dither);
                back.light(256 - share, Rounding::CounterDither);
            }
        }
    }

    /// Draws the current frame line by line, whatever its size.
    ///
    /// ```
    /// use brazier_core::{Engine, FrameSize, Look};
    ///
    /// let size = FrameSize::new(240, 240).unwrap();
    /// let mut engine = Engine::new();
    /// engine.set_frame_size(size);
    /// engine.restart(&Look::default(), 1);
    ///
    /// engine.advance();
    /// let (mut lines, mut line) = (engine.lines(), [0; FrameSize::MOST_LINE_WORDS]);
    /// for y in 0..size.height() {
    ///     lines.draw(y, &mut line);
    ///     // Send the first `2 * size.width()` bytes of `line` to the panel.
    /// }
    /// ```
    #[inline(always)]
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(
            self.frame_size(),
            self.front_and_back(),
            self.fade_left != 0,
        )
    }

    /// Draws the whole of the current frame in reading order, red in the top five bits. Pixels
    /// that `frame` has no room for are left out.
    pub fn draw_frame(&self, frame: &mut [u16]) {
        let (size, mut lines) = (self.frame_size(), self.lines());
        let line = &mut [0; FrameSize::MOST_LINE_WORDS];
        for (y, pixels) in (0..size.height()).zip(frame.chunks_mut(size.width())) {
            lines.draw(y, line);
            for (pixel, drawn) in pixels.iter_mut().zip(line_pixels(line)) {
                *pixel = drawn;
            }
        }
    }

    /// Draws row `y` of a frame of 160x80 or 80x160. Panics unless `y` is below [`HEIGHT`].
    ///
    /// In portrait, `row` gets rows `2 * y` and `2 * y + 1` of 80 pixels each. Frames of other
    /// sizes do not fit in rows, and give black; draw them with [`Engine::lines`].
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw_row(&self, y: usize, row: &mut Row) {
        assert!(y < HEIGHT);
        let ([front, back], pixels) = (self.front_and_back(), row.words_mut());
        if self.is_of_other_size {
            return pixels.fill(0);
        }
        self.paint(front, back, y, pixels, false);
        if self.fade_left != 0 {
            self.paint(back, front, y, pixels, true);
        }
    }

    /// The front layer's colours replace what `pixels` hold, and the back layer's are added.
    #[inline(always)]
    fn paint(&self, layer: &Layer, other: &Layer, y: usize, pixels: &mut [u32], is_over: bool) {
        let buffer = &mut [0; MOST_WORDS];
        if self.orientation().is_portrait() {
            let (buffers, halves) = (
                buffer.split_at_mut(MOST_WORDS / 2),
                pixels.split_at_mut(MOST_WORDS),
            );
            layer.paint(other, 2 * y, buffers.0, halves.0, is_over);
            layer.paint(other, 2 * y + 1, buffers.1, halves.1, is_over);
        } else {
            layer.paint(other, y, buffer, pixels, is_over);
        }
    }

    #[inline(always)]
    fn front_and_back(&self) -> [&Layer; 2] {
        [
            &self.layers[self.front % 2],
            &self.layers[1 - self.front % 2],
        ]
    }

    fn request(&mut self, look: &Look, how: Pending) {
        if self.layers[self.front].is_started() {
            self.wanted = *look;
            self.pending = self.pending.max(how);
        } else {
            self.restart(look, 0);
        }
    }

    fn catch_up(&mut self) {
        let mut ticks = match self.pending {
            Pending::Nothing => return,
            Pending::Retune => 0,
            Pending::Fade => self.wanted.value(FADE) * (TICKS_PER_SECOND as i32 / 10),
        };
        if self.wanted.effect != self.layers[self.front].look().effect {
            ticks = ticks.max(SHORTEST_FADE);
        }

        if ticks == 0 {
            self.layers[self.front].retune(&self.wanted);
        } else if self.fade_left != 0 {
            self.fade_step = self.fade_step.max(WHOLE / SHORTEST_FADE + 1);
            return;
        } else {
            self.front = 1 - self.front;
            let wanted = self.wanted;
            let (front, back, air) = self.parts();
            if !back.look().effect.has_air() {
                air.calm(back.shape());
            }
            front.branch_from(back, &wanted);

            (self.fade_left, self.fade_step) = (WHOLE, WHOLE / ticks + 1);
        }
        self.pending = Pending::Nothing;
    }

    /// The front layer's part of the light in 256ths, eased at both ends, while a fade runs.
    fn front_share(&self) -> Option<i32> {
        let done = (WHOLE - self.fade_left) >> 12;
        (self.fade_left != 0).then_some((done * done * (768 - 2 * done)) >> 16)
    }

    /// The front layer, the back layer and the air.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn parts(&mut self) -> (&mut Layer, &mut Layer, &mut Air) {
        let [first, second] = &mut self.layers;
        // Hidden, or the compiler chooses between the layers anew for each field that is used.
        let (front, back) = opaque(if self.front == 0 {
            (first, second)
        } else {
            (second, first)
        });
        (front, back, &mut self.air)
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Engine")
            .field("look", &self.wanted)
            .field("size", &self.frame_size())
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}
