//! Someone who answers the calibration's questions from the glass alone.

use brazier_core::{FrameSize, draw_test_card_line, line_pixels};
use brazier_link::{GuideQuestion, Sketch};
use brazier_protocol::Signal;
use brazier_st7735::Picture;

use super::module::Module;

/// Picks an answer, given what the module's glass shows.
pub type Person = fn(&GuideQuestion, &Picture, &Module) -> usize;

/// Pixels in rows of some width.
#[derive(Clone, PartialEq)]
pub struct Sight {
    width: isize,
    pixels: Vec<u16>,
}

impl Sight {
    /// The glass of a module that has been turned anticlockwise so many times.
    pub fn of(picture: &Picture, quarter_turns: usize) -> Self {
        let seen = picture.turned(quarter_turns);
        Self {
            width: seen.width() as isize,
            pixels: seen.as_slice().to_vec(),
        }
    }

    /// The test card of this size.
    pub fn true_card(&self) -> Self {
        let size = FrameSize::new(self.width as usize, self.height() as usize).unwrap();
        let (mut card, mut line) = (self.clone(), [0; FrameSize::MOST_LINE_WORDS]);
        card.pixels.clear();
        for y in 0..size.height() {
            draw_test_card_line(size, y, &mut line);
            card.pixels.extend(line_pixels(&line).take(size.width()));
        }
        card
    }

    fn height(&self) -> isize {
        self.pixels.len() as isize / self.width
    }

    fn at(&self, x: isize, y: isize) -> Option<u16> {
        let inside = (0..self.width).contains(&x) && (0..self.height()).contains(&y);
        inside.then(|| self.pixels[(y * self.width + x) as usize])
    }

    /// Every place, scattered by a prime stride so that a wrong guess fails within a few.
    fn places(&self) -> impl Iterator<Item = (isize, isize)> + use<> {
        let (width, count) = (self.width, self.pixels.len() as isize);
        let scattered = (0..count).map(move |index| index * 7919 % count);
        scattered.map(move |at| (at % width, at / width))
    }
}

/// How a view differs from the test card.
#[derive(Clone, Copy, Debug)]
struct Impression {
    negative: bool,
    red_for_blue: bool,
    mirrored: bool,
    /// How far the card is moved to the right and down.
    shift: (isize, isize),
}

/// What the view looks like, if it is the card with TOP at the top.
fn recognise(view: &Sight) -> Option<Impression> {
    let portrait = view.width < view.height();
    let card = view.true_card();
    let (most_long, most_short) = match (view.width.max(view.height()), view.pixels.len()) {
        (160, 12_800) => (2, 28),
        (128, _) => (32, 2),
        _ => (2, 3),
    };
    let shorts = move |long| (-most_short..=most_short).map(move |short| (long, short));
    // Square glass does not show which of its sides is the long one.
    let is_square = view.width == view.height();
    let either_way = |(long, short)| {
        [(long, short), (short, long)]
            .into_iter()
            .take(1 + usize::from(is_square))
    };
    let shifts = (-most_long..=most_long)
        .flat_map(shorts)
        .flat_map(either_way);
    let mut guesses = shifts.flat_map(|(long, short)| {
        (0..8).map(move |bits| Impression {
            negative: bits & 1 != 0,
            red_for_blue: bits & 2 != 0,
            mirrored: bits & 4 != 0,
            shift: if portrait {
                (short, long)
            } else {
                (long, short)
            },
        })
    });
    guesses.find(|guess| {
        card.places().all(|(x, y)| {
            let mut pixel = card.at(x, y).unwrap();
            if guess.red_for_blue {
                pixel = pixel << 11 | pixel & 0x07E0 | pixel >> 11;
            }
            let x = if guess.mirrored {
                card.width - 1 - x
            } else {
                x
            };
            let seen = view.at(x + guess.shift.0, y + guess.shift.1);
            seen.is_none_or(|seen| seen == if guess.negative { !pixel } else { pixel })
        })
    })
}

/// The colours of the bar labelled RED and of the background, however the card is turned.
fn patch_labelled_red(picture: &Picture) -> [u16; 2] {
    let mut views = (0..4).map(|turns| Sight::of(picture, turns));
    let (seen, view) = (views.find_map(|view| Some((recognise(&view)?, view)))).expect("a card");
    // In every shape of card, these lie in that bar and just above it.
    [(30, 30), (30, 16)].map(|(x, y)| {
        let x = if seen.mirrored { view.width - 1 - x } else { x };
        view.at(x + seen.shift.0, y + seen.shift.1).unwrap()
    })
}

