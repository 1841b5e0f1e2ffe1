//! Tables of colours, as people type them and as programs hold them.

use brazier_core::{Gradient, Palette};
use brazier_looks::{Content, Note, import_file, import_text, parse_palette};

use crate::{assert_refused, encodings, gradient};

/// Also checks that pasting it and saving it in other ways make no difference.
#[track_caller]
fn read(text: &str) -> (Gradient, Vec<Note>) {
    let import =
        import_file("a.txt", text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(import_text(text).as_ref(), Ok(&import), "{text}");
    let Content::Palette(Palette::Custom(colours)) = import.content else {
        panic!("{text} was taken for a preset");
    };
    for bytes in encodings(text) {
        assert_eq!(parse_palette(&bytes), Ok(colours), "{text}");
    }
    (colours, import.notes)
}

#[track_caller]
fn assert_all_give(stops: &[(u8, u32)], texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text).0, gradient(stops), "{text}");
    }
}

#[test]
fn positions_are_found_on_any_scale_and_in_any_wrapping() {
    assert_all_give(
        &[(0, 0x000000), (51, 0x993300), (255, 0xFFCC66)],
        &[
            "0,0,0,0\n51,153,51,0\n255,255,204,102\n",
            "0 0 0 0 soot\n0.2 153 51 0 ember\n1 255 204 102 glow",
            "0\t0\t0\t0\n20\t153\t51\t0\n100\t255\t204\t102",
            "0%,0,0,0\n20%,153,51,0\n100%,255,204,102",
            "0;0;0;0\n0,2;0,6;0,2;0\n1;1;0,8;0,4",
            "0,0,0,0\n\"0,2\",\"0,6\",\"0,2\",0\n1,1,\"0,8\",\"0,4\"",
            "800 0 0 0\n1000 153 51 0\n1800 255 204 102",
            "-1 0 0 0\n-0.6 153 51 0\n1 255 204 102",
            "0 0 0 0 255\n51 153 51 0 255\n255 255 204 102 255",
            "0: 0, 0, 0\n51: 153, 51, 0\n255: 255, 204, 102",
            "0 (0, 0, 0)\n0.2 (153, 51, 0)\n1 (255, 204, 102)",
            "My stove\n\n0,0,0,0\n51,153,51,0\n255,255,204,102\n,,,\n",
            // With whole colours
            "000 000000\n051 993300\n255 ffcc66",
            "0 000\n51 930\n255 fc6",
            "0: #000000\n51: #993300\n255: #ffcc66",
            "0%,black\n20%,993300\n100%,ffcc66",
            "#000000 0\n#993300 0.2\n#ffcc66 1",
            "0;black\n0,2;rgb(153, 51, 0)\n1;#fc6",
            "0 black, 51 #930, 255 #fc6",
            // With titles
            "scalar,RGB_r,RGB_g,RGB_b\n0.0,0,0,0\n0.2,153,51,0\n1.0,255,204,102",
            "Name,Blue,Green,Red,Position %\nCold soot,0,0,0,0\n,0,51,153,20\n\"Hot, pale\",102,204,255,100",
            "sep=;\nStove 2\n;Rot;Grün;Blau;x\n0;0;0;0;0\n1;153;51;0;0,2\n2;255;204;102;1",
            "| Stop | Hex |\n|---|---|\n| 255 | #ffcc66 |\n| 51 | #993300 |\n| 0 | #000000 |",
            "pos L a b R G B\n0 0 0 0 0 0 0\n51 36 41 49 153 51 0\n255 85 8 56 255 204 102",
            "Name\tR\tG\tB\tStop\nSoot\t0\t0\t0\t0\n\t153\t51\t0\t51\nGlow\t255\t204\t102\t255",
            "Name,R,G,B,Stop\nSoot,0,0,0,0\n,153,51,0,\"0,2\"\nGlow,255,204,102,1",
            "Stop;Colour\n0;black\n51;rgb(153\u{A0}51\u{A0}0)\n255;#fc6",
            // JSON
            r##"[[0,"#000000"],[51,"#993300"],[255,"#ffcc66"]]"##,
            r##"[{"name":"auto","stops":[]},{"name":"a","stops":[[0,"#000"],[51,"#930"],[255,"#fc6"]]}]"##,
            r#"[[0,[0,0,0]],[0.2,[153,51,0]],[1,[255,204,102]]]"#,
            r##"{"stops":[{"offset":0,"color":"#000"},{"color":"#930","offset":0.2},{"offset":1,"color":"#fc6"}]}"##,
            r#"[{"Name":"a","RGBPoints":[0,0,0,0, 0.2,0.6,0.2,0, 1,1,0.8,0.4]}]"#,
            // Programs
            "var speed = 2\nvar pins = [2, 3, 4, 5, 6, 7]\nvar fire = [\n0.0, 0.0, 0.0, 0.0,\n0.2, 0.6, 0.2, 0.0, // ember\n1.0, 1.0, 0.8, 0.4,\n]\nsetPalette(fire)",
            "speed = 2\npalette = [0,0,0,0, .2,.6,.2,0, 1,1,.8,.4]\nexport function render(i) {}",
            "palette = [\n  (0.0, (0, 0, 0)),  # soot\n  (0.2, (153, 51, 0)),\n  (1.0, (255, 204, 102)),\n]",
            "const stops = [{pos: 0, color: 'black'}, {pos: 51, color: '#930'}, {pos: 255, color: '#fc6'}];",
            "float t[][4] =\n{{0.f,0.f,0.f,0.f}, {.2f,.6f,.2f,0.f}, {1.f,1.f,.8f,.4f}};",
            "uint32_t t[] = {0, 0x000000, 51, 0x993300, 255, 0xFFCC66};",
            "#define MID 51\nDEFINE_GRADIENT_PALETTE(a) {0,0,0,0, MID,153,51,0, 255,255,204,102};",
        ],
    );
}

