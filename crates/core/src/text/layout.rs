//! Breaks a text into lines, at the largest size at which it fits.

use super::font::{Glyph, ROWS};
use crate::{HEIGHT, WIDTH};

const MOST_LINES: usize = HEIGHT / ROWS;

pub(super) struct Layout<'a> {
    pub scale: usize,
    lines: [&'a [u8]; MOST_LINES],
    count: usize,
}

impl<'a> Layout<'a> {
    pub fn new(text: &'a [u8], mut scale: usize) -> Self {
        loop {
            let mut layout = Self {
                scale,
                lines: [&[]; MOST_LINES],
                count: 0,
            };
            // At the smallest size any text fits, since there words may be cut.
            if layout.wrap(text) || scale == 1 {
                return layout;
            }
            scale -= 1;
        }
    }

    pub fn lines(&self) -> &[&'a [u8]] {
        &self.lines[..self.count]
    }

    /// The width of a line in pixels.
    pub fn width(&self, line: &[u8]) -> usize {
        let advances: usize = line.iter().map(|&byte| Glyph::of(byte).advance()).sum();
        advances.saturating_sub(1) * self.scale
    }

    /// Whether all of the text found room.
    fn wrap(&mut self, text: &'a [u8]) -> bool {
        let mut rest = text.trim_ascii();
        while !rest.is_empty() {
            let mut used = 0;
            let fits = |&&byte: &&u8| {
                used += Glyph::of(byte).advance() * self.scale;
                used <= WIDTH + self.scale
            };
            let fitting = rest.iter().take_while(fits).count();
            let word_end = (1..=fitting)
                .rev()
                .find(|&end| rest.get(end).is_none_or(|&next| next == b' '));
            if (word_end.is_none() && self.scale > 1)
                || (self.count + 1) * ROWS * self.scale > HEIGHT
            {
                return false;
            }
            let (line, next) = rest.split_at(word_end.unwrap_or(fitting));
            self.lines[self.count] = line.trim_ascii();
            self.count += 1;
            rest = next.trim_ascii();
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Text, random::Random};

    #[test]
    fn wraps_between_words_and_shrinks_only_when_it_must() {
        let layout = Layout::new(b" Happy  birthday Ada ", 2);
        assert_eq!(
            (layout.scale, layout.lines()),
            (2, &[&b"Happy"[..], b"birthday", b"Ada"][..])
        );
        assert_eq!(Layout::new(b"FIRE", 3).scale, 3);
        assert_eq!(Layout::new(b"Fireplace", 3).scale, 2);
        assert_eq!(Layout::new(b"Conflagrations", 3).scale, 1);
    }

    #[test]
    fn no_character_of_the_longest_text_is_lost() {
        let mut random = Random::new(5);
        for _ in 0..5000 {
            let text = [0; Text::MAX_CHARS].map(|_| if random.below(9) == 0 { b' ' } else { b'W' });
            let layout = Layout::new(&text, 3);
            let letters = |text: &[u8]| text.iter().filter(|&&byte| byte == b'W').count();
            assert_eq!(letters(&layout.lines().concat()), letters(&text));
            assert!(
                layout
                    .lines()
                    .iter()
                    .all(|line| layout.width(line) <= WIDTH)
            );
        }
    }
}
