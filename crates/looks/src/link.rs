//! A whole look in a web address: `PAGE#look=VERSION.DATA.CHECK`. `docs/reference/presets.md` gives the format.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use brazier_core::Look;
use brazier_protocol::{ChangeBuffer, Changes};
use crc::{CRC_32_ISO_HDLC, Crc};

use crate::key::Key;
use crate::preset::name::MAX_NAME_CHARS;
use crate::{Error, Note, Noted, Result};

const KEY: &str = "look=";
/// Raise this only when the layout changes, and go on reading every earlier version.
const VERSION: u32 = 1;
/// Far more than the longest link, which is under 1,000 characters after its page's address.
const MAX_BYTES: usize = 4096;
const CHECK_DIGITS: usize = 8;
const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// What a link holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The whole look.
    pub look: Look,
    /// What its sender called it: up to 48 characters, with no control characters.
    pub name: Option<String>,
}

/// The address of `page` with the whole look in its fragment. Both `name` and `page` may be empty.
///
/// ```
/// use brazier_core::Look;
/// use brazier_looks::{look_to_link, parse_link};
///
/// let address = look_to_link(&Look::default(), "Porch", "https://example.com/brazier.html");
/// assert!(address.starts_with("https://example.com/brazier.html#look=1."));
///
/// let link = parse_link(&address)?.value;
/// assert_eq!((link.look, link.name.as_deref()), (Look::default(), Some("Porch")));
/// # Ok::<(), brazier_looks::Error>(())
/// ```
pub fn look_to_link(look: &Look, name: &str, page: &str) -> String {
    let name = tidy_name(name);
    let mut data = vec![name.len() as u8];
    data.extend(name.as_bytes());
    data.extend(Changes::whole(look, &mut ChangeBuffer::new()).bytes());
    let page = page.split('#').next().unwrap_or(page);
    format!(
        "{page}#{KEY}{VERSION}.{}.{:08x}",
        URL_SAFE_NO_PAD.encode(&data),
        CRC.checksum(&data)
    )
}

/// Whether `text` holds a link to a look, whole or damaged.
pub fn is_link(text: &str) -> bool {
    after_key(text).is_some()
}

/// Reads a link, or only its fragment. Words around it and line breaks within it do no harm.
pub fn parse_link(text: &str) -> Result<Noted<Link>> {
    let fragment = after_key(text).ok_or_else(|| {
        Error::new(format!(
            "this is not a link to a look, which has '#{KEY}' in it; copy the whole link"
        ))
    })?;
    if fragment.len() > MAX_BYTES {
        return Err(Error::new(format!(
            "the link is {} characters long, and no look needs over {MAX_BYTES}; ask for it again",
            fragment.chars().count()
        )));
    }
    let fragment: String = fragment.split_whitespace().collect();
    let (version, rest) = fragment.split_once('.').unwrap_or((&fragment, ""));
    if let Some(newer) = version
        .parse()
        .ok()
        .filter(|&version: &u32| version > VERSION)
    {
        return Err(Error::new(format!(
            "this link has version {newer}, and this Brazier reads up to version {VERSION}; use a newer Brazier"
        )));
    }
    let (data, check) = rest
        .split_once('.')
        .and_then(|(data, rest)| Some((data, rest.get(..CHECK_DIGITS)?)))
        .ok_or_else(|| Error::new("the link is cut short; copy all of it"))?;
    let added = rest.split('&').skip(1);
    let mut keys = added.filter_map(|pair| Key::named(pair.split_once('=')?.0));
    if let Some(key) = keys.find(|key| key.is_of_board()) {
        return Err(key.belongs_on_board());
    }
    URL_SAFE_NO_PAD
        .decode(data)
        .ok()
        .filter(|data| {
            version.parse() == Ok(VERSION)
                && u32::from_str_radix(check, 16) == Ok(CRC.checksum(data))
        })
        .and_then(|data| read(&data))
        .ok_or_else(|| Error::new("the link is damaged; copy it again, or ask for a new one"))
}

/// Some programs escape the `#` and `=` of an address that they pass on.
fn after_key(text: &str) -> Option<&str> {
    let marked = ["#look=", "%23look=", "#look%3D", "%23look%3D"]
        .into_iter()
        .find_map(|mark| Some(text.split_once(mark)?.1));
    marked.or_else(|| text.trim_start().strip_prefix(KEY))
}

fn read(data: &[u8]) -> Option<Noted<Link>> {
    let (&name_len, rest) = data.split_first()?;
    let (name, changes) = rest.split_at_checked(name_len.into())?;
    let name = Some(tidy_name(str::from_utf8(name).ok()?)).filter(|name| !name.is_empty());
    let changes = Changes::from_bytes(changes);
    // The check has passed, so what cannot be read was written by a later release.
    let note = changes.to_look().is_err().then_some(Note::FromNewerRelease);
    let look = changes.to_look_leniently();
    Some(Noted::plain(Link { look, name }).with(note))
}

fn tidy_name(name: &str) -> String {
    let printable = name
        .trim()
        .chars()
        .filter(|character| !character.is_control());
    printable
        .take(MAX_NAME_CHARS)
        .collect::<String>()
        .trim()
        .to_owned()
}
