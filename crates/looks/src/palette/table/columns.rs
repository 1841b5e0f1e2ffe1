//! Which column of a table is which: by their titles, or else by their numbers.

use super::cell::{Cell, Row, column};
use super::scale::{are_in_order, counts_rows, has_fractions, highest, numbers, span_a_scale};
use crate::colour::is_hex;
use crate::{Error, Result};

/// No table of colours is wider, and each title costs a pass over the rows.
pub(in crate::palette) const MOST_TITLES: usize = 64;

const RED: &[&str] = &["r", "red", "rot", "rouge", "rojo", "rosso"];
const GREEN: &[&str] = &["g", "green", "grün", "gruen", "vert", "verde"];
const BLUE: &[&str] = &["b", "blue", "blau", "bleu", "azul", "blu"];
const ALPHA: &[&str] = &["a", "alpha", "opacity"];
const HEX: &[&str] = &["hex", "html", "code"];
const COLOUR: &[&str] = &["color", "colour", "rgb", "farbe", "couleur", "value"];
const POSITION: &[&str] = &[
    "position", "pos", "offset", "location", "scalar", "stop", "heat",
];
/// These are positions only if their numbers are in order.
const PERHAPS_POSITION: &[&str] = &[
    "x",
    "t",
    "at",
    "value",
    "level",
    "index",
    "percent",
    "fraction",
    "temp",
    "temperature",
];
const OTHER_MODELS: &[&str] = &[
    "h",
    "hue",
    "l",
    "lightness",
    "cyan",
    "m",
    "k",
    "u",
    "cb",
    "z",
];

/// The place of each column that counts.
pub(super) struct Columns {
    pub position: Option<usize>,
    /// One for a whole colour, or three for red, green and blue.
    pub colour: Vec<usize>,
    pub alpha: Option<usize>,
}

/// `RGB_r` and `Red (0-255)` both have a word for red.
fn has_word(title: &str, wanted: &[&str]) -> bool {
    let title = title.to_lowercase();
    let mut words = title.split(|character: char| !character.is_alphabetic());
    words.any(|word| wanted.contains(&word))
}

