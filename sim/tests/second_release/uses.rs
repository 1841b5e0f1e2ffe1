//! The new parts at work, with the results that they gave.

use brazier_core::{Engine, HEIGHT, Orientation, Preset, Row, WIDTH};
use brazier_export::{Options, png_bytes};
use brazier_link::Guide;
use brazier_looks::{Content, Setting, import_text, look_to_link};
use brazier_protocol::{DriverSettings, Pin, Rotation, Setup, SetupItems, Signal};

#[test]
fn a_look_goes_through_a_link_and_becomes_an_upright_picture() {
    let mut look = Preset::from_name("classic-candle").unwrap().look();
    let wind = Setting::parse_with_notes("wind=+10").unwrap().value;
    assert!(matches!(wind, Setting::Param(_, 10)));
    wind.apply(&mut look);
    let import = import_text(&look_to_link(&look, "Porch", "")).unwrap();
    assert_eq!(import.name.as_deref(), Some("Porch"));
    assert_eq!(import.content, Content::Look(look));

    let mut engine = Box::new(Engine::new());
    engine.set_orientation(Orientation::Portrait);
    engine.restart(&look, 1);
    engine.advance();
    let line = |y| {
        let mut row = Row::new();
        engine.draw_row(y, &mut row);
        (0..WIDTH).map(move |x| row.pixel(x))
    };
    let pixels: Vec<u16> = (0..HEIGHT).flat_map(line).collect();
    let png = png_bytes(&pixels, Options::new(HEIGHT, WIDTH)).unwrap();
    assert_eq!(png[16..24], [0, 0, 0, 80, 0, 0, 0, 160]);
}

#[test]
fn a_setup_goes_through_its_items_and_the_guide() {
    let mut setup = Setup::DEFAULT;
    setup.rotation = "270".parse().unwrap();
    setup.mirrored = true;
    setup.wiring = setup.wiring.with(Signal::Button, Some(Pin::D2));
    let items = SetupItems::from_bytes(SetupItems::from(setup).bytes());
    assert_eq!(items.apply_to(Setup::DEFAULT), Ok(setup));
    let _: [Rotation; 4] = Rotation::ALL;

    let mut guide = Guide::new(DriverSettings::DEFAULT, setup);
    for topic in 1..=Guide::TOPICS {
        let question = guide.question().unwrap();
        let sketch = question.answers[0].sketch().unwrap();
        assert_eq!((question.topic, sketch.width()), (topic, HEIGHT));
        guide.answer(&question.answers[0]);
    }
    assert!(guide.question().is_none() && guide.settings().flipped);
    assert_eq!(guide.setup(), setup);
}
