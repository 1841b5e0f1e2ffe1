//! Looks as people write them: preset files, `KEY=VALUE` settings, palettes and links.
//!
//! Whatever can mean only one thing is accepted. Anything else is an [`Error`] that gives the file,
//! the line and the fix; nothing falls back to a default in silence.
//!
//! ```
//! use brazier_looks::{Setting, parse_preset, preset_to_toml};
//!
//! let mut look = parse_preset(b"effect = 'doom'")?;
//! Setting::parse("text = Hello")?.apply(&mut look);
//! assert_eq!(parse_preset(preset_to_toml(&look).as_bytes())?, look);
//! # Ok::<(), brazier_looks::Error>(())
//! ```
//!
//! The default feature `files` adds all that touches the file system. Without it the crate works
//! on bytes alone, as in a browser; start from [`import_file`] and [`import_text`].

#![warn(missing_debug_implementations)]

mod adjustment;
mod board_setting;
mod collection;
mod colour;
mod error;
#[cfg(feature = "files")]
mod files;
mod fire_fix;
mod import;
mod input;
mod key;
mod line;
mod link;
mod names;
mod note;
mod palette;
mod preset;
mod setting;
mod text;
mod time;
mod value;

pub use adjustment::Adjustment;
pub use board_setting::{format_board_range, format_board_value, parse_board_value};
pub use collection::{Collected, collection_to_toml, is_collection, parse_collection};
pub use colour::{format_color, parse_color};
pub use error::{Error, Hint, Result};
#[cfg(feature = "files")]
pub use files::{
    AtomicFile, config_dir, find_palette, find_palette_with_notes, find_preset,
    find_preset_with_notes, load_palette, load_preset, read_file, save_preset, saved_preset_path,
    saved_preset_path_in, saved_presets, saved_presets_in, write_atomically,
};
pub use fire_fix::FireFix;
pub use import::{Content, Import, MAX_FILE_BYTES, import_file, import_text};
pub use link::{Link, is_link, look_to_link, parse_link};
pub use names::{find_effect, nearest, palette_name};
pub use note::{Note, Noted};
pub use palette::{is_palette_file, parse_palette};
pub use preset::{
    BUILT_IN_PREFIX, parse_preset, preset_name, preset_path_among, preset_to_toml, presets_among,
};
pub use setting::Setting;
pub use text::TypedText;
pub use time::format_time;
pub use value::{format_range, format_value, parse_value};
