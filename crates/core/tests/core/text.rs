use brazier_core::{Look, Text, TextError};

use crate::support::{Frame, burning, lightness, next_frame, preset, with};

fn saying(look: Look, text: &str, values: &[(&str, i16)]) -> Frame {
    let mut look = with(look, values);
    look.text = Text::new(text).unwrap();
    next_frame(&mut burning(&look, 120))
}

/// The lit pixels of a mask, cropped.
fn letters(text: &str, size: i16) -> Vec<String> {
    let frame = saying(
        preset("flame"),
        text,
        &[("text-mode", 1), ("text-size", size)],
    );
    let lit = |x: &usize| frame.iter().any(|row| row[*x] != 0);
    let columns = (0..160).find(lit).unwrap()..=(0..160).rfind(lit).unwrap();
    let rows = frame
        .iter()
        .filter(|row| row.iter().any(|&pixel| pixel != 0));
    rows.map(|row| {
        row[columns.clone()]
            .iter()
            .map(|&pixel| if pixel == 0 { '.' } else { '#' })
            .collect()
    })
    .collect()
}

#[test]
fn a_mask_shows_only_the_letters() {
    let wanted = [
        "##......######",
        "##........##..",
        "##........##..",
        "##........##..",
        "##........##..",
        "##........##..",
        "##........##..",
        "##........##..",
        "##....#...##..",
        "#######...##..",
    ];
    assert_eq!(letters("LT", 0), wanted);
}

#[test]
fn sizes_double_and_treble_the_letters() {
    assert_eq!(
        [0, 1, 2].map(|size| letters("LT", size).len()),
        [10, 20, 30]
    );
}

#[test]
fn every_latin_1_letter_has_a_picture_of_its_own() {
    let alphabet: Vec<char> = ('A'..='ÿ')
        .filter(|letter| letter.is_alphabetic() && *letter != 'Ð')
        .collect();
    let pictures: std::collections::HashSet<_> = alphabet
        .iter()
        .map(|letter| letters(&format!("|{letter}"), 0))
        .collect();
    assert_eq!(pictures.len(), alphabet.len());
}

#[test]
fn every_letter_of_each_alphabet_has_a_picture_of_its_own() {
    for alphabet in [
        "aąbcćdeęfghijklłmnńoóprsśtuwyzźż",
        "aábcčdďeéěfghiíjklmnňoópqrřsštťuúůvwxyýzž",
        "abcçdefgğhıijklmnoöprsştuüvyzİ",
        "αάβγδεέζηήθιίϊκλμνξοόπρσςτυύϋφχψωώ",
        "абвгґдеєёжзиіїйклмнопрстуфхцчшщъыьэюя",
        "€♥",
    ] {
        let mut characters: Vec<char> = format!("{alphabet}{}?", alphabet.to_uppercase())
            .chars()
            .collect();
        characters.sort_unstable();
        characters.dedup();
        let pictures: std::collections::HashSet<_> = characters
            .iter()
            .map(|letter| letters(&format!("|{letter}"), 0))
            .collect();
        assert_eq!(pictures.len(), characters.len(), "{alphabet}");
    }
    let heart = [
        ".##..##.", "########", "########", "########", ".######.", "..####..", "...##...",
    ];
    assert_eq!(letters("♥", 0), heart);
    let gamma = letters("Γ", 0);
    assert!(
        !gamma[0].contains('.') && gamma[9].starts_with("##.."),
        "{gamma:?}"
    );
}

/// Boards and links store these codes, so the list may only grow at its end.
#[test]
fn each_character_keeps_its_code() {
    let released = "ĀāĂăĄąĆćČčĎďĐđĒēĖėĘęĚěĞğĢģĪīĮįİıĶķĹĺĻļĽľŁłŃńŅņŇňŌōŐőŒœŔŕŖŗŘřŚśŞşŠšŢţŤťŪūŮůŰűŲųŸŹźŻżŽžȘșȚț\
        ΆΈΉΊΌΎΏΐΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΪΫάέήίΰαβγδεζηθικλμνξοπρςστυφχψωϊϋόύώ\
        ЁЂЃЄЅІЇЈЉЊЋЌЎЏАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюяёђѓєѕіїјљњћќўџҐґ€♥";
    let all: String = (256..=u16::MAX)
        .filter_map(|code| Some(Text::from_codes([code]).ok()?.to_string()))
        .collect();
    assert_eq!(all, released);
    for (code, character) in (256..).zip(released.chars()) {
        let text = Text::new(&format!("é{character}")).unwrap();
        assert!(text.codes().eq([0xE9, code]), "{character}");
        assert!(text.latin1() == b"\xE9?" && !text.is_latin1());
    }
}

#[test]
fn a_text_that_is_moved_looks_as_if_it_had_been_set_there() {
    for (mode, y) in [(0, 0), (0, 100), (1, 0), (1, 100)] {
        let mut look = with(preset("flame"), &[("text-mode", mode), ("text-size", 2)]);
        look.text = Text::new("Ågj Ågj Ågj").unwrap();
        let (mut engine, moved) = (burning(&look, 20), with(look, &[("text-y", y)]));
        engine.set_look(&moved);
        assert!(next_frame(&mut engine) == next_frame(&mut burning(&moved, 20)));
    }
}

#[test]
fn an_overlay_leaves_the_rest_of_the_fire_alone() {
    let (plain, lettered) = (
        saying(preset("flame"), "", &[]),
        saying(preset("flame"), "Hi", &[]),
    );
    assert!(plain[..26] == lettered[..26] && plain[54..] == lettered[54..]);
    assert!(
        lettered[26..54]
            .concat()
            .iter()
            .filter(|&&pixel| lightness(pixel) > 0.9)
            .count()
            > 150
    );
}

#[test]
fn as_fuel_the_letters_burn_and_the_floor_does_not() {
    for effect in ["doom", "demoscene", "burn"] {
        let frame = saying(preset(effect), "FIRE", &[("text-mode", 2), ("sparks", 0)]);
        let lit = |rows: &[[u16; 160]]| {
            rows.concat()
                .iter()
                .filter(|&&pixel| lightness(pixel) > 0.1)
                .count()
        };
        assert!(
            lit(&frame[..27]) > 100,
            "{effect}: no flames above the letters"
        );
        assert_eq!(lit(&frame[56..]), 0, "{effect}");
    }
}

#[test]
fn a_character_that_the_font_lacks_is_named() {
    assert_eq!(
        Text::new("Grüße, señor").unwrap().to_string(),
        "Grüße, señor"
    );
    assert!(
        Text::new("5 ₿")
            .unwrap_err()
            .to_string()
            .contains("'₿' (U+20BF)")
    );
    assert_eq!(Text::new("a\tb"), Err(TextError::MissingCharacter('\t')));
    assert_eq!(Text::new("a\nb").unwrap().to_string(), "a\nb");
    assert_eq!(
        Text::new(&"é".repeat(Text::MAX_CHARS + 1)),
        Err(TextError::TooLong)
    );
}
