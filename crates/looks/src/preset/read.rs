//! Reading a preset.

use brazier_core::{Gradient, Look, Palette, Stop};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{VERSION, loose};
use crate::error::quoted;
use crate::key::Key;
use crate::names::{canonical, nearest};
use crate::palette::stops;
use crate::text::parse_text;
use crate::value::{parse_byte, parse_whole};
use crate::{
    Error, Hint, Noted, Result, Setting, find_effect, input, is_palette_file, palette, parse_color,
};

const VERSION_KEY: &str = "version";

type Item<'a> = Spanned<DeValue<'a>>;

/// The look that a preset file's contents describe. A key left out has the effect's default.
///
/// ```
/// use brazier_looks::parse_preset;
///
/// assert_eq!(parse_preset(b"effect = 'candle'")?.effect.name(), "candle");
/// let error = parse_preset(b"\nhieght = 80").unwrap_err();
/// assert_eq!(error.to_string(), "line 2: unknown key 'hieght'; did you mean 'height'?");
/// # Ok::<(), brazier_looks::Error>(())
/// ```
pub fn parse_preset(bytes: &[u8]) -> Result<Look> {
    read(bytes).map(|noted| noted.value)
}

pub(crate) fn read(bytes: &[u8]) -> Result<Noted<Look>> {
    read_toml(bytes).map_err(|error| match palette::read(bytes) {
        Ok(_) => Error::new("this is a palette, not a preset; open it as one")
            .with_hint(Hint::OpenAsPalette),
        Err(_) => error,
    })
}

/// Whether any line sets a key that a preset has.
pub(crate) fn resembles(source: &str) -> bool {
    let is_key = |key: &str| {
        canonical(key) == VERSION_KEY || Key::named(key).is_some_and(|key| !key.is_of_board())
    };
    source
        .lines()
        .any(|line| line.split_once('=').is_some_and(|(key, _)| is_key(key)))
}

fn read_toml(bytes: &[u8]) -> Result<Noted<Look>> {
    let source = input::decode(bytes)?;
    crate::collection::refuse(&source)?;
    if let Ok(table) = DeTable::parse(&source) {
        return Source(&source).look(table.get_ref());
    }
    let mended = loose::add_quotes(&source);
    let table = DeTable::parse(&mended).map_err(|error| syntax_error(&mended, &error))?;
    Source(&mended).look(table.get_ref())
}

fn syntax_error(source: &str, error: &toml::de::Error) -> Error {
    let cause = error.message();
    let fix = if cause.contains("recurs") {
        "it is nested too deeply to be a preset"
    } else if cause.contains("duplicate") {
        "keep one of the two lines"
    } else if cause.contains("array") {
        "write a list as [[0, \"#000000\"], [255, \"#ff8000\"]]"
    } else {
        "write one KEY = VALUE on each line, with words in \"quotes\""
    };
    Error::new(format!("{cause}; {fix}")).at(source, error.span().map_or(0, |span| span.start))
}

/// The text that the items' spans point into.
struct Source<'a>(&'a str);

