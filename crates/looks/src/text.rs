//! From what a keyboard or a phone types to what the font can draw.

use brazier_core::{Text, TextError};
use unicode_normalization::UnicodeNormalization;

use crate::{Error, Note, Noted, Result};

/// Those that are left over when Unicode has no single letter with them all, as in Yoruba.
const ACCENTS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36F}';

/// As much of a typed text as can be drawn, with stand-ins for typographic punctuation and rare letters.
///
/// ```
/// use brazier_looks::TypedText;
///
/// let typed = TypedText::new("It’s 火 hot…");
/// assert_eq!(typed.text.to_string(), "It's  hot...");
/// assert_eq!(typed.missing, ['火']);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypedText {
    /// What can be drawn.
    pub text: Text,
    /// The characters that were left out since the font lacks them, each once.
    pub missing: Vec<char>,
    /// Whether the end was left out, as it is beyond [`Text::MAX_CHARS`].
    pub too_long: bool,
    /// The letters that the font lacks and the nearest that it has, each once.
    pub nearest: Vec<(char, char)>,
}

impl TypedText {
    /// Takes any text; see [`problem`](Self::problem) for what was left out.
    pub fn new(typed: &str) -> Self {
        let mut drawn = String::new();
        let mut missing = Vec::new();
        let mut nearest = Vec::new();
        // macOS may hand over é as e and a combining accent.
        for character in typed.replace("\r\n", "\n").nfc() {
            let last = drawn
                .chars()
                .next_back()
                .filter(|last| last.is_alphabetic());
            let accented = last.filter(|_| ACCENTS.contains(&character));
            if let Some(stand_in) = drawable(character) {
                drawn.push_str(&stand_in);
            } else if let Some(letter) = nearest_letter(character) {
                drawn.push(letter);
                add_once(&mut nearest, (character, letter));
            } else if let Some(letter) = accented {
                add_once(&mut nearest, (character, letter));
            } else {
                add_once(&mut missing, character);
            }
        }
        // A file's last line has an end too.
        let drawn = drawn.trim_end_matches('\n');
        let fitting: String = drawn.chars().take(Text::MAX_CHARS).collect();
        Self {
            text: Text::new(&fitting).expect("each character was checked, and they were counted"),
            missing,
            too_long: fitting.len() < drawn.len(),
            nearest,
        }
    }

    /// Which letters are drawn in place of others, if any are.
    pub fn note(&self) -> Option<Note> {
        let letters = self.nearest.clone();
        (!letters.is_empty()).then_some(Note::NearestLetters { letters })
    }

    /// What was left out and what to do about it, in a sentence.
    pub fn problem(&self) -> Option<String> {
        let missing = self
            .missing
            .first()
            .map(|&character| TextError::MissingCharacter(character));
        missing
            .or(self.too_long.then_some(TextError::TooLong))
            .map(|error| error.to_string())
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.len() < Text::MAX_CHARS && !list.contains(&item) {
        list.push(item);
    }
}

/// The letter with one of its accents, or else with none.
fn nearest_letter(letter: char) -> Option<char> {
    // Unicode does not take these apart.
    const WHOLE: &str = "ĦħŦŧŊŋƏəƐɛƆɔƁɓƊɗƘƙƳƴƉɖƑƒƗɨɄʉƝɲƵƶǤǥĸĿŀẞ";
    const PLAIN: &str = "HhTtNnEeEeOoBbDdKkYyDdFfIiUuNnZzGgkLlß";
    let mut parts = letter.nfd();
    let base = parts.next().filter(|_| letter.is_alphabetic())?;
    let with_one_accent =
        parts.filter_map(|accent| unicode_normalization::char::compose(base, accent));
    let plain = WHOLE
        .chars()
        .zip(PLAIN.chars())
        .find(|&(whole, _)| whole == base);
    with_one_accent
        .chain([base])
        .chain(plain.map(|(_, plain)| plain))
        .find(|letter| Text::new(&letter.to_string()).is_ok())
}

/// The character itself, or what stands in for it, which may be nothing.
fn drawable(character: char) -> Option<String> {
    let in_font = |text: String| Text::new(&text).is_ok().then_some(text);
    in_font(character.to_string()).or_else(|| {
        in_font(match stand_in(character) {
            Some(plain) => plain.to_owned(),
            // Unicode itself knows the plain forms of …, ™, ligatures, odd spaces and wide letters.
            None => character
                .nfkc()
                .map(|part| if part == '⁄' { '/' } else { part })
                .collect(),
        })
    })
}

fn stand_in(character: char) -> Option<&'static str> {
    Some(match character {
        '‘' | '’' | '‚' | '‛' | '′' | 'ʼ' | 'ʻ' | 'ʹ' | '΄' => "'",
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '‐'..='―' | '−' | '⁃' => "-",
        '‹' => "<",
        '›' => ">",
        '•' | '∙' | '⋅' | '‧' => "·",
        '⁄' | '∕' => "/",
        '→' => "->",
        '←' => "<-",
        '\t' => " ",
        '\r' | '\u{B}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        '❤' | '♡' | '❣' | '💓' | '💕'..='💜' | '🖤' | '🤍' | '🤎' | '🧡' | '🩵'..='🩷' => {
            "♥"
        }
        // Marks of direction and joining, and the choice between an emoji and a plain symbol.
        '\u{200B}'..='\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2060}'
        | '\u{2066}'..='\u{2069}'
        | '\u{FE0E}'
        | '\u{FE0F}'
        | '\u{FEFF}' => "",
        _ => return None,
    })
}

/// The whole text, or an error that names what cannot be drawn.
pub(crate) fn parse_text(text: &str) -> Result<Noted<Text>> {
    if text.contains(char::REPLACEMENT_CHARACTER) {
        return Err(Error::new(
            "text: a letter is in a legacy code page; save or send it as UTF-8",
        ));
    }
    let typed = TypedText::new(text);
    match typed.problem() {
        Some(problem) => Err(Error::new(format!("text: {problem}"))),
        None => Ok(Noted::plain(typed.text).with(typed.note())),
    }
}
