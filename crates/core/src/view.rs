//! The fire as a frame shows it, which may be between two of its steps.

use crate::{
    field::{Field, MOST_PADDED_WORDS},
    firebox::Firebox,
    lanes,
};

/// Room for one line of the field, with its margins.
pub(crate) type LineBuffer = [u32; MOST_PADDED_WORDS];

/// Where an effect has left the heat of a row.
#[derive(Clone, Copy)]
pub(crate) enum Drawn<'a> {
    /// In the buffer that it was given.
    InBuffer,
    /// Here, which spares a copy.
    Ready(&'a [u32]),
}

impl Drawn<'_> {
    #[inline(always)]
    pub fn move_into(self, buffer: &mut [u32]) {
        if let Self::Ready(heat) = self {
            buffer.copy_from_slice(heat);
        }
    }
}

/// What an effect draws from.
///
/// An effect that keeps heat moves in whole steps. At any speed but 100% and 200% a frame falls
/// between two of them, and shows a blend of the heat before and after the latest.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub firebox: &'a Firebox,
    /// The other layer's field. Outside fades it is free to hold the heat before the latest step.
    pub spare: &'a Field,
}

impl<'a> View<'a> {
    /// Line `y` of the field with its margins, blended into `buffer` if need be.
    #[inline(always)]
    pub fn line(&self, y: usize, buffer: &'a mut Option<LineBuffer>) -> &'a [u32] {
        let length = self.firebox.field.line_words();
        self.words(y * length, length, length, buffer)
    }

    /// Like [`View::line`], for any words of a field whose lines are `stride` words apart.
    #[inline(always)]
    pub fn words(
        &self,
        start: usize,
        count: usize,
        stride: usize,
        buffer: &'a mut Option<LineBuffer>,
    ) -> &'a [u32] {
        if self.firebox.clock.between_steps().is_some() {
            self.blend_anew(start, count, stride, buffer)
        } else {
            &self.firebox.field.words[start..start + count]
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn blend_anew(
        self,
        start: usize,
        count: usize,
        stride: usize,
        buffer: &mut Option<LineBuffer>,
    ) -> &[u32] {
        let blended = &mut buffer.insert([0; MOST_PADDED_WORDS])[..count];
        self.blend(start, stride, 0, blended);
        blended
    }

    /// Shows line `y` as it is, for an effect's `draw`.
    #[inline(always)]
    pub fn show(&self, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        let stride = self.firebox.field.line_words();
        self.show_words(y * stride + 1, stride, heat)
    }

    /// Like [`View::show`], for any words of a field whose lines are `stride` words apart.
    #[inline(always)]
    pub fn show_words(&self, start: usize, stride: usize, heat: &mut [u32]) -> Drawn<'a> {
        if self.firebox.clock.between_steps().is_none() {
            return Drawn::Ready(&self.firebox.field.words[start..start + heat.len()]);
        }
        self.blend(start, stride, 0, heat);
        Drawn::InBuffer
    }

    /// Draws what lies `share` 256ths of the way from these words to those of the next line, if one
    /// blend can do that.
    #[inline(always)]
    pub fn try_show_between(
        &self,
        start: usize,
        stride: usize,
        share: u32,
        heat: &mut [u32],
    ) -> bool {
        let clock = &self.firebox.clock;
        let blends_lines = clock.between_steps().is_some() && !clock.has_kept_last_step;
        if blends_lines {
            self.blend(start, stride, share, heat);
        }
        blends_lines
    }

    /// Blends the words from `start` on into `blended`, which is cold. Where lines stand in for
    /// steps, `lower` reads so many 256ths of a line further down.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn blend(self, start: usize, stride: usize, lower: u32, blended: &mut [u32]) {
        let (field, clock) = (&self.firebox.field, &self.firebox.clock);
        let share = clock.between_steps().unwrap_or(0) + lower;
        let (start, share) = (start + stride * (share >> 8) as usize, share & 255);
        let before = if clock.has_kept_last_step {
            &self.spare.words[start..]
        } else {
            // Heat rises about a line in a step, so before it each line was like the one above.
            &field.words[start.checked_sub(stride).unwrap_or(start)..]
        };
        // A step changes most cells by a level or two. Rounded alike, they would all turn at once.
        let rounding = 0xC040_8000 + lanes::splat((start * 39 / 2 % 64) as u8);
        let lines = before.iter().zip(&field.words[start..]);
        for (word, (&before, &after)) in blended.iter_mut().zip(lines) {
            if before | after != 0 {
                *word = lanes::mix_rounded(before, 256 - share, after, share, rounding);
            }
        }
    }
}
