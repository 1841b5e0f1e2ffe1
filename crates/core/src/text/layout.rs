//! Breaks a text into lines, at the largest size at which it fits.

use core::ops::Range;

use super::font::{Glyph, ROWS};
use crate::{
    Text,
    shape::{LONG_SIDE, SHORT_SIDE, Shape},
};

const MOST_LINES: usize = LONG_SIDE / ROWS;

/// Where lines may end, from the tidiest to what saves most room. The text's own line breaks count
/// in all but the last two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Breaks {
    BetweenWords,
    /// After each letter.
    Stacked,
    /// Also in a word that is wider than the frame.
    WithinWords,
    WhenFull,
    /// In any word, so that each line is full.
    Anywhere,
}

pub(super) struct Layout {
    pub scale: usize,
    pub line_count: usize,
    /// Where each line starts and ends in the text.
    lines: [[u8; 2]; MOST_LINES],
    /// Each character's width and the gap after it, before enlarging.
    advances: [u8; Text::MAX_CHARS],
}

impl Layout {
    /// With `may_stack`, a text that is too wide is set one letter under the other, rather than
    /// smaller, if it fits so.
    pub fn new(text: &Text, scale: usize, frame: Shape, may_stack: bool) -> Self {
        let mut layout = Self {
            scale,
            line_count: 0,
            lines: [[0; 2]; MOST_LINES],
            advances: [0; Text::MAX_CHARS],
        };
        for (advance, code) in layout.advances.iter_mut().zip(text.codes()) {
            *advance = Glyph::of(code).advance() as u8;
        }
        // The narrowest frames would cut most words, so they try to stack first.
        let cuts_first = frame.width() >= SHORT_SIDE;
        loop {
            let is_smallest = layout.scale == 1;
            let breaks = if is_smallest && cuts_first {
                Breaks::WithinWords
            } else {
                Breaks::BetweenWords
            };
            if layout.wrap(text, frame, breaks)
                || may_stack && layout.wrap(text, frame, Breaks::Stacked)
            {
                break;
            }
            if is_smallest {
                let _ = layout.wrap(text, frame, Breaks::WithinWords)
                    || layout.wrap(text, frame, Breaks::WhenFull)
                    || layout.wrap(text, frame, Breaks::Anywhere);
                break;
            }
            layout.scale -= 1;
        }
        layout
    }

    /// The places in the text of each line's characters.
    pub fn lines(&self) -> impl Iterator<Item = Range<usize>> {
        let used = self.lines.iter().take(self.line_count);
        used.map(|&[start, end]| start.into()..end.into())
    }

    /// The pixels from the start of the character at `place` to that of the next.
    pub fn advance(&self, place: usize) -> usize {
        usize::from(self.advances[place]) * self.scale
    }

    /// The width of a line in pixels.
    pub fn width(&self, line: Range<usize>) -> usize {
        line.map(|place| self.advance(place)).sum::<usize>() - self.scale
    }

    /// Whether all of the text found room.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn wrap(&mut self, text: &Text, frame: Shape, breaks: Breaks) -> bool {
        let (is_stacked, may_cut) = (breaks == Breaks::Stacked, breaks >= Breaks::WithinWords);
        let is_gap = |place: usize| text.latin1().get(place).is_none_or(|&byte| byte <= b' ');
        let ends_line = |place: usize| breaks < Breaks::WhenFull && text.latin1()[place] == b'\n';
        let length = text.latin1().len();
        self.line_count = 0;
        let mut start = 0;
        while start < length {
            if is_gap(start) {
                start += 1;
                continue;
            }
            let (mut fitting, mut used, mut word_end) = (start, 0, None);
            while fitting < length && !ends_line(fitting) && !(is_stacked && word_end.is_some()) {
                used += self.advance(fitting);
                if used > frame.width() + self.scale {
                    break;
                }
                fitting += 1;
                if is_stacked || is_gap(fitting) && !is_gap(fitting - 1) {
                    word_end = Some(fitting);
                }
            }
            if (word_end.is_none() && !may_cut)
                || (self.line_count + 1) * ROWS * self.scale > frame.height()
            {
                return false;
            }
            let tidy_end = word_end.filter(|_| breaks != Breaks::Anywhere);
            let end = tidy_end.unwrap_or(fitting);
            self.lines[self.line_count] = [start as u8, end as u8];
            self.line_count += 1;
            start = end;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::{string::String, vec::Vec};

    use super::*;
    use crate::random::Random;

    fn wide() -> Shape {
        Shape::for_frame(160, 80)
    }

    fn tall() -> Shape {
        Shape::for_frame(80, 160)
    }

    fn set(text: &str, scale: usize, frame: Shape, may_stack: bool) -> Layout {
        Layout::new(&Text::new(text).unwrap(), scale, frame, may_stack)
    }

    #[test]
    fn wraps_between_words_and_shrinks_only_when_it_must() {
        let text = " Happy  birthday Ada ";
        let layout = set(text, 2, wide(), false);
        let lines: Vec<&str> = layout.lines().map(|line| &text[line]).collect();
        assert_eq!(
            (layout.scale, &lines[..]),
            (2, &["Happy", "birthday", "Ada"][..])
        );
        assert_eq!(set("FIRE", 3, wide(), false).scale, 3);
        assert_eq!(set("Fireplace", 3, wide(), false).scale, 2);
        assert_eq!(set("Conflagrations", 3, wide(), false).scale, 1);
    }

    #[test]
    fn line_breaks_count_unless_letters_would_be_lost() {
        let lines = |text: &'static str| -> Vec<&str> {
            set(text, 1, wide(), false)
                .lines()
                .map(|line| &text[line])
                .collect()
        };
        assert_eq!(lines("\nHi \n\n you all\n"), ["Hi", "you all"]);
        assert_eq!(lines("1\n2\n3\n4\n5\n6\n7"), ["1\n2\n3\n4\n5\n6\n7"]);
    }

    #[test]
    fn the_narrowest_frame_stacks_a_word_rather_than_cut_it() {
        assert_eq!(
            set("Brazier", 2, Shape::for_frame(76, 284), true).line_count,
            7
        );
    }

    #[test]
    fn a_short_word_may_be_stacked_to_keep_its_size() {
        let set = |text, may_stack| {
            let layout = set(text, 3, tall(), may_stack);
            (layout.scale, layout.line_count)
        };
        assert_eq!([set("FIRE", false), set("FIRE", true)], [(2, 1), (3, 4)]);
        assert_eq!([set("Hi", true), set("Fireplace", true)], [(3, 1), (1, 1)]);
    }

    #[test]
    fn no_character_of_the_longest_text_is_lost() {
        let mut random = Random::new(5);
        // The last two are the lowest and the narrowest of any panel.
        let bars = [Shape::for_frame(284, 76), Shape::for_frame(76, 284)];
        let frames = [wide(), tall(), bars[0], bars[1]];
        for frame in frames.into_iter().cycle().take(20_000) {
            // No letter is wider than this one.
            let characters =
                [0; Text::MAX_CHARS].map(|_| if random.below(9) == 0 { ' ' } else { 'Щ' });
            let layout = set(&String::from_iter(characters), 3, frame, false);
            let is_letter = |&place: &usize| characters[place] != ' ';
            let kept = layout.lines().flatten().filter(is_letter);
            assert!(kept.eq((0..Text::MAX_CHARS).filter(is_letter)));
            assert!(
                layout
                    .lines()
                    .all(|line| layout.width(line) <= frame.width())
            );
        }
        assert_eq!(set("Щ", 1, wide(), false).width(0..1), 8);
    }
}