impl Source<'_> {
    fn look(&self, table: &DeTable<'_>) -> Result<Noted<Look>> {
        let mut entries: Vec<_> = table.iter().collect();
        // The version goes first, because it explains any key that is unknown here.
        entries.sort_by_cached_key(|(key, _)| {
            (canonical(key.get_ref()) != VERSION_KEY, key.span().start)
        });
        let mut keys = Vec::new();
        let (mut settings, mut notes) = (Vec::new(), Vec::new());
        for (name, item) in entries {
            let blame = |error: Error| error.at(self.0, name.span().start);
            if canonical(name.get_ref()) == VERSION_KEY {
                self.check_version(item).map_err(blame)?;
                continue;
            }
            let key = find_key(name.get_ref(), item).map_err(blame)?;
            if keys.contains(&key) {
                return Err(blame(Error::new(format!(
                    "{} is set twice; keep one of the two lines",
                    key.name()
                ))));
            }
            keys.push(key);
            let setting = self.setting(key, item).map_err(blame)?;
            settings.push(setting.value);
            notes.extend(setting.notes);
        }
        // An editor that saves in two steps shows an empty file for a moment.
        if settings.is_empty() {
            return Err(Error::new(
                "there are no settings in it; start with a line such as effect = \"doom\"",
            )
            .on_line(1));
        }
        let mut look = Setting::defaults_for(&settings).unwrap_or_default();
        settings.iter().for_each(|setting| setting.apply(&mut look));
        Ok(Noted::plain(look).with(notes))
    }

    fn check_version(&self, item: &Item<'_>) -> Result<()> {
        let written = self.scalar(item)?;
        match parse_whole(&written) {
            Some(1..=VERSION) => Ok(()),
            Some(newer) if newer > VERSION => Err(Error::new(format!(
                "this preset has version {newer}, and this Brazier reads up to version {VERSION}; install a newer Brazier"
            ))),
            _ => Err(Error::new(format!(
                "{} is not a preset version; write version = {VERSION}",
                quoted(&written)
            ))),
        }
    }

    fn setting(&self, key: Key, item: &Item<'_>) -> Result<Noted<Setting>> {
        Ok(match key {
            Key::Effect => Noted::plain(Setting::Effect(find_effect(&self.scalar(item)?)?)),
            Key::Palette => self.palette(item)?.map(Setting::Palette),
            Key::Text => parse_text(&self.scalar(item)?)?.map(Setting::Text),
            Key::Param(param) => Setting::param(param, &self.scalar(item)?)?,
            Key::Board(_) => return Err(key.belongs_on_board()),
        })
    }

    fn palette(&self, item: &Item<'_>) -> Result<Noted<Palette>> {
        if let Some(list) = item.get_ref().as_array() {
            return Ok(self.gradient(list)?.map(Palette::Custom));
        }
        let words = self.scalar(item)?;
        if is_palette_file(words.as_ref()) {
            return Err(Error::new(
                "a preset holds its own colours; open the palette file, then save the preset",
            )
            .with_hint(Hint::OpenAsPalette));
        }
        palette::describe(&words).map_err(Error::without_line)
    }

    /// From `[position, colour]` pairs, or from bare colours, which are spaced evenly.
    fn gradient(&self, list: &[Item<'_>]) -> Result<Noted<Gradient>> {
        let color = |item: &Item<'_>| {
            parse_color(&self.scalar(item)?).map_err(|error| error.at(self.0, item.span().start))
        };
        if !list.iter().any(|item| item.get_ref().is_array()) {
            return stops::evenly_spaced(&list.iter().map(color).collect::<Result<Vec<_>>>()?);
        }
        let mut stops = Vec::new();
        let mut add = |item: &Item<'_>| {
            let Some([position, rgb]) = item.get_ref().as_array().map(|pair| &pair[..]) else {
                return Err(Error::new(
                    "a stop is a position and a colour; write it as [128, \"#ff8000\"]",
                ));
            };
            let stop = Stop {
                position: parse_byte("position", &self.scalar(position)?)?,
                rgb: color(rgb)?,
            };
            stops::push(&mut stops, stop)
        };
        for item in list {
            add(item).map_err(|error| error.at(self.0, item.span().start))?;
        }
        stops::fit(&stops)
    }

    /// A value as it was typed, so that files share the parsing of `--set`.
    fn scalar(&self, item: &Item<'_>) -> Result<String> {
        match item.get_ref() {
            DeValue::String(string) => Ok(string.to_string()),
            DeValue::Array(_) | DeValue::Table(_) => {
                Err(Error::new("one value belongs here; remove the brackets"))
            }
            // TOML allows `1_000`.
            _ => Ok(self.0[item.span()].replace('_', "")),
        }
    }
}

fn find_key(name: &str, item: &Item<'_>) -> Result<Key> {
    if item.get_ref().is_table() {
        return Err(Error::new(format!(
            "a preset has no sections; remove {} and write each KEY = VALUE on a line of its own",
            quoted(name)
        )));
    }
    Key::find(name).map_err(|error| match nearest(name, [VERSION_KEY]) {
        Some(_) => Error::new(format!(
            "unknown key {}; did you mean '{VERSION_KEY}'?",
            quoted(name)
        )),
        None => error,
    })
}
