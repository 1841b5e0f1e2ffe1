//! Any typed or pasted text is accepted or refused, and what was accepted survives being saved.

#![no_main]

use brazier_core::Look;
use brazier_looks::{Adjustment, Setting, TypedText, import_text, parse_preset, preset_to_toml};
use brazier_protocol::Setup;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut look = Look::default();
    look.text = TypedText::new(text).text;
    if let Ok(setting) = Setting::parse(text) {
        setting.apply(&mut look);
    }
    if let Ok(noted) = Adjustment::parse(text) {
        let mut setup = Setup::DEFAULT;
        assert_eq!(noted.value.try_apply(&mut look, &mut setup), Ok(()));
    }
    assert_eq!(parse_preset(preset_to_toml(&look).as_bytes()), Ok(look));
    if let Err(error) = import_text(text) {
        assert!(!error.to_string().contains('\u{1B}'), "{error:?}");
    }
});
