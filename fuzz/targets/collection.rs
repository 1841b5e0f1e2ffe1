//! Any bytes are a collection or an error, and the presets that were read survive being collected again.

#![no_main]

use brazier_looks::{Collected, collection_to_toml, parse_collection};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |bytes: &[u8]| -> Vec<Collected> {
        let presets = parse_collection(bytes).unwrap_or_default();
        presets.into_iter().flatten().collect()
    };
    let presets = read(bytes);
    if let Ok(text) = collection_to_toml(presets.iter().map(|it| (&it.name, &it.contents))) {
        let gist = |preset: Collected| (preset.name, preset.look);
        let again = read(text.as_bytes()).into_iter().map(gist);
        assert!(again.eq(presets.into_iter().map(gist)));
    }
});
