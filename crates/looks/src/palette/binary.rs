//! Palettes that are not text: a strip of colours in a PNG, and Microsoft's `.pal`.

use std::io::Cursor;

use brazier_core::Gradient;

use super::stops;
use crate::{Error, Noted, Result, input};

const SWATCHES_INSTEAD: &str = "a GIMP palette, a list of hex colours or a PNG strip";

/// Formats that are not read: how each starts, what it is, and what to save it as.
const OTHERS: [(&[u8], &str, &str); 7] = [
    (b"\xFF\xD8\xFF", "a JPEG image", "a PNG"),
    (b"GIF8", "a GIF image", "a PNG"),
    (b"RIFF", "a WebP image or another RIFF file", "a PNG"),
    (
        b"ASEF",
        "an Adobe Swatch Exchange file (.ase)",
        SWATCHES_INSTEAD,
    ),
    (
        b"8BGR",
        "a Photoshop gradient",
        "a GIMP gradient or a PNG strip",
    ),
    (
        b"PK\x03\x04",
        "a ZIP archive",
        "the palette file that it holds",
    ),
    (b"%PDF", "a PDF document", "a PNG strip"),
];

/// `None` if the bytes start like no binary format that is known.
pub(super) fn parse(bytes: &[u8]) -> Option<Result<Noted<Gradient>>> {
    if bytes.starts_with(b"\x89PNG") {
        return Some(strip(bytes));
    }
    if bytes.starts_with(b"RIFF") && bytes.get(8..16) == Some(b"PAL data") {
        return Some(microsoft_palette(bytes));
    }
    let (_, what, instead) = OTHERS.iter().find(|(start, ..)| bytes.starts_with(start))?;
    Some(Err(refusal(what, instead)))
}

/// Names a format that has no mark at its start. Text may be as long, so ask only once reading has failed.
pub(super) fn refuse_unmarked(bytes: &[u8]) -> Option<Error> {
    let is_text = input::decode(bytes).is_ok_and(|text| {
        let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        text.bytes().filter(is_plain).count() * 4 > text.len() * 3
    });
    let what = match *bytes {
        [_, _, _, _, 0xE0, 0xA5, ..] => "an Aseprite sprite (.ase)",
        // A version and a count, then at least ten bytes for each colour, of which the first is zero.
        [0, 1 | 2, high, low, 0, ..]
            if (1..=bytes.len() / 10).contains(&u16::from_be_bytes([high, low]).into()) =>
        {
            "a Photoshop swatch file (.aco)"
        }
        // 256 colours, and perhaps how many are used and which is transparent.
        _ if matches!(bytes.len(), 768 | 772) && !is_text => "an Adobe colour table (.act)",
        _ => return None,
    };
    Some(refusal(what, SWATCHES_INSTEAD))
}

fn refusal(what: &str, instead: &str) -> Error {
    Error::new(format!(
        "this is {what}, which Brazier does not read; give it {instead}"
    ))
}

/// After the headers come a count, and for each colour red, green, blue and a byte of flags.
fn microsoft_palette(bytes: &[u8]) -> Result<Noted<Gradient>> {
    const COUNT_AT: usize = 22;
    let entries = bytes.get(COUNT_AT..).and_then(|rest| {
        let (count, entries) = rest.split_first_chunk()?;
        entries
            .as_chunks::<4>()
            .0
            .get(..u16::from_le_bytes(*count).into())
    });
    let entries = entries.ok_or_else(|| Error::new("the palette is cut short; export it again"))?;
    let colours: Vec<[u8; 3]> = entries.iter().map(|&[rgb @ .., _]| rgb).collect();
    stops::evenly_spaced(&colours)
}

struct Image {
    width: usize,
    height: usize,
    /// Grey, grey and alpha, RGB or RGBA.
    channels: usize,
    bytes: Vec<u8>,
}

impl Image {
    /// A palette is a small picture, and a small file can unpack to gigabytes.
    const MAX_PIXELS: usize = 4096 * 4096;

    fn decode(file: &[u8]) -> Result<Self> {
        let damaged = |error: png::DecodingError| {
            Error::new(format!("the PNG is damaged ({error}); export it again"))
        };
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        let size = reader
            .output_buffer_size()
            .filter(|_| u64::from(width) * u64::from(height) <= Self::MAX_PIXELS as u64);
        let mut bytes = vec![0; size.ok_or_else(|| {
            Error::new(format!("a picture of {width}x{height} is too large for a palette; crop it to the strip of colours"))
        })?];
        let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
        Ok(Self {
            width: frame.width as usize,
            height: frame.height as usize,
            channels: frame.color_type.samples(),
            bytes,
        })
    }

    /// `None` where it is quite transparent. Elsewhere it is laid over black.
    fn pixel(&self, x: usize, y: usize) -> Option<[u8; 3]> {
        let (rgb, alpha) = match self.bytes[(y * self.width + x) * self.channels..][..self.channels]
        {
            [grey] => ([grey; 3], u8::MAX),
            [grey, alpha] => ([grey; 3], alpha),
            [red, green, blue, ref rest @ ..] => {
                ([red, green, blue], rest.first().copied().unwrap_or(u8::MAX))
            }
            [] => return None,
        };
        (alpha > 0)
            .then(|| rgb.map(|channel| ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8))
    }
}

/// Reads the line through the middle, left to right or bottom to top, along which the colour changes more.
fn strip(file: &[u8]) -> Result<Noted<Gradient>> {
    let image = Image::decode(file)?;
    let across: Vec<_> = (0..image.width)
        .filter_map(|x| image.pixel(x, image.height / 2))
        .collect();
    let upward: Vec<_> = (0..image.height)
        .rev()
        .filter_map(|y| image.pixel(image.width / 2, y))
        .collect();
    let changes = |line: &[[u8; 3]]| line.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let mut line = if changes(&upward) > changes(&across) {
        upward
    } else {
        across
    };

    // Swatches of one width are a list of colours, enlarged. Each counts once.
    let mut widths = line.chunk_by(PartialEq::eq).map(<[_]>::len);
    let first = widths.next().unwrap_or_default();
    if widths.all(|width| width == first || first > 2 && width.abs_diff(first) == 1) {
        line.dedup();
    }
    stops::evenly_spaced(&line)
}
