//! The crate's one error: a place, a cause and a fix.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// The result of reading or writing a look.
pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong and how to mend it, shown as `file:line: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    line: Option<usize>,
    message: String,
}

impl Error {
    /// The file to blame, unless the fault lies in a name or value that was given directly.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            file: None,
            line: None,
            message: message.into(),
        }
    }

    /// `action` completes "cannot ...".
    pub(crate) fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder; check the path".to_owned(),
            io::ErrorKind::PermissionDenied => {
                "permission denied; check who owns it and its folder".to_owned()
            }
            io::ErrorKind::IsADirectory => "it is a folder; give the name of a file".to_owned(),
            _ => error.to_string(),
        };
        Self::new(format!("cannot {action}: {cause}")).in_file(path)
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.file = Some(path.to_owned());
        self
    }

    /// Keeps a line that is already known, since the innermost is the most exact.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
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