#[test]
fn rows_without_positions_are_spaced_evenly() {
    assert_all_give(
        &[(0, 0x000000), (128, 0xFF0000), (255, 0xFFFF00)],
        &[
            "0 0 0\n1 0 0\n1 1 0",
            "0,0 0,0 0,0\n1,0 0,0 0,0\n1,0 1,0 0,0",
            "0%, 0%, 0%\n100%, 0%, 0%\n100%, 100%, 0%",
            "0 0 0\n65535 0 0\n65535 65535 0",
            "1,0,0,0\n2,255,0,0\n3,255,255,0",
            "1: #000\n2: #f00\n3: #ff0",
            "50: #000\n100: #f00\n900: #ff0",
            "Soot 0 0 0\nDark ember 255 0 0\nGlow 255 255 0",
            "name,hex\nCold soot,#000000\nEmber,#ff0000\nGlow,#ffff00",
            "B G R\n0 0 0\n0 0 255\n0 255 255",
            "0,0,0, 255,0,0, 255,255,0",
            "[0,0,0, 255,0,0, 255,255,0]",
            "[0, 0, 0],\n[255, 0, 0],\n[255, 255, 0],",
            "[(0, 0, 0), (1, 0, 0), (1, 1, 0)]",
            "map = [0 0 0; 1 0 0; 1 1 0];",
            "cmap = np.array([[0., 0., 0.],\n [1., 0., 0.],\n [1., 1., 0.]])",
            "const colours = ['#000', 'red', '#ff0']",
            "colours = {\nsoot = #000\nember = #f00\nflame = #ff0\n}",
            "uint32_t c[] = {strip.Color(0,0,0), strip.Color(255,0,0), strip.Color(255,255,0)};",
            "long c[] = {0, 16711680, 16776960};",
            // An alpha, though the reds rise as positions would
            "0,0,0,255\n255,0,0,255\n255,255,0,255",
            "0 0 0 0\n0 0 0 255\n255 0 0 255\n255 255 0 255",
            "0 0 0 1\n1.0 0 0 1\n1 1 0 1",
            "0 0 0 255\n255 0 0 255\n255 255 0 255\n0 0 0 0\n0 0 0 0\n0 0 0 0\n0 0 0 0",
            "255 0 0 0\n255 255 0 0\n255 255 255 0",
            // RGB565
            "const uint16_t heat[] PROGMEM = {\n0x0000, 0xF800,\n0xffe0\n};",
            "uint16_t heat[] = {0, 63488, 65504};",
            "0x0000, 0xF800, 0xFFE0",
            "0000\nF800\nFFE0",
            "RGB565\n0x0000\n0xF800\n0xFFE0",
            "x = {\n#000 #f00 #ff0\n}",
            "000;000;000;tan\n255;000;000;tan\n255;255;000;tan",
            "R,G,B\n(0, 0, 0),\n(255, 0, 0),\n(255, 255, 0),",
            "0 0 0 255,\n255 0 0 255,\n255 255 0 255,",
            // FastLED
            "const TProgmemPalette16 a PROGMEM = {CRGB::Black, CRGB::Red, CRGB::Yellow};\nCRGBPalette16 b(a);",
            "#define SOOT 0x000000\n#define EMBER CRGB::Red\nconst CRGB glow = CRGB(255, 255, 0);\nCRGBPalette16 a(SOOT, EMBER, glow);",
            "CRGB a[] = {CHSV(0, 0, 0), CHSV(HUE_RED, 255, 255), CRGB::Yellow};\nCRGBPalette16 b(a);",
            "CRGB c = CRGB::Blue;\np = CRGBPalette16(c, c);\np = CRGBPalette16(0x000000, 0xFF0000, 0xFFFF00);",
        ],
    );
}

