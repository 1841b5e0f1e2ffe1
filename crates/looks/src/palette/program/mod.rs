//! Palettes in source code: FastLED's own types, and arrays in C, JavaScript, Python and the like.

mod constants;
mod rainbow;

use brazier_core::Gradient;

use super::brackets::{inside, split_items};
use super::{nested, stops, table};
use crate::error::quoted;
use crate::{Error, Note, Noted, Result};
use constants::Constants;

const GRADIENT_MACRO: &str = "DEFINE_GRADIENT_PALETTE";
/// A name or type with one of these in it declares a gradient. The last is the habit of PaletteKnife and WLED.
const GRADIENT_MARKS: [&str; 3] = [GRADIENT_MACRO, "GradientPalette_byte", "_gp["];
const OLD_LIST_MARK: &str = "TProgmemPalette";
const LIST_MARKS: [&str; 5] = [
    OLD_LIST_MARK,
    "RGBPalette16",
    "RGBPalette32",
    "RGBPalette256",
    "CHSVPalette",
];
/// A program has other arrays too, so those with one of these in their name or type go first.
const ARRAY_MARKS: [&str; 9] = [
    "pal", "col", "grad", "rgb", "cmap", "ramp", "heat", "fire", "flame",
];

type Palette = Result<Noted<Gradient>>;

/// Whether it has a line that only a program has, for a program may set `speed` as a preset does.
pub(super) fn resembles(code: &str) -> bool {
    const STARTS: [&str; 10] = [
        "var ",
        "let ",
        "const ",
        "static ",
        "export ",
        "function ",
        "def ",
        "void ",
        "setPalette(",
        "import ",
    ];
    // Any words may stand in a preset's text of several lines.
    let code = code.split("\"\"\"").next().unwrap_or(code);
    let code = code.split("'''").next().unwrap_or(code);
    let has_tuples = |body: &str| body.trim_start().starts_with('(');
    let is_code = |line: &str| {
        STARTS
            .iter()
            .any(|start| line.trim_start().starts_with(start))
    };
    let arrays = arrays(code);
    !arrays.is_empty()
        && (code.lines().any(is_code) || arrays.iter().any(|array| has_tuples(array.body)))
}

/// The first palette of FastLED's types in `code`, which has no comments; or `None` if it declares none.
pub(super) fn parse_fastled(code: &str) -> Option<Palette> {
    let (none, constants) = (Constants::default(), Constants::of(code));
    // This first pass counts lines within each statement, which keeps a long file quick.
    let is_readable = |statement, constants| Some(read(statement, statement, constants)?.is_ok());
    let found: Vec<(&str, bool)> = code
        .split(';')
        .filter_map(|statement| Some((statement, is_readable(statement, &constants)?)))
        .collect();
    // A sketch also has palettes that it works out as it runs, which cannot be read.
    let readable = found.iter().filter(|(_, is_readable)| *is_readable);
    // Those that it only puts together from named colours are seldom its main one.
    let is_spelt_out = |statement| {
        is_readable(statement, &none) == Some(true)
            && !["CHSV", OLD_LIST_MARK]
                .iter()
                .any(|mark| statement.contains(mark))
    };
    let best = readable
        .clone()
        .min_by_key(|(statement, _)| !is_spelt_out(*statement));
    // One without a comma only takes the colours of an array.
    let (first, _) = best.or(found.iter().find(|(statement, _)| statement.contains(',')))?;
    let note = Note::first_of(readable.count());
    Some(read(code, first, &constants)?.map(|palette| palette.with(note)))
}

fn read<'a>(code: &str, statement: &'a str, constants: &Constants<'a>) -> Option<Palette> {
    let from_mark = |marks: &[&str]| {
        let at = marks.iter().filter_map(|mark| statement.find(mark)).max()?;
        Some(&statement[at..])
    };
    let result = if let Some(declaration) = from_mark(&GRADIENT_MARKS) {
        let body = inside(&declaration[declaration.find('{')?..])?;
        let items = split_items(body, &[',']).into_iter();
        let cells: Vec<_> = items.map(|item| constants.cell(item)).collect();
        // A table of pointers to gradients has the same words in its type, but holds names.
        let is_numbers = cells.first().is_some_and(table::Cell::is_number);
        (is_numbers || declaration.starts_with(GRADIENT_MACRO))
            .then(|| table::read_stops(code, &cells))?
    } else {
        let declaration = from_mark(&LIST_MARKS)?;
        let body = inside(&declaration[declaration.find(['(', '{'])?..])?;
        let note = declaration
            .starts_with("CHSV")
            .then_some(Note::BlendedInRgb);
        colour_list(code, body, constants).map(|palette| palette.with(note))
    };
    Some(result.map_err(|error| error.at_part(code, statement.trim_start())))
}

