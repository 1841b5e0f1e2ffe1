//! Runs a look, and fades from one to the next.

use core::fmt;

use bytemuck::must_cast_mut;

use crate::{
    Ambience, FrameSize, HEIGHT, Lines, Look, Orientation, Row, Stir, TICKS_PER_SECOND,
    air::Air,
    colour_table::Rounding,
    evening::Evening,
    field::MOST_WORDS,
    gamma::Gamma,
    lanes::{opaque, unrolled},
    layer::Layer,
    line_pixels,
    noise::{self, Noise},
    params::common::{DITHER, FADE},
    room::Room,
    shape::Shape,
};

/// A change of effect always fades for at least this many ticks, so that the new fire can catch.
/// A fade that holds up another one is also over within this many.
const SHORTEST_FADE: i32 = 12;
/// The progress of a whole fade.
const WHOLE: i32 = 1 << 20;
/// Flames take about this many ticks to follow their fuel.
const SETTLING_TICKS: u32 = 90;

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
    evening: Evening,
    /// What the dimmer takes from the colours, in 256ths.
    dimming: u16,
    gamma: Gamma,
    room: Room,
    is_room_due: bool,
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
            evening: Evening::ENDLESS,
            dimming: 0,
            gamma: Gamma::STRAIGHT,
            room: Room::DARK,
            is_room_due: false,
            layers: [Layer::DARK; 2],
            air: Air::STILL,
        }
    }

    /// Lights a new fire. Nothing from before has any influence on it, except the frame's size,
    /// the [`Ambience`] and the [evening](Engine::evening).
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn restart(&mut self, look: &Look, seed: u32) {
        (self.wanted, self.seed) = (*look, seed);
        self.evening.restart();
        self.kindle();
        self.light();
    }

    /// Lays a new fire of the latest look and seed.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn kindle(&mut self) {
        self.pending = Pending::Nothing;
        self.fade_left = 0;
        (self.room, self.is_room_due) = (Room::DARK, false);
        let shape = Shape::of(self.frame_size());
        self.air.calm(shape);
        self.layers[self.front].restart(
            &self.wanted,
            shape,
            &self.evening,
            self.seed,
            noise::simplex,
        );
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
    #[cfg_attr(target_arch = "xtensa", inline(never))]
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

    /// Changes what holds for every look, from the next tick on.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn set_ambience(&mut self, ambience: Ambience) {
        self.evening.set(&ambience);
        // 2.56 in 16.16, as for a look's brightness.
        self.dimming =
            256 - ((u32::from(ambience.dimmer.min(100)) * 167_772 + 0x8000) >> 16) as u16;
        if self.gamma.set(ambience.gamma) {
            self.layers.iter_mut().for_each(Layer::forget_colours);
        }
    }

    /// The ticks since the fire was lit: 0 if it burns for ever, and else less than the
    /// [`Ambience`]'s two times together. Without a rest time it stops at the burn time.
    pub fn evening(&self) -> u32 {
        self.evening.ticks()
    }

    /// Jumps to so many ticks after lighting, round as many days as that takes. The next tick shows
    /// the logs and candles of that moment, and flames follow within a second or two.
    ///
    /// After [`Engine::set_ambience`], this and [`Engine::restart`], two engines draw the same frames.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn set_evening(&mut self, ticks: u32) {
        self.evening.jump_to(ticks);
    }

    /// Runs the fire for a second and a half while the evening stands still, so that a paused
    /// picture shows what [`Engine::set_evening`] or [`Engine::set_ambience`] changed.
    pub fn settle(&mut self) {
        for _ in 0..SETTLING_TICKS {
            self.burn(noise::simplex);
        }
    }

    /// Starts the evening again with a shower of sparks, and lights a fire that has burnt out. It
    /// does nothing while the power is off.
    pub fn put_log_on(&mut self) {
        self.evening.put_log_on();
    }

    /// Whether it has power and a burn time, of which some is left.
    pub fn is_burning_down(&self) -> bool {
        self.evening.is_burning_down()
    }

    /// Whether it has burnt out, or died for want of power. Frames are then black, and a tick costs
    /// next to nothing.
    pub fn is_dark(&self) -> bool {
        self.evening.is_dark()
    }

    /// The light of the flames for a row of lamps, from left to right, in the palette's red, green
    /// and blue. It follows the picture in all but the [`Ambience`]'s dimmer and gamma.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn firelight(&self, colours: &mut [[u8; 3]]) {
        colours.fill([0; 3]);
        let layers = if self.fade_left == 0 { 1 } else { 2 };
        for layer in self.front_and_back().into_iter().take(layers) {
            layer.shine(&self.room, colours);
        }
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
        self.evening.count();
        self.burn(noise);
    }

    /// All of a tick but the counting of the evening.
    fn burn(&mut self, noise: Noise) {
        if !self.layers[self.front].is_started() {
            return;
        }
        let was_dark = self.is_dark();
        self.evening.follow();
        let effect_before = self.layers[self.front].look().effect;
        match (was_dark, self.is_dark()) {
            (true, true) => return,
            (true, false) => self.kindle(),
            (false, _) => self.catch_up(),
        }
        self.fade_left = (self.fade_left - self.fade_step).max(0);
        let (evening, fade_left) = (self.evening, self.fade_left);
        let (front, back, air) = self.parts();
        air.is_moved = false;
        front.advance(back, air, &evening, fade_left != 0, noise);
        // The tick in which another effect starts is the board's longest, so the old one sits it out.
        let is_takeover = fade_left != 0 && front.look().effect != effect_before;
        if fade_left != 0 && !is_takeover {
            air.is_moved = front.look().effect.has_air();
            back.advance(front, air, &evening, true, noise);
        }
        self.light();
        // The heaviest fades have no time to spare, so in a fade the room follows half as fast.
        self.is_room_due = !is_takeover && (!self.is_room_due || fade_left == 0);
        if self.is_room_due {
            self.light_room();
        }
    }

    /// Prepares the colours of the frame.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn light(&mut self) {
        let (share, dimmer, gamma) = (
            self.front_share(),
            256 - i32::from(self.dimming),
            self.gamma,
        );
        let (front, back, _) = self.parts();
        let rounding = match share {
            None if !front.look().is_on(DITHER) => Rounding::Down,
            _ => Rounding::Dither,
        };
        front.light(share.unwrap_or(256), rounding, dimmer, &gamma);
        if let Some(share) = share {
            back.light(256 - share, Rounding::CounterDither, dimmer, &gamma);
        }
    }

    /// Lets the room follow whichever layer gives more of the light.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn light_room(&mut self) {
        let shown = (self.front + usize::from(self.fade_left > WHOLE / 2)) % 2;
        let (layer, other) = (&self.layers[shown], &self.layers[1 - shown]);
        let heat = &mut [0; MOST_WORDS][..layer.shape().width() / 4];
        layer.draw_for_room(other, self.room.next_row(layer.shape().height()), heat);
        self.room.follow(heat);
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
        // Written out, since `memset` or a loop would take twice as long or more.
        let cold = opaque(0_u32);
        let words = &mut unrolled!([0, 1, 2, 3, 4], |_part| unrolled!(
            [0, 1, 2, 3, 4, 5, 6, 7],
            |_word| cold
        ));
        let buffer: &mut [u32; MOST_WORDS] = must_cast_mut(words);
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
            self.start_fade(ticks);
        }
        self.pending = Pending::Nothing;
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start_fade(&mut self, ticks: i32) {
        self.front = 1 - self.front;
        let wanted = self.wanted;
        let (front, back, air) = self.parts();
        if !back.look().effect.has_air() {
            air.calm(back.shape());
        }
        front.branch_from(back, &wanted);
        (self.fade_left, self.fade_step) = (WHOLE, WHOLE / ticks + 1);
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
