//! Palettes by name, as a list of colours, or from other programs' files.

mod address;
mod binary;
mod brackets;
mod cells;
mod colours;
mod comments;
mod cpt;
mod css;
mod gimp;
mod json;
mod list;
mod nested;
mod program;
pub(crate) mod stops;
mod table;

use std::path::Path;

use brazier_core::{Gradient, NamedPalette, Palette};

pub(crate) use address::is_address;
use comments::content_lines;

use crate::error::quoted;
use crate::names::{AUTO_PALETTE, canonical, unknown_among};
use crate::{Error, Hint, Noted, Result, input, is_link, parse_color, preset};

/// Whether the name ends as a palette file's does. A `.txt` file could be a preset too, so is not counted.
pub fn is_palette_file(path: &Path) -> bool {
    const EXTENSIONS: [&str; 19] = [
        "c", "c3g", "cpp", "cpt", "css", "csv", "ggr", "gpl", "h", "hex", "hpp", "ino", "js",
        "json", "map", "pal", "png", "py", "tsv",
    ];
    path.extension().is_some_and(|end| {
        EXTENSIONS
            .iter()
            .any(|known| end.eq_ignore_ascii_case(known))
    })
}

/// Reads a palette file; its contents say which kind it is.
///
/// It may be WLED's JSON, FastLED's source code, a CSS gradient, a GIMP palette or gradient, a
/// `.cpt` table, a list of colours, a table of numbers (alone or in a program) or a PNG strip.
/// [`import_file`](crate::import_file) gives notes too.
///
/// ```
/// use brazier_looks::parse_palette;
///
/// let css = parse_palette(b"linear-gradient(90deg, black, #ff8000)")?;
/// assert_eq!(css, parse_palette(b"000000\nff8000\n")?);
/// assert_eq!(css.color_at(255), [255, 128, 0]);
/// # Ok::<(), brazier_looks::Error>(())
/// ```
pub fn parse_palette(bytes: &[u8]) -> Result<Gradient> {
    read(bytes).map(|noted| noted.value)
}

pub(crate) fn read(bytes: &[u8]) -> Result<Noted<Gradient>> {
    input::check_size(bytes)?;
    binary::parse(bytes).unwrap_or_else(|| {
        let palette = input::decode(bytes).and_then(|source| read_text(&source));
        palette.map_err(|error| binary::refuse_unmarked(bytes).unwrap_or(error))
    })
}

fn read_text(source: &str) -> Result<Noted<Gradient>> {
    crate::collection::refuse(source)?;
    let first_line = content_lines(source).next().map_or("", |(_, line)| line);
    let header = content_lines(source).find(|(_, line)| !line.starts_with('#'));
    let header = header.map_or_else(String::new, |(_, line)| {
        canonical(line).replace(['-', '\t'], "")
    });
    let code = comments::blank(source);
    if header.starts_with("gimppalette") {
        gimp::parse_palette(source)
    } else if header.starts_with("gimpgradient") {
        gimp::parse_gradient(source)
    } else if is_link(source) {
        let message = "this is a link to a whole look, not a palette; open it as a preset";
        Err(Error::new(message).with_hint(Hint::OpenAsPreset))
    } else if is_address(source) {
        address::parse(source)
    } else if let Some(result) = program::parse_fastled(&code) {
        result
    } else if first_line.starts_with('<') {
        css::parse(&code).unwrap_or_else(|| Err(refuse_markup(source)))
    } else if preset::resembles(source) && !program::resembles(&code) {
        let message = "this is a preset, not a palette; open it as one";
        Err(Error::new(message).with_hint(Hint::OpenAsPreset))
    } else if let Some(result) = css::parse(&code) {
        result
    } else if first_line.is_empty() || code.trim().is_empty() {
        Err(Error::new("the file is empty; export the palette again"))
    } else if let Some(result) = json::parse(&code).or_else(|| read_bracketed(&code)) {
        result
    } else if cpt::resembles(source) {
        cpt::parse(source)
    } else {
        list::parse(&code)
    }
}

/// One block of lines in braces is a plain list if it can be; other brackets are a program's.
fn read_bracketed(code: &str) -> Option<Result<Noted<Gradient>>> {
    let is_block = code.matches(['{', '[']).count() == 1 && code.trim_end().ends_with("\n}");
    let as_list = is_block.then(|| list::parse(code)).filter(Result::is_ok);
    as_list.or_else(|| program::parse_arrays(code))
}

fn refuse_markup(source: &str) -> Error {
    let has = |tag| source.to_ascii_lowercase().contains(tag);
    Error::new(
        if (has("<svg") || has("<lineargradient")) && !has("<html") {
            "this is an SVG image or gradient, which Brazier does not read; give it a CSS gradient, a GIMP gradient or a PNG strip"
        } else {
            "this is a web page or another kind of XML; download the palette itself, as a GIMP or CSS file"
        },
    )
}

/// Whether `words` spell out colours, where a name could stand too.
pub(crate) fn spells_colours(words: &str) -> bool {
    let mut parts = words.split(|character: char| character.is_whitespace() || character == '-');
    words.contains([',', '#', '(', '\n', ';'])
        || is_address(words)
        || parts.all(|part| part.is_empty() || parse_color(part).is_ok())
            && !words.trim().is_empty()
}

/// The palette that a name, or any text that a palette file could hold, describes.
pub(crate) fn describe(words: &str) -> Result<Noted<Palette>> {
    let name = canonical(words);
    if name == AUTO_PALETTE {
        return Ok(Noted::plain(Palette::Auto));
    }
    if let Some(named) = NamedPalette::from_name(&name) {
        return Ok(Noted::plain(Palette::Named(named)));
    }
    if spells_colours(words) {
        let gradient =
            read(words.as_bytes()).map_err(|error| match words.trim().contains('\n') {
                true => error,
                false => error.without_line(),
            })?;
        return Ok(gradient.map(Palette::Custom));
    }
    if brazier_core::Preset::from_name(&name).is_some() {
        let message = format!(
            "{} is a preset, not a palette; open it as one",
            quoted(words)
        );
        return Err(Error::new(message).with_hint(Hint::OpenAsPreset));
    }
    let names: Vec<&str> = NamedPalette::all()
        .map(|palette| palette.name())
        .chain([AUTO_PALETTE])
        .collect();
    Err(unknown_among("palette", words, names, Hint::ListPalettes))
}
