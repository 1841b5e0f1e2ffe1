//! The whole window but for its shell: egui is fed events, and nothing is painted.

use std::fs;

use brazier_core::{Effect, Look, Palette, Preset};
use brazier_st7735::Glass;
use clap::Parser;
use egui::{Context, Event, Id, Key, Modifiers, Pos2, RawInput, Rect, Vec2};
use tempfile::TempDir;

use super::app::App;
use super::views::{self, Tab};
use super::{Args, SIZE, SMALLEST, theme};
use crate::panel;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    args: Args,
}

struct Bench {
    app: App,
    context: Context,
    size: Vec2,
    folder: TempDir,
}

impl Bench {
    fn new(flags: &[&str]) -> Self {
        let args = Flags::parse_from([&["brazier"], flags].concat()).args;
        let (chosen, folder) = (args.look.resolve().unwrap(), tempfile::tempdir().unwrap());
        let context = Context::default();
        theme::apply(&context);
        let app = App::new(args, chosen, folder.path());
        let mut bench = Self {
            app,
            context,
            size: SIZE,
            folder,
        };
        bench.run(1);
        bench
    }

    /// One frame; gives all the text that it shows.
    fn frame(&mut self, events: Vec<Event>) -> String {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let input = RawInput {
            screen_rect,
            events,
            ..RawInput::default()
        };
        self.app.tick(1);
        let mut output = self
            .context
            .run_ui(input, |ui| views::show(ui, &mut self.app));
        self.app.pass_on_changes();
        output.textures_delta.clear();
        let texts = output
            .shapes
            .iter()
            .filter_map(|clipped| match &clipped.shape {
                egui::Shape::Text(text) => Some(text.galley.text()),
                _ => None,
            });
        texts.collect::<Vec<_>>().join("\n")
    }

    fn run(&mut self, frames: u32) -> String {
        (0..frames).map(|_| self.frame(Vec::new())).last().unwrap()
    }

    fn press(&mut self, key: Key) {
        let modifiers = Modifiers::NONE;
        let event = |pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        };
        self.frame(vec![event(true), event(false)]);
    }

    fn drop_file(&mut self, name: &str, contents: &str) {
        let path = self.folder.path().join(name);
        fs::write(&path, contents).unwrap();
        self.app.open_file(&path);
    }

    fn seen(&self) -> panel::Frame {
        *self.app.stage.screen.frame
    }
}

#[test]
fn every_parameter_of_every_effect_has_a_control() {
    let mut bench = Bench::new(&[]);
    // Tall enough that nothing has to be scrolled to.
    bench.size.y = 2000.0;
    for effect in Effect::all() {
        bench.app.open_default(effect);
        let shown = [Tab::Fire, Tab::Text].map(|tab| {
            bench.app.view.tab = tab;
            bench.run(2).to_lowercase()
        });
        for param in brazier_core::Param::all().filter(|param| param.applies_to(effect)) {
            let name = param.name().replace('-', " ");
            let mut lines = shown.iter().flat_map(|tab| tab.lines());
            let named = |line: &str| {
                ["", effect.name(), "text"]
                    .iter()
                    .any(|family| format!("{family} {line}").trim() == name)
            };
            assert!(lines.any(named), "no control for {name}");
        }
    }
}

#[test]
fn every_tab_lays_out_in_a_window_of_any_size() {
    let mut bench = Bench::new(&[]);
    for size in [
        SMALLEST,
        Vec2::new(1.0, 1.0),
        Vec2::new(420.0, 200.0),
        Vec2::new(3840.0, 2160.0),
    ] {
        bench.size = size;
        for key in [Key::A, Key::A, Key::N, Key::N, Key::F1, Key::Escape] {
            bench.press(key);
            for _ in 0..5 {
                bench.app.view.next_tab();
                assert!(bench.run(1).contains("Board"));
            }
        }
    }
}

#[test]
fn dropped_presets_and_palettes_open_and_a_broken_file_changes_nothing() {
    let mut bench = Bench::new(&[]);
    bench.drop_file("hot.toml", "effect = 'burn'");
    assert_eq!(
        (
            bench.app.tuning.name(),
            bench.app.tuning.look().effect.name()
        ),
        ("hot", "burn")
    );

    bench.drop_file("sea.json", r#"{"palette":[0,"000000",255,"0080FF"]}"#);
    let look = bench.app.tuning.look();
    assert!(matches!(look.palette, Palette::Custom(_)) && look.effect.name() == "burn");
    assert_eq!(look.gradient().color_at(255), [0, 0x80, 0xFF]);

    bench.drop_file("bad.toml", "\nwind = 900");
    assert_eq!(bench.app.tuning.look(), look);
    assert!(
        bench.run(600).contains("bad.toml:2"),
        "a problem stays in view"
    );
}

#[test]
fn a_character_that_the_font_lacks_is_named_and_the_text_stays() {
    let mut bench = Bench::new(&[]);
    bench.app.view.tab = Tab::Text;
    bench.run(1);
    bench
        .context
        .memory_mut(|memory| memory.request_focus(Id::unique("words")));
    bench.frame(vec![Event::Text("Grüße".into())]);
    bench.frame(vec![Event::Text("Ω".into())]);
    let shown = bench.run(1);
    assert!(
        shown
            .lines()
            .any(|line| line.contains('Ω') && !line.contains("Grüße")),
        "{shown}"
    );
    assert_eq!(bench.app.tuning.look().text.to_string(), "Grüße");
    bench.press(Key::Backspace);
    assert!(!bench.run(1).contains('Ω'));
}

#[test]
fn another_look_fades_in_as_the_core_fades_it() {
    let mut bench = Bench::new(&[]);
    let mut engine = Box::new(brazier_core::Engine::new());
    engine.restart(&Look::default(), bench.app.stage.seed);
    let index = bench
        .app
        .gallery
        .entries
        .iter()
        .position(|entry| entry.name == "candle");
    (0..=bench.app.stage.tick).for_each(|_| engine.advance());

    bench.app.open_entry(index.unwrap());
    engine.fade_to(&Preset::from_name("candle").unwrap().look());
    for _ in 0..20 {
        bench.run(1);
        engine.advance();
        assert!(bench.seen() == *panel::direct(|y, row| engine.draw_row(y, row)));
    }
}

#[test]
fn the_floating_point_flame_is_close_to_the_fixed_point_one_but_its_own() {
    let mut bench = Bench::new(&["--preset", "classic-flame"]);
    bench.press(Key::N);
    assert!(bench.run(120).contains("Floating point"));
    let (fixed, float) = (bench.seen(), *bench.app.stage.reference().unwrap().frame);
    let gaps = fixed
        .iter()
        .zip(float)
        .map(|(fixed, float)| (fixed >> 11).abs_diff(float >> 11));
    assert!(fixed != float);
    assert_eq!(gaps.max(), Some(1), "red is at most one level of 32 apart");

    bench.press(Key::Num2);
    assert!(bench.app.stage.reference().is_none());
}

#[test]
fn a_paused_fire_stands_still_but_shows_a_change_of_glass() {
    let mut bench = Bench::new(&[]);
    bench.run(30);
    bench.press(Key::Space);
    let still = bench.seen();
    bench.run(5);
    assert!(bench.seen() == still);
    bench.app.stage.setup.glass = Glass::from_name("rgb").unwrap();
    assert!(bench.run(1).contains("does not match") && bench.seen() != still);
    bench.app.stage.setup.assume_driver_is_right();
    bench.run(1);
    assert!(bench.seen() == still);
}
