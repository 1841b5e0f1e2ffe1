//! Many presets in one file.

use brazier_core::Preset;
use brazier_looks::{
    Hint, collection_to_toml, import_file, import_text, is_collection, parse_collection,
    parse_palette, parse_preset, preset_to_toml,
};

use crate::{assert_refused, encodings, param};

const FIXTURE: &str = include_str!("fixtures/version-1-collection.toml");

/// Each preset's name, or what is wrong with it.
fn outcome(text: &str) -> Vec<String> {
    let presets = parse_collection(text.as_bytes()).unwrap().into_iter();
    presets
        .map(|preset| preset.map_or_else(|error| error.to_string(), |preset| preset.name))
        .collect()
}

#[test]
fn version_1_opens_however_it_was_saved() {
    for bytes in encodings(FIXTURE) {
        assert!(is_collection(&bytes));
        let presets = parse_collection(&bytes).unwrap();
        let [Ok(porch), Ok(blue)] = &presets[..] else {
            panic!("{presets:?}");
        };
        assert_eq!([&porch.name, &blue.name], ["Porch?", "blue"]);
        assert!(porch.contents.starts_with("# For the porch\n"));
        assert_eq!(porch.look.text.to_string(), "Zoë");
        assert_eq!(porch.look.get(param("wind")), 20);
        assert_eq!(blue.look.gradient().color_at(255), [0, 128, 255]);
    }
}

#[test]
fn every_look_and_any_comment_come_back() {
    let awkward = "# [[preset]] ''' \"\"\" \\ \n";
    let file = |preset: Preset| {
        (
            preset.name(),
            awkward.to_owned() + &preset_to_toml(&preset.look()),
        )
    };
    let text = collection_to_toml(Preset::all().map(file)).unwrap();
    let read = parse_collection(text.as_bytes()).unwrap();
    assert_eq!(read.len(), Preset::all().count());
    for (read, preset) in read.into_iter().map(Result::unwrap).zip(Preset::all()) {
        assert_eq!((read.name.as_str(), read.contents), file(preset));
        assert_eq!(read.look, preset.look());
    }
}

#[test]
fn a_bad_preset_is_named_and_spoils_no_other() {
    let mistyped = outcome(&FIXTURE.replace("wind", "wnid"));
    assert!(mistyped[0].starts_with("'Porch?': line 5: unknown key") && mistyped[1] == "blue");
    let unquoted = outcome(&FIXTURE.replace("\"Porch?\"", "Porch?"));
    assert!(unquoted[0].starts_with("preset 1 is damaged") && unquoted[1] == "blue");
    let garbled = outcome(&FIXTURE.replace("Porch?", "P\u{FFFD}rch"));
    assert!(garbled[0].contains("legacy code page") && garbled[1] == "blue");
    let cut = outcome(&FIXTURE[..FIXTURE.find("palette").unwrap()]);
    assert!(cut[0] == "Porch?" && cut[1].starts_with("'blue' is damaged or cut short"));
    assert_eq!(
        outcome(&format!("Here are mine:\n{FIXTURE}")),
        ["Porch?", "blue"]
    );
}

#[test]
fn what_cannot_be_read_back_is_refused() {
    let newer = FIXTURE.replace("presets = 1", "presets = 2");
    assert_refused(parse_collection(newer.as_bytes()), "use a newer Brazier");
    assert_refused(parse_collection(b"brazier-presets = 1"), "no presets");
    assert_refused(
        collection_to_toml([("a", "#".repeat(1 << 20))]),
        "over 1 MiB",
    );
}

#[test]
fn it_is_never_taken_for_one_preset_or_a_palette() {
    let bytes = FIXTURE.as_bytes();
    for error in [
        parse_preset(bytes).unwrap_err(),
        parse_palette(bytes).unwrap_err(),
        import_file("mine.toml", bytes).unwrap_err(),
        import_file("mine.txt", bytes).unwrap_err(),
        import_text(FIXTURE).unwrap_err(),
    ] {
        assert_eq!(error.hint(), Some(Hint::OpenInWindow), "{error}");
    }
}
