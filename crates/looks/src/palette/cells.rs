//! Cutting the lines of a plain text into cells.

use super::brackets::{call, split_outside_brackets};
use super::table::{Cell, Row};
use crate::colour::is_hex;

/// How the lines of one text are cut into cells.
pub(super) struct Splitter {
    has_decimal_commas: bool,
    /// Whether `140: #b03000` gives a position. Beyond 255, such numbers name the shades of a style sheet.
    has_position_labels: bool,
}

impl Splitter {
    pub fn of(lines: &[&str]) -> Self {
        let numbers_with_commas = |line| {
            let words = words_of(line, true);
            let is_alone = words.len() == 1;
            let has_comma = |word: &&str| {
                word.contains(',')
                    && word.starts_with(|first: char| first.is_ascii_digit() || first == '-')
            };
            let is_decimal = move |word: &str| {
                !is_alone
                    && !word.ends_with(',')
                    && Cell::new(word).is_number()
                    && !word.contains('.')
            };
            words.into_iter().filter(has_comma).map(is_decimal)
        };
        let commas: Vec<bool> = lines
            .iter()
            .copied()
            .filter(|line| !has_quoted_cells(line))
            .flat_map(numbers_with_commas)
            .collect();
        let label = |line: &&str| Cell::new(line.split_once([':', '='])?.0).number;
        Self {
            has_decimal_commas: !commas.is_empty() && !commas.contains(&false),
            has_position_labels: lines.iter().filter_map(label).all(|label| label <= 255.0),
        }
    }

    /// `--ember: #a02000;` and `Ember = rgb(160 32 0)` name their colour first.
    pub fn cells<'a>(&self, line: &'a str) -> Row<'a> {
        let (position, rest) = match line.split_once([':', '=']) {
            Some((label, rest)) if self.has_position_labels && Cell::new(label).is_number() => {
                (Some(label), rest)
            }
            Some((label, rest)) if !label.contains('#') && rest.contains(['#', '(']) => {
                (None, rest)
            }
            _ => (None, line),
        };
        let words = words_of(rest, self.has_decimal_commas);
        position.into_iter().chain(words).map(Cell::new).collect()
    }
}

/// Where commas part the cells, a number with a decimal comma is in quotes.
fn has_quoted_cells(line: &str) -> bool {
    line.contains("\",") || line.contains(",\"")
}

fn words_of(line: &str, has_decimal_commas: bool) -> Vec<&str> {
    let is_joined_hex = line
        .split('-')
        .all(|part| part.len() == "rrggbb".len() && is_hex(part));
    let split = |text, at_commas: bool| {
        split_outside_brackets(text, |character| {
            character.is_whitespace()
                || ";|\"'[]{}".contains(character)
                || at_commas && character == ','
                || is_joined_hex && character == '-'
        })
    };
    let mut words = Vec::new();
    let has_quoted_cells = has_quoted_cells(line);
    for (index, part) in line.split('"').enumerate() {
        let at_commas = match index % 2 {
            0 => !has_decimal_commas || has_quoted_cells,
            _ => !Cell::new(part).is_number(),
        };
        for word in split(part, at_commas) {
            // A row of channels may be in brackets of its own, as Python prints it.
            match call(word) {
                Some(("", channels)) => words.extend(split(channels, at_commas)),
                _ => words.push(word),
            }
        }
    }
    words.into_iter().take_while(|&word| word != "#").collect()
}

/// The titles and the rows under them. Where both have one separator, a cell may be empty or have spaces.
pub(super) fn under_titles<'a>(
    source: &'a str,
    lines: &[&'a str],
    rows: &[Row<'a>],
) -> (Row<'a>, Vec<Row<'a>>) {
    let separator = ['\t', ';', '|', ',']
        .into_iter()
        .find(|&separator| lines[0].contains(separator));
    let exactly = |line: &'a str| -> Option<Row<'a>> {
        let (separator, mut is_quoted) = (separator?, false);
        let mut depth = 0;
        // A tab before the trimmed line ends an empty first cell.
        let start = line.as_ptr().addr() - source.as_ptr().addr();
        let line = &source[source[..start].trim_end_matches(separator).len()..start + line.len()];
        let before_comment = line.split(" # ").next()?;
        let cells = before_comment.split(|character| {
            is_quoted ^= character == '"';
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == separator && !is_quoted && depth <= 0
        });
        Some(
            cells
                .map(|cell| Cell::new(cell.trim_end_matches([',', ';'])))
                .collect(),
        )
    };
    let exact: Option<Vec<Row<'a>>> = lines.iter().map(|line| exactly(line)).collect();
    // A line's last cells may be left out, but tabs that only line the columns up add cells.
    let is_even = |exact: &Vec<Row<'_>>| {
        let is_value = |cell: &Cell<'_>| cell.is_number() || cell.colour.is_some();
        exact[1].len() > 1
            && exact[1].iter().any(is_value)
            && exact.iter().all(|row| row.len() <= exact[0].len())
    };
    let mut rows = exact.filter(is_even).unwrap_or_else(|| rows.to_vec());
    (rows.remove(0), rows)
}