#[test]
fn what_only_resembles_another_table_keeps_its_colours() {
    for (text, stops) in [
        (
            "0,0,0,0\n60,0,0,255\n255,255,255,255",
            &[(0, 0), (60, 0x0000FF), (255, 0xFFFFFF)][..],
        ),
        ("0,0,0,255\n255,128,0,255", &[(0, 0), (255, 0xFF8000)]),
        (
            "200,100,0,0.5\n255,255,0,1",
            &[(0, 0x643200), (255, 0xFFFF00)],
        ),
        (
            "JASC-PAL\n0100\n2\n0 0 0\n1 1 1",
            &[(0, 0), (255, 0x010101)],
        ),
        (
            "0 0 255 blue\n255 0 0 red",
            &[(0, 0x0000FF), (255, 0xFF0000)],
        ),
        (
            "000 f00\n111 fff",
            &[(0, 0), (85, 0xFF0000), (170, 0x111111), (255, 0xFFFFFF)],
        ),
        (
            "000,100,200,f00",
            &[(0, 0), (85, 0x110000), (170, 0x220000), (255, 0xFF0000)],
        ),
        (
            "color\n#000 #f00\n#ff0 #fff",
            &[(0, 0), (85, 0xFF0000), (170, 0xFFFF00), (255, 0xFFFFFF)],
        ),
        ("000\n800", &[(0, 0), (255, 0x880000)]),
        (
            "0 0x7800\n90 0xFFFF\n255 0x001F",
            &[(0, 0x7B0000), (90, 0xFFFFFF), (255, 0x0000FF)],
        ),
    ] {
        assert_all_give(stops, &[text]);
    }
}

#[test]
fn chsv_is_on_fastled_s_wheel() {
    assert_all_give(
        &[
            (0, 0xAB5500),
            (85, 0x56D500),
            (170, 0x000041),
            (255, 0xFF4040),
        ],
        &["CRGBPalette16(CHSV(32,255,255), CHSV(80,255,255), CHSV(160,255,128), CHSV(0,128,255))"],
    );
}

#[test]
fn a_note_says_how_the_columns_were_read() {
    for (text, reading) in [
        (
            "0 0 0 0\n0.5 9 9 9\n1 255 0 0",
            "position (0 to 1), red, green, blue (0 to 255)",
        ),
        ("0 black\n255 red", "position (0 to 255), colour"),
        (
            "0;0;0\n1;0,5;0",
            "red, green, blue (0 to 1), with decimal commas",
        ),
        ("0 0 0\n1 1 0", "red, green, blue (0 to 1)"),
        (
            "0,0,0,255\n255,9,0,255",
            "red, green, blue (0 to 255), alpha",
        ),
        (
            "b,g,r,n\n0,0,0,7\n0,9,255,3",
            "blue, green, red (0 to 255), and its other numbers were left out",
        ),
        ("0x0000, 0xF800", "RGB565 colours"),
    ] {
        let notes: Vec<String> = read(text).1.iter().map(Note::to_string).collect();
        assert_eq!(notes, [format!("the table was read as {reading}")]);
    }
}

