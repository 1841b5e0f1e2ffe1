//! What a column's numbers are out of.

use super::cell::Cell;
use crate::error::quoted;
use crate::{Error, Result};

/// The numbers that stand for none and for all.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale(f64, f64);

impl Scale {
    pub const UNIT: Self = Self(0.0, 1.0);
    pub const PERCENT: Self = Self(0.0, 100.0);
    pub const BYTE: Self = Self(0.0, 255.0);
    const WORD: Self = Self(0.0, 65_535.0);

    /// As `Red (0-255)` or `Position %` gives it.
    pub fn in_title(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let marks = [
            ("255", Self::BYTE),
            ("100", Self::PERCENT),
            ("%", Self::PERCENT),
            ("percent", Self::PERCENT),
        ];
        let (_, scale) = marks.into_iter().find(|(mark, _)| title.contains(mark))?;
        Some(scale)
    }

    pub fn of_channels(cells: &[Cell<'_>]) -> Self {
        let is_percent = |cell: &Cell<'_>| cell.is_percent() || cell.number == Some(0.0);
        match highest(cells) {
            _ if cells.iter().all(is_percent) && cells.iter().any(Cell::is_percent) => {
                Self::PERCENT
            }
            // Beyond 1 they are fractions with a slip among them, which is then refused.
            ..2.0 => Self::UNIT,
            65_535.0 => Self::WORD,
            _ => Self::BYTE,
        }
    }

    pub fn of_alphas(cells: &[Cell<'_>]) -> Self {
        match highest(cells) {
            100.0 => Self::PERCENT,
            _ => Self::of_channels(cells),
        }
    }

    /// Of positions in rising order. `None` if they only count the rows.
    pub fn of_positions(cells: &[Cell<'_>]) -> Result<Option<Self>> {
        let numbers = numbers(cells);
        let (Some(&first), Some(&last)) = (numbers.first(), numbers.last()) else {
            return Ok(None);
        };
        let step = numbers.get(1).map_or(0.0, |second| second - first);
        let has_even_steps = numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
        Ok(Some(match last {
            _ if cells.iter().any(Cell::is_percent) => Self::PERCENT,
            _ if counts_rows(&numbers) => return Ok(None),
            _ if first < 0.0 => Self(first, last),
            ..=1.0 => Self::UNIT,
            100.0 => Self::PERCENT,
            _ if last < 100.0 && has_even_steps => return Ok(None),
            _ if last < 100.0 && !has_fractions(cells) => {
                return Err(Error::new(format!(
                    "positions that end at {last} could be out of 100 or out of 255; end the table with a row at 100 or at 255"
                )));
            }
            100.0..=255.0 => Self::BYTE,
            _ => Self(first, last),
        }))
    }

    /// How far up the scale a cell is, from 0 to 1.
    pub fn share(self, what: &str, cell: &Cell<'_>) -> Result<f64> {
        let Self(none, all) = if cell.is_percent() {
            Self::PERCENT
        } else {
            self
        };
        let number = cell.number.filter(|number| (none..=all).contains(number));
        let share = number.map(|number| (number - none) / (all - none).max(f64::MIN_POSITIVE));
        share.ok_or_else(|| {
            Error::new(format!(
                "{} is not {what}; give a number from {none} to {all}",
                quoted(cell.text)
            ))
        })
    }
}

impl std::fmt::Display for Scale {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} to {}", self.0, self.1)
    }
}

pub(super) fn numbers(cells: &[Cell<'_>]) -> Vec<f64> {
    cells.iter().filter_map(|cell| cell.number).collect()
}

pub(super) fn has_fractions(cells: &[Cell<'_>]) -> bool {
    numbers(cells).iter().any(|number| number.fract() != 0.0)
}

pub(super) fn highest(cells: &[Cell<'_>]) -> f64 {
    numbers(cells).into_iter().fold(0.0, f64::max)
}

/// 0, 1, 2 and so on, or the same from 1.
pub(super) fn counts_rows(numbers: &[f64]) -> bool {
    matches!(numbers, [0.0 | 1.0, ..]) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

/// Whether they go one way. A position may come twice, which makes a hard edge.
pub(super) fn are_in_order(numbers: &[f64]) -> bool {
    numbers.first() != numbers.last() && (numbers.is_sorted() || numbers.iter().rev().is_sorted())
}

/// Whether they go from end to end of a scale that positions often have.
pub(super) fn span_a_scale(numbers: &[f64]) -> bool {
    let ends = numbers.first().zip(numbers.last());
    let scale = ends.map(|(first, last)| Scale(first.min(*last), first.max(*last)));
    let is_usual = |scale| [Scale::UNIT, Scale::PERCENT, Scale::BYTE].contains(&scale);
    counts_rows(numbers) || are_in_order(numbers) && scale.is_some_and(is_usual)
}
