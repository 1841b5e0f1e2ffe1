//! The crate's one error: a place, a cause and a fix.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of reading or writing a look.
pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong and how to mend it, shown as `file:line: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    line: Option<usize>,
    message: String,
    hint: Option<Hint>,
}

/// Further help that only the calling program can put into words, since it knows its own controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Say where all presets are listed.
    ListPresets,
    /// Say where all palettes are listed.
    ListPalettes,
    /// Say where all keys are listed.
    ListKeys,
    /// Say how a palette file is opened.
    OpenAsPalette,
    /// Say how a preset is opened.
    OpenAsPreset,
    /// Say how a board's own setting is changed.
    SetOnBoard,
    /// Say how the window is opened, and how a preset that it has taken in is used.
    OpenInWindow,
}

impl Error {
    /// The file to blame, unless the fault lies in a name or value that was given directly.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// What the calling program may add to the message.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            file: None,
            line: None,
            message: message.into(),
            hint: None,
        }
    }

    pub(crate) fn with_hint(mut self, hint: Hint) -> Self {
        self.hint = Some(hint);
        self
    }

    /// Blames a file, for a caller that read the bytes itself.
    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Self {
        self.file = Some(path.to_owned());
        self
    }

    /// Keeps a line that is already known, since the innermost is the most exact.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    pub(crate) fn without_line(mut self) -> Self {
        self.line = None;
        self
    }

    /// Blames the line on which `part`, a slice of `source`, starts.
    pub(crate) fn at_part(self, source: &str, part: &str) -> Self {
        self.at(
            source,
            part.as_ptr().addr().saturating_sub(source.as_ptr().addr()),
        )
    }

    /// Blames the line of `source` that holds byte `offset`.
    pub(crate) fn at(self, source: &str, offset: usize) -> Self {
        self.on_line(
            1 + source
                .bytes()
                .take(offset)
                .filter(|&byte| byte == b'\n')
                .count(),
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Input as a message may repeat it: quoted, short, and harmless to a terminal.
pub(crate) fn quoted(input: &str) -> String {
    const MAX_CHARS: usize = 40;
    let mut shown = String::from("'");
    for (index, character) in input.chars().enumerate() {
        if index == MAX_CHARS {
            shown.push_str("...");
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + "'"
}