#[test]
fn a_doubt_or_a_slip_is_named() {
    for (text, expected) in [
        (
            "0 0 0 0\n90 0 0 255\n200 90 0 255",
            "could be a position and a colour, or a colour and its alpha",
        ),
        (
            "0 black\n30 red\n80 gold",
            "line 3: positions that end at 80 could be out of 100 or out of 255",
        ),
        (
            "0 0 0\n0.5 0 0\n255 128 0",
            "line 2: '0.5' could be out of 1",
        ),
        ("1 2 3 4 5 6\n9 8 7 6 5 4", "any three of these 6 numbers"),
        (
            "a = [0,0,0,0,9,20,0,30,128,40,255,255]",
            "could be rows of three or of four",
        ),
        (
            "red = [0, 10, 20, 40, 80, 120, 160, 200, 255]",
            "as a single channel does",
        ),
        (
            "H,S,V\n0,100,0\n30,100,100",
            "line 1: the titles 'H S V' do not name red",
        ),
        (
            "CHSV a[] = {\n{0,255,0},\n{32,255,255}\n};",
            "these numbers are hues",
        ),
        (
            "0 black\n190 red\n70 gold\n255 white",
            "line 3: position '70' comes after '190'",
        ),
        (
            "0 black\n90 rde\n255 white",
            "line 2: 'rde' is not a colour",
        ),
        (
            "0 0 0 0\n70 0 255\n255 9 9 9",
            "line 2: '70 0 255' is not a colour; give 4 numbers",
        ),
        ("0;0;\n0,6;0;", "line 1: '0 0' is not a colour; give red"),
        ("r,g,b\n0,0,0\n9,,9", "line 3: '' is not a colour channel"),
        (
            "0 0 0\n0.5 1.2 0",
            "line 2: '1.2' is not a colour channel; give a number from 0 to 1",
        ),
        (
            "var a = [\n0,0,0,\n1,level,0]",
            "line 3: 'level' is neither a fixed colour nor a number",
        ),
        ("var a = [0,0,0, 1,0,0,", "no closing bracket"),
        (
            "#define A B\n#define B A\nCRGBPalette16 a(A, B);",
            "line 3: 'A' is not a fixed colour",
        ),
        (
            "int hue = 0;\nCRGBPalette16 a(0, CHSV(hue, 255, 255));",
            "is not a fixed colour",
        ),
    ] {
        assert_refused(parse_palette(text.as_bytes()), expected);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_what_to_export() {
    let ramp: Vec<u8> = (0..=255).flat_map(|level| [level, level / 2, 0]).collect();
    let svg = "<?xml version=\"1.0\"?>\n<svg\n height=\"20\">\n<linearGradient/></svg>";
    for (bytes, format) in [
        (svg.as_bytes(), "an SVG image or gradient"),
        (b"ASEF\0\x01\0\0\0\0\0\0", "Exchange file (.ase)"),
        (b"\x80\0\0\0\xE0\xA5\x01\0", "an Aseprite sprite (.ase)"),
        (
            b"\0\x01\0\x01\0\0\xFF\xFF\x80\x80\0\0\0\0",
            "swatch file (.aco)",
        ),
        (&ramp, "colour table (.act)"),
        (
            &[&ramp[3..], &[9, 9, 9, 1, 0, 255, 255]].concat(),
            "colour table (.act)",
        ),
    ] {
        let expected = format!("{format}, which Brazier does not read; give it a");
        assert_refused(import_file("a", bytes), &expected);
    }
    let as_long_as_a_table = format!("{:768}", "black, rde");
    assert_refused(
        parse_palette(as_long_as_a_table.as_bytes()),
        "'rde' is not a colour",
    );
}
