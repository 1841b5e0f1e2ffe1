//! Any bytes are a preset or an error, and a preset that was read survives being saved.

#![no_main]

use brazier_looks::{parse_preset, preset_to_toml};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(look) = parse_preset(bytes) {
        assert_eq!(parse_preset(preset_to_toml(&look).as_bytes()), Ok(look));
    }
});