/// How far apart two colours are, with red, green and blue counting alike.
fn unlikeness(one: u16, other: u16) -> u32 {
    let channel = |shift: u16| u32::from((one >> shift & 31).abs_diff(other >> shift & 31));
    channel(11) + channel(6) + channel(0)
}

/// The answer of someone who reads no answer, and picks the picture that is most like the glass.
/// A picture of the whole card is held beside the glass, and one of a patch beside that patch.
pub fn likest(question: &GuideQuestion, picture: &Picture, module: &Module) -> usize {
    let view = Sight::of(picture, module.quarter_turns);
    let patch = patch_labelled_red(picture);
    let distance = |sketch: Sketch| -> u32 {
        let pixels = sketch.pixels();
        let shows_border = pixels[0] != pixels[sketch.width() * 2 + sketch.width() / 4];
        if question.topic == 1 && !shows_border {
            let middle = pixels[sketch.height() / 2 * sketch.width() + sketch.width() / 2];
            unlikeness(middle, patch[0]) + unlikeness(pixels[0], patch[1])
        } else if sketch.width() as isize == view.width {
            let pairs = pixels.iter().zip(&view.pixels);
            pairs.map(|(&one, &other)| unlikeness(one, other)).sum()
        } else {
            u32::MAX
        }
    };
    let sketches = question.answers.iter().map(|answer| answer.sketch());
    let distances = sketches.map(|sketch| sketch.map_or(u32::MAX, distance));
    distances.zip(0..).min().unwrap().1
}

/// Whether some of a card's bars can be seen, however little else.
fn shows_a_bar(picture: &Picture) -> bool {
    let is_bar = |pixel| [0xF800, 0x07E0, 0x001F].contains(&pixel);
    let mut runs = picture.as_slice().chunk_by(|one, other| one == other);
    runs.any(|run| run.len() >= 8 && (is_bar(run[0]) || is_bar(!run[0])))
}

/// The answer of someone who goes by the words, can follow the module's wires, and can read what
/// is printed on it.
pub fn by_the_words(question: &GuideQuestion, picture: &Picture, module: &Module) -> usize {
    let (turns, wiring) = (module.quarter_turns, module.wiring);
    // Turning the module anticlockwise once more brings its right edge to the top.
    let mut edges = ["top", "right", "bottom", "left"].into_iter().zip(turns..);
    let seen = edges.find_map(|(edge, turns)| Some((edge, recognise(&Sight::of(picture, turns))?)));
    let asks = |words: &str| question.text.contains(words);
    let wire = |signal, otherwise| wiring.pin(signal).map_or(otherwise, |pin| pin.name());
    let edge_words;
    let words = match seen {
        _ if asks("module's DC") => wire(Signal::Dc, ""),
        _ if asks("module's CS") => wire(Signal::Cs, "The module has no CS"),
        _ if asks("module's RES") => wire(Signal::Reset, "RST"),
        _ if asks("module's BLK") => wire(Signal::Backlight, "3V3"),
        _ if asks("Which panel") => module.glass.panel().name(),
        _ if asks("backlight on") && *picture == picture.unlit() => "No",
        _ if asks("backlight on") => "Yes",
        None if asks("clean") => "No",
        None if shows_a_bar(picture) => "The card is too small or too large",
        None => "No card",
        Some((_, seen)) if asks("What colour") => match (seen.negative, seen.red_for_blue) {
            (false, false) => "Black background, red",
            (false, true) => "Black background, blue",
            (true, false) => "White background, cyan",
            (true, true) => "White background, yellow",
        },
        Some(("top", seen)) if asks("TOP") && seen.mirrored => "At the top, but in mirror",
        Some((edge, _)) if asks("TOP") => {
            edge_words = format!("At the {edge}");
            &edge_words
        }
        Some((_, seen)) if asks("Where is the white border") => match seen.shift {
            (0, 0) => "Nowhere",
            (_, ..=-1) => "At the top",
            (_, 1..) => "At the bottom",
            (..=-1, _) => "At the left",
            _ => "At the right",
        },
        Some((_, seen)) if seen.shift == (0, 0) => "Yes",
        Some(_) => "No",
    };
    let mut labels = question.answers.iter().map(|answer| answer.label());
    let found = labels.position(|label| label.starts_with(words));
    found.unwrap_or_else(|| panic!("`{words}` is no answer to {question:?}"))
}