fn colour_list<'a>(code: &str, body: &'a str, constants: &Constants<'a>) -> Palette {
    let colour = |item| {
        constants.colour(item).ok_or_else(|| {
            let message = format!(
                "{} is not a fixed colour; write it as 0xFF8000, CRGB::Orange or CRGB(255, 128, 0)",
                quoted(item)
            );
            Error::new(message).at_part(code, item)
        })
    };
    let colours = split_items(body, &[',']).into_iter().map(colour);
    stops::evenly_spaced(&colours.collect::<Result<Vec<_>>>()?)
}

/// The first array of colours in `code`, which has no comments of C's; or `None` if it has no array.
pub(super) fn parse_arrays(code: &str) -> Option<Palette> {
    let without_comment = |line| str::split(line, "# ").next().unwrap_or_default();
    let code = &code
        .lines()
        .map(without_comment)
        .collect::<Vec<_>>()
        .join("\n");
    let constants = Constants::of(code);
    let mut arrays = arrays(code);
    let is_marked = |array: &Array<'_>| {
        ARRAY_MARKS
            .iter()
            .any(|mark| array.declaration.contains(mark))
    };
    if arrays.iter().any(is_marked) {
        arrays.retain(is_marked);
    }
    let mut readable = arrays
        .iter()
        .filter(|array| array.read(array.body, &constants).is_ok());
    let first = readable.next().or(arrays.first())?;
    let palette = first.read(code, &constants);
    let palette = palette.map_err(|error| error.at_part(code, first.body));
    Some(palette.map(|palette| palette.with(Note::first_of(1 + readable.count()))))
}

struct Array<'a> {
    /// What stands before it on its line, in lower case.
    declaration: String,
    body: &'a str,
    is_closed: bool,
}

impl<'a> Array<'a> {
    fn read(&self, code: &str, constants: &Constants<'a>) -> Palette {
        let is_by_hue = ["hsv", "hsl"]
            .iter()
            .any(|model| self.declaration.contains(model));
        if !self.is_closed {
            Err(Error::new(
                "this list has no closing bracket; copy all of it",
            ))
        } else if is_by_hue && !self.body.contains("CHSV") && !self.body.contains("hsl(") {
            Err(Error::new(
                "these numbers are hues, on a scale that is not given; write each colour as CHSV(32, 255, 255) or as RGB",
            ))
        } else {
            nested::read(code, self.body, &|item| constants.cell(item))
        }
    }
}

/// The lists in brackets that are assigned, are passed to a function, or are the whole text.
fn arrays(code: &str) -> Vec<Array<'_>> {
    let mut arrays = Vec::new();
    let mut rest = code;
    let mut declared_from = 0;
    while let Some(at) = rest.find(['[', '{']) {
        let start = code.len() - rest.len() + at;
        let before = code[declared_from..start].trim_end();
        let is_first = declared_from == 0 && before.is_empty();
        rest = &rest[at + 1..];
        if !is_first && !before.ends_with(['=', '(']) {
            continue;
        }
        let body = inside(&code[start..]).unwrap_or_default();
        let is_closed = body.len() < rest.len();
        rest = &rest[body.len()..];
        declared_from = code.len() - rest.len();
        let is_one_of_rows = is_first && rest.contains(['[', '{']);
        // Lines that each name a colour are a plain list.
        let is_named = nested::key_and_value(body).0.is_some();
        let line = before.rsplit('\n').next().unwrap_or_default();
        if !is_one_of_rows && !is_named && !line.starts_with(['#', ';']) {
            let declaration = line.rsplit(';').next().unwrap_or_default();
            arrays.push(Array {
                declaration: declaration.to_lowercase(),
                body,
                is_closed,
            });
        }
    }
    arrays
}
