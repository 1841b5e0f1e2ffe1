//! Many presets in one file, to take along. `docs/reference/presets.md` gives the format.

use brazier_core::Look;
use toml::{Table, Value};

use crate::error::quoted;
use crate::line::without_comment;
use crate::names::canonical;
use crate::value::parse_whole;
use crate::{Error, Hint, Result, input, parse_preset};

const VERSION_KEY: &str = "brazier-presets";
/// Raise this only when the layout changes, and go on reading every earlier version.
const VERSION: u32 = 1;
const HEADING: &str = "[[preset]]";

/// One preset of a collection.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collected {
    /// As the sender wrote it, so it may be no fit name for a file.
    pub name: String,
    /// The text of its preset file, comments and all.
    pub contents: String,
    /// What that text describes.
    pub look: Look,
}

/// The text of a collection, from the name and the contents of each preset file.
///
/// A preset with a mistake in it goes along as it is, so that it can still be mended.
///
/// ```
/// use brazier_looks::{collection_to_toml, parse_collection};
///
/// let text = collection_to_toml([("porch", "effect = 'candle'"), ("odd", "hieght = 3")])?;
/// let [porch, odd] = &parse_collection(text.as_bytes())?[..] else { panic!() };
/// assert_eq!(porch.clone()?.look.effect.name(), "candle");
/// assert!(odd.is_err());
/// # Ok::<(), brazier_looks::Error>(())
/// ```
pub fn collection_to_toml(
    presets: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
) -> Result<String> {
    let mut text = format!(
        "# Presets for Brazier. Open, drop or paste this in any of its windows or pages.\n\
         {VERSION_KEY} = {VERSION}\n"
    );
    for (name, bytes) in presets {
        let contents = input::decode(bytes.as_ref())
            .unwrap_or_else(|_| String::from_utf8_lossy(bytes.as_ref()).into_owned());
        let (name, contents) = (Value::from(name.as_ref()), Value::from(contents));
        text += &format!("\n{HEADING}\nname = {name}\ncontents = {contents}\n");
    }
    match input::check_size(text.as_bytes()) {
        Ok(()) => Ok(text),
        Err(_) => Err(Error::new(
            "these presets take over 1 MiB, which is more than Brazier opens; export some singly, and delete those",
        )),
    }
}

/// Whether a file or a pasted text is a collection, whole or damaged.
pub fn is_collection(bytes: &[u8]) -> bool {
    input::decode(bytes).is_ok_and(|source| version_in(&source).is_some())
}

/// Each preset of a collection, or why it cannot be read. One that is damaged spoils no other.
pub fn parse_collection(bytes: &[u8]) -> Result<Vec<Result<Collected>>> {
    let source = input::decode(bytes)?;
    match version_in(&source).and_then(parse_whole) {
        Some(1..=VERSION) => {}
        Some(newer) if newer > VERSION => Err(Error::new(format!(
            "these presets have version {newer}, and this Brazier reads up to version {VERSION}; use a newer Brazier"
        )))?,
        _ => Err(Error::new(format!(
            "this is not a whole file of presets, which starts with {VERSION_KEY} = {VERSION}; export it again"
        )))?,
    }
    let items = items_in(&source).unwrap_or_else(|| {
        let parts = source.split(HEADING).skip(1);
        parts
            .map(|part| part.parse().unwrap_or_else(|_| name_line(part)))
            .collect()
    });
    if items.is_empty() {
        return Err(Error::new("there are no presets in it; export it again"));
    }
    Ok(items.iter().zip(1..).map(read_item).collect())
}

/// Fails if `source` is a collection, for those who expect one preset or palette.
pub(crate) fn refuse(source: &str) -> Result<()> {
    if version_in(source).is_none() {
        return Ok(());
    }
    let message =
        "this is a collection of presets; open it in the window, which adds them to yours";
    Err(Error::new(message).with_hint(Hint::OpenInWindow))
}

fn version_in(source: &str) -> Option<&str> {
    let mut pairs = source.lines().filter_map(|line| line.split_once('='));
    let (_, version) = pairs.find(|(key, _)| canonical(key) == VERSION_KEY)?;
    Some(input::unquote(without_comment(version)))
}

/// The presets of a file that is sound TOML as a whole.
fn items_in(source: &str) -> Option<Vec<Table>> {
    let mut file: Table = source.parse().ok()?;
    file.remove("preset")?.try_into().ok()
}

/// All that can be trusted of a preset whose TOML is broken.
fn name_line(part: &str) -> Table {
    let line = part.trim_start().lines().next().unwrap_or_default();
    let mut table: Table = line.parse().unwrap_or_default();
    table.retain(|key, _| key == "name");
    table
}

fn read_item((item, number): (&Table, usize)) -> Result<Collected> {
    let text = |key: &str| item.get(key).and_then(Value::as_str);
    let called = text("name").map_or_else(|| format!("preset {number}"), quoted);
    let (name, contents) = text("name")
        .zip(text("contents"))
        .ok_or_else(|| Error::new(format!("{called} is damaged or cut short; export it again")))?;
    if name.contains(char::REPLACEMENT_CHARACTER) {
        return Err(Error::new(format!(
            "{called} has a letter in a legacy code page; save or send it as UTF-8"
        )));
    }
    let look = parse_preset(contents.as_bytes());
    Ok(Collected {
        name: name.to_owned(),
        contents: contents.to_owned(),
        look: look.map_err(|error| Error::new(format!("{called}: {error}")))?,
    })
}
