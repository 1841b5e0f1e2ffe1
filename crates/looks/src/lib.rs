//! Looks as people write them: preset files, `KEY=VALUE` settings and palette files.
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

mod atomic;
mod error;
mod input;
mod library;
mod names;
mod palette;
mod preset;
mod setting;
mod value;

pub use atomic::{AtomicFile, write_atomically};
pub use error::{Error, Result};
pub use library::{config_dir, find_preset, saved_preset_path, saved_presets};
pub use names::{find_effect, nearest, palette_name};
pub use palette::{find_palette, is_palette_file, load_palette, parse_palette};
pub use preset::{load_preset, parse_preset, preset_to_toml, save_preset};
pub use setting::Setting;
pub use value::{format_color, format_range, format_value, parse_color, parse_value};