/// Whether these are the titles of hue and saturation, or of other numbers that are not RGB.
pub(super) fn name_another_model(titles: &[Cell<'_>]) -> bool {
    titles
        .iter()
        .any(|title| has_word(title.text, OTHER_MODELS))
}

impl Columns {
    /// `None` unless the titles name colours, and the rows bear them out.
    pub fn titled(titles: &[Cell<'_>], rows: &[Row<'_>]) -> Option<Self> {
        let titles = &titles[..titles.len().min(MOST_TITLES)];
        let named = |words: &'static [&str]| {
            (0..titles.len()).filter(move |&at| has_word(titles[at].text, words))
        };
        let count = |at, is: fn(&Cell<'_>) -> bool| column(rows, at).into_iter().filter(is).count();
        let channels = || {
            let (red, green) = (named(RED).next()?, named(GREEN).next()?);
            // Lab has a `b` too.
            let blue = named(BLUE).min_by_key(|at| at.abs_diff(green + 1))?;
            (red != green && green != blue && count(green, |cell| cell.is_number()) > 0)
                .then(|| vec![red, green, blue])
        };
        let whole_colours = || {
            // Under a caption such as `Colour table`, every word may be a colour.
            let is_hex = |cell: &Cell<'_>| {
                cell.colour.is_some()
                    && is_hex(cell.text.trim_start_matches('#'))
                    && !cell.is_number()
            };
            let mut titled = named(HEX).chain(named(COLOUR));
            let has_untitled = (0..=titles.len())
                .any(|at| count(at, is_hex) > 1 && !titled.clone().any(|other| other == at));
            let at = titled.find(|&at| count(at, |cell| cell.is_plainly_colour()) > 0)?;
            (titles.len() > 1 && !has_untitled).then(|| vec![at])
        };
        let colour = channels().or_else(whole_colours)?;

        let is_free = |at: &usize| !colour.contains(at) && count(*at, |cell| cell.is_number()) > 0;
        let alpha = named(ALPHA)
            .filter(|&at| at == 0 || !name_another_model(&titles[at - 1..at]))
            .find(is_free);
        let in_order = named(PERHAPS_POSITION).chain([0]).filter(|&at| {
            let numbers = numbers(&column(rows, at));
            numbers.len() == rows.len() && are_in_order(&numbers)
        });
        let position = named(POSITION)
            .chain(in_order)
            .filter(|at| is_free(at) && Some(*at) != alpha)
            .min_by_key(|&at| counts_rows(&numbers(&column(rows, at))));
        Some(Self {
            position,
            colour,
            alpha,
        })
    }

    /// Of rows that start with a position and a colour, in either order.
    pub fn of_pairs(rows: &[Row<'_>]) -> Option<Self> {
        [(0, 1), (1, 0)].into_iter().find_map(|(position, colour)| {
            let (positions, colours) = (column(rows, position), column(rows, colour));
            let is_pair = |(position, colour): &(&Cell<'_>, &Cell<'_>)| {
                position.is_number() && !position.is_rgb565() && colour.colour.is_some()
            };
            let pairs = positions.iter().zip(&colours).filter(is_pair).count();
            let are_short_colours = positions.iter().all(Cell::is_short_colour)
                && colours.iter().any(Cell::is_short_colour);
            let is_table = rows.len() > 1 && 2 * pairs > rows.len();
            (is_table && !are_short_colours && colours.iter().any(Cell::is_plainly_colour)).then(
                || Self {
                    position: Some(position),
                    colour: vec![colour],
                    alpha: None,
                },
            )
        })
    }

    /// Of rows that each have `width` numbers, which is at least three.
    pub fn of_numbers(rows: &[Row<'_>], width: usize) -> Result<Self> {
        use Opacity::{Full, FullOrClear, Impossible, Partial};

        let with = |position, red, alpha| {
            Ok(Self {
                position,
                colour: (red..red + 3).collect(),
                alpha,
            })
        };
        if width == 3 {
            return with(None, 0, None);
        }
        let first = numbers(&column(rows, 0));
        let is_ordered = are_in_order(&first);
        let is_position = is_ordered && !could_be_red(rows);
        // A red often stays at 0 or at 255, but a stop that shares an end with another never shows.
        let rests = first.get(1) == first.first() || first.iter().nth_back(1) == first.last();
        let spans = span_a_scale(&first) && first.is_sorted();
        let [leading, fourth, last] = [0, 3, width - 1].map(|at| Opacity::of(rows, at));
        match (width, fourth) {
            (4, _) if is_position => with(Some(0), 1, None),
            (5, _) if last == Full && (is_position || spans) && fourth != Full => {
                with(Some(0), 1, Some(4))
            }
            (_, Full) if !is_position => with(None, 0, Some(3)),
            (4 | 5, FullOrClear) if !is_ordered || rests => with(None, 0, Some(3)),
            (4, Partial) if is_css_alpha(rows) => with(None, 0, Some(3)),
            (4, _) if spans || is_ordered && fourth == Impossible => with(Some(0), 1, None),
            (4, _) if leading == Full && fourth == Impossible => with(None, 1, Some(0)),
            (5, _) if is_position && last != Impossible => with(Some(0), 1, Some(4)),
            (4, _) => Err(Error::new(
                "four numbers could be a position and a colour, or a colour and its alpha; \
                 write position,r,g,b or r,g,b,a on a line above them",
            )),
            _ => Err(Error::new(format!(
                "any three of these {width} numbers could be the colour; \
                 name the columns on a line above them, as in position,r,g,b,other"
            ))),
        }
    }
}

/// Whether the first column is of one kind with the two after it, as a red is with green and blue.
fn could_be_red(rows: &[Row<'_>]) -> bool {
    let (first, others) = (column(rows, 0), [column(rows, 1), column(rows, 2)].concat());
    let has_percent = |cells: &[Cell<'_>]| cells.iter().any(Cell::is_percent);
    let is_alike = match (highest(&first) > 1.0, highest(&others) > 1.0) {
        (true, false) => !has_fractions(&others),
        (false, true) => !has_fractions(&first),
        _ => true,
    };
    is_alike
        && (has_percent(&others) || !has_percent(&first))
        && numbers(&first)
            .iter()
            .all(|red| (0.0..=255.0).contains(red))
}

/// Whether the fourth column has fractions of 1, and the two before it do not.
fn is_css_alpha(rows: &[Row<'_>]) -> bool {
    let fourth = column(rows, 3);
    let before = [column(rows, 1), column(rows, 2)].concat();
    has_fractions(&fourth) && highest(&fourth) <= 1.0 && highest(&before) > 1.0
}

/// What a column would be as an alpha.
#[derive(Clone, Copy, PartialEq)]
enum Opacity {
    Full,
    FullOrClear,
    Partial,
    /// Most of the colours would not show.
    Impossible,
}

impl Opacity {
    fn of(rows: &[Row<'_>], at: usize) -> Self {
        let alphas = numbers(&column(rows, at));
        let count = |wanted: &[f64]| alphas.iter().filter(|alpha| wanted.contains(alpha)).count();
        let (clear, full) = (count(&[0.0]), count(&[1.0, 255.0]));
        // A palette of a fixed length is padded with zeros.
        let is_padding = |row: &&Row<'_>| row.iter().all(|cell| cell.number == Some(0.0));
        let padding = rows.iter().filter(is_padding).count();
        match alphas.len() {
            all if full == all => Self::Full,
            all if 2 * clear > all + 2 * padding.saturating_sub(1) => Self::Impossible,
            all if clear + full == all => Self::FullOrClear,
            _ => Self::Partial,
        }
    }
}
