//! The window's own small files, which are TOML.
//!
//! The second release wrote each in a way of its own. Those are turned into the same table as they
//! are read, and are TOML from the next write on.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use toml::{Table, Value};

use crate::host::{Host, Problem};

const VERSION_KEY: &str = "version";
/// The second release's files have version 1, or none.
const VERSION: i64 = 2;

/// The folder that holds them.
pub fn folder(host: &dyn Host) -> PathBuf {
    host.config_dir().join("window")
}

/// What one file holds. A value that cannot be read counts as missing.
#[derive(Clone, Default, PartialEq)]
pub struct Stored(pub Table);

impl Stored {
    /// A file that is missing holds nothing. One that is not of this kind goes to `older`.
    pub fn read(host: &dyn Host, path: &Path, older: fn(&str) -> Self) -> Self {
        let contents = host.read(path).unwrap_or_default();
        let text = String::from_utf8_lossy(&contents).replace("\r\n", "\n");
        let mut table: Table = text.parse().unwrap_or_default();
        match table.remove(VERSION_KEY) {
            Some(Value::Integer(VERSION..)) => Self(table),
            _ => older(&text),
        }
    }

    /// From `KEY = VALUE` lines without quotes.
    pub fn from_lines(text: &str) -> Self {
        let pairs = text.lines().filter_map(|line| line.split_once(" = "));
        pairs.fold(Self::default(), |all, (key, value)| all.with(key, value))
    }

    /// A file that would hold nothing is deleted.
    pub fn write(&self, host: &dyn Host, path: &Path) -> Result<(), Problem> {
        if !self.0.is_empty() {
            let text = format!("{VERSION_KEY} = {VERSION}\n{}", self.0);
            host.write(path, text.as_bytes())
        } else if host.version(path).is_some() {
            host.remove(path)
        } else {
            Ok(())
        }
    }

    pub fn get<T: FromStr>(&self, key: &str) -> Option<T> {
        match self.0.get(key)? {
            Value::String(text) => text.parse().ok(),
            value => value.to_string().parse().ok(),
        }
    }

    pub fn list(&self, key: &str) -> &[Value] {
        let list = self.0.get(key).and_then(Value::as_array);
        list.map_or(&[], Vec::as_slice)
    }

    pub fn with(self, key: &str, value: impl Into<Value>) -> Self {
        self.with_some(key, Some(value))
    }

    pub fn with_some(mut self, key: &str, value: Option<impl Into<Value>>) -> Self {
        (self.0).extend(value.map(|value| (key.to_owned(), value.into())));
        self
    }
}
