//! Texts as keyboards and phones type them.

use brazier_core::Text;
use brazier_looks::{Content, Setting, TypedText, import_text, parse_preset, preset_to_toml};

use crate::assert_refused;

#[test]
fn typographic_characters_get_plain_stand_ins() {
    for (typed, drawn) in [
        ("It’s warm – stay…", "It's warm - stay..."),
        ("a „b“ — ‹c› “d”", "a \"b\" - <c> \"d\""),
        ("−5\u{202F}°C • ﬁre™", "-5 °C · fireTM"),
        ("Zoe\u{308}\u{200B}\tＡ ⅓", "Zoë A 1/3"),
        ("z\u{307}o\u{301}łc\u{301} и\u{306} α\u{301}", "żółć й ά"),
        ("I ❤\u{FE0F} 5\u{A0}€ 🧡", "I ♥ 5\u{A0}€ ♥"),
        ("½ µ ª\u{A0}´ «²»", "½ µ ª\u{A0}´ «²»"),
    ] {
        let expected = Setting::Text(Text::new(drawn).unwrap());
        assert_eq!(
            Setting::parse(&format!("text={typed}")),
            Ok(expected),
            "{typed}"
        );
    }
}

#[test]
fn the_rest_is_kept_around_what_cannot_be_drawn() {
    let typed = TypedText::new("a火b🔥c火");
    assert_eq!(
        (typed.text.to_string(), &typed.missing[..]),
        ("abc".to_owned(), &['火', '🔥'][..])
    );
    assert_refused(Setting::parse("text=a火"), "the font has no '火' (U+706B)");

    let long = format!("{}…", "x".repeat(46));
    let typed = TypedText::new(&long);
    assert!(typed.too_long && typed.text.to_string().ends_with("x.."));
    assert_refused(
        Setting::parse(&format!("text={long}")),
        "at most 48 characters",
    );
}

#[test]
fn a_letter_that_the_font_lacks_is_drawn_as_the_nearest_with_a_note() {
    for (typed, drawn, pairs) in [
        ("Bếp lửa", "Bêp lua", "ê for ế, u for ử"),
        ("ẤM ậ ặ ặ", "ÂM â ă ă", "Â for Ấ, â for ậ, ă for ặ"),
        ("Ħuġġieġa", "Huggiega", "H for Ħ, g for ġ"),
        ("pỳr πῦρ", "pyr πυρ", "y for ỳ, υ for ῦ"),
        ("ọ\u{300}", "o", "o for ọ, o for o\u{300}"),
    ] {
        let noted = Setting::parse_with_notes(&format!("text={typed}")).unwrap();
        assert_eq!(noted.value, Setting::Text(Text::new(drawn).unwrap()));
        let expected = format!("the font lacks some letters, so it draws {pairs}");
        assert_eq!(noted.notes[0].to_string(), expected);
    }
    assert_refused(Setting::parse("text=a≠b"), "the font has no '≠'");
}

#[test]
fn a_line_break_is_kept_unless_it_ends_the_text() {
    for value in [
        r#""Good\nnight""#,
        r#""Good\r\nnight\r\n""#,
        r#""Good\u2028night\n\n""#,
        "'''\nGood\nnight\n'''",
    ] {
        let look = parse_preset(format!("text = {value}").as_bytes()).unwrap();
        assert_eq!(look.text.to_string(), "Good\nnight");
        assert_eq!(parse_preset(preset_to_toml(&look).as_bytes()), Ok(look));
    }
    // Lines of a text are never taken for a program's or for settings.
    let preset = "palette = ['red', 'gold']\ntext = '''\nlet it burn\n'''";
    assert!(matches!(
        import_text(preset).unwrap().content,
        Content::Look(_)
    ));
}
