//! Works the editor as a person does: with a pointer and keys, on controls that have names.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use brazier_core::{Look, Param, Preset, TICKS_PER_SECOND};
use brazier_link::Port;
use egui::accesskit::{Node, Role, Toggled};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Shape, Vec2, pos2};

use super::host::TestHost;
use super::socket::PORT;
use crate::app::App;
use crate::panel::Pixels;
use crate::state::looks::library;
use crate::{Canvas, Editor, Host, Launch};

const TICK: Duration = Duration::from_nanos(1_000_000_000 / TICKS_PER_SECOND as u64);
/// How long [`TestWindow::wait_until`] waits, in emulated time.
const PATIENCE_TICKS: u32 = 30 * TICKS_PER_SECOND;

pub fn param(name: &str) -> Param {
    Param::from_name(name).unwrap()
}

pub fn preset(name: &str) -> Look {
    Preset::from_name(name).unwrap().look()
}

/// A launch on a built-in preset.
pub fn on(name: &str) -> Launch {
    Launch::new().look(preset(name), Some(name.to_owned()))
}

pub struct TestWindow {
    editor: Editor,
    canvas: Canvas,
    pub host: Rc<TestHost>,
    pub size: Vec2,
    now: Duration,
    nodes: Vec<Node>,
    text: String,
    /// What was last copied.
    pub clipboard: String,
    pub cursor: egui::CursorIcon,
}

impl TestWindow {
    pub fn new(launch: Launch) -> Self {
        Self::open(&Rc::default(), launch)
    }

    pub fn open(host: &Rc<TestHost>, launch: Launch) -> Self {
        let canvas = Canvas::new();
        canvas.context().enable_accesskit();
        let mut window = Self {
            editor: Editor::new(host.clone(), launch),
            canvas,
            host: Rc::clone(host),
            size: Editor::SIZE,
            now: Duration::ZERO,
            nodes: Vec::new(),
            text: String::new(),
            clipboard: String::new(),
            cursor: Default::default(),
        };
        window.run(1);
        window
    }

    /// A window that is in step with the board in the host's socket.
    pub fn connected(host: &Rc<TestHost>, launch: Launch) -> Self {
        let mut window = Self::open(host, launch.port(Port::Path(PORT.to_owned())));
        window.wait_for_title("in step");
        window
    }

    pub fn close(self) -> Rc<TestHost> {
        self.editor.close().unwrap();
        self.host
    }

    pub fn app(&mut self) -> &mut App {
        &mut self.editor.app
    }

    pub fn editor(&mut self) -> &mut Editor {
        &mut self.editor
    }

    pub fn context(&self) -> &egui::Context {
        self.canvas.context()
    }

    pub fn look(&self) -> Look {
        self.editor.app.tuning().look()
    }

    pub fn title(&self) -> String {
        self.editor.title()
    }

    /// What the panel shows.
    pub fn seen(&self) -> Pixels {
        self.editor.app.preview.panel.pixels[..].try_into().unwrap()
    }

    /// The unsaved tuning that is stored for the next start.
    pub fn draft(&mut self) -> Option<Look> {
        self.run(TICKS_PER_SECOND);
        let name = self.host.read(Path::new("config/unsaved/open")).ok()?;
        let path = format!("config/unsaved/{}.toml", String::from_utf8(name).unwrap());
        library::load(&*self.host, Path::new(&path)).ok()
    }

    fn frame(&mut self) {
        self.now += TICK;
        self.host.socket.pass_frame(TICK);
        self.editor.tick(1);
        let size = [self.size.x as usize, self.size.y as usize];
        let output = self
            .canvas
            .lay_out(size, 1.0, self.now, |ui| self.editor.show(ui));
        self.cursor = output.cursor_icon;
        for command in output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard = text;
            }
        }
        let nodes = output.accesskit_update.unwrap().nodes;
        self.nodes = nodes.into_iter().map(|(_, node)| node).collect();
        let shapes = self.canvas.shapes.iter().flatten();
        let texts = shapes.filter_map(|clipped| match &clipped.shape {
            Shape::Text(text) => Some(text.galley.text()),
            _ => None,
        });
        self.text = texts.collect::<Vec<_>>().join("\n");
    }

    /// Lets frames pass, and gives all the text that the last one shows.
    pub fn run(&mut self, frames: u32) -> String {
        (0..frames).for_each(|_| self.frame());
        self.text.clone()
    }

    /// Paints the window, and gives its pixels in `rect` as 0x00RRGGBB.
    pub fn paint(&mut self, rect: Rect) -> Vec<u32> {
        self.canvas.paint();
        let rows = self.canvas.pixels().chunks(self.size.x as usize);
        rows.take(rect.bottom() as usize)
            .skip(rect.top() as usize)
            .flat_map(|row| &row[rect.left() as usize..rect.right() as usize])
            .copied()
            .collect()
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) {
        for _ in 0..PATIENCE_TICKS {
            if holds(self) {
                return;
            }
            self.frame();
        }
        panic!(
            "gave up waiting for {what}; the window shows:\n{}",
            self.text
        );
    }

    #[track_caller]
    pub fn wait_for_title(&mut self, part: &str) {
        self.wait_until(part, |window| window.title().contains(part));
    }

    #[track_caller]
    pub fn wait_for_text(&mut self, part: &str) {
        self.wait_until(part, |window| window.text.contains(part));
    }

    fn controls(&self) -> impl Iterator<Item = (&str, &Node)> {
        let controls = self.nodes.iter().filter(|node| node.role() != Role::Label);
        controls.filter_map(|node| Some((node.label()?, node)))
    }

    /// Whether there is a control of this name that can be used.
    pub fn has(&self, name: &str) -> bool {
        self.controls()
            .any(|(label, node)| label == name && !node.is_disabled())
    }

    /// The names of the switches that are on, and of the choices that are chosen.
    pub fn lit(&self) -> impl Iterator<Item = &str> {
        let lit = self.controls();
        lit.filter(|(_, node)| node.toggled() == Some(Toggled::True))
            .map(|(name, _)| name)
    }

    /// What the field of this name holds.
    pub fn field(&self, name: &str) -> Option<&str> {
        let (_, node) = self.controls().find(|&(label, _)| label == name)?;
        node.value()
    }

    /// Where the one control of this name is.
    #[track_caller]
    pub fn find(&self, name: &str) -> Rect {
        let found: Vec<_> = self
            .controls()
            .filter(|&(label, _)| label == name)
            .collect();
        let [(_, node)] = found[..] else {
            let mut names: Vec<&str> = self.controls().map(|(label, _)| label).collect();
            names.sort_unstable();
            panic!(
                "{} controls are called {name}, among {names:?}",
                found.len()
            );
        };
        place_of(node)
    }

    /// How many controls have a name that starts so.
    pub fn count(&self, start: &str) -> usize {
        let names = self.controls().map(|(name, _)| name);
        names.filter(|name| name.starts_with(start)).count()
    }

    /// Every control and its place, but for the gallery's cards, which may be partly out of view.
    pub fn places(&self) -> Vec<(String, Rect)> {
        let controls = self
            .controls()
            .filter(|(name, _)| !name.starts_with("Look: "));
        controls
            .map(|(name, node)| (name.to_owned(), place_of(node)))
            .collect()
    }

    /// Sends events, and lets the window show their result.
    pub fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        events
            .into_iter()
            .for_each(|event| self.canvas.push_event(event));
        while self.canvas.has_events() {
            self.frame();
        }
        self.run(2);
    }

    pub fn button(&mut self, at: Pos2, button: PointerButton, pressed: bool) {
        let change = Event::PointerButton {
            pos: at,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.send([Event::PointerMoved(at), change]);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button(from, PointerButton::Primary, true);
        self.button(to, PointerButton::Primary, false);
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.drag(at, at);
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) {
        self.click_at(self.find(name).center());
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.send([true, false].map(|pressed| key_event(modifiers, key, pressed)));
    }

    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    /// Presses Ctrl, or Cmd, with `key`.
    pub fn command(&mut self, key: Key) {
        self.press_with(Modifiers::COMMAND, key);
    }

    pub fn paste(&mut self, text: &str) {
        self.send([Event::Paste(text.to_owned())]);
    }

    /// Types as a keyboard does, with a key press for each character that has a key.
    pub fn type_text(&mut self, text: &str) {
        for character in text.chars().map(String::from) {
            let key = |pressed| {
                Key::from_name(&character).map(|key| key_event(Modifiers::NONE, key, pressed))
            };
            let events = [key(true), Some(Event::Text(character.clone())), key(false)];
            self.send(events.into_iter().flatten());
        }
    }
}

fn place_of(node: &Node) -> Rect {
    let bounds = node.bounds().unwrap();
    let corner = |x: f64, y: f64| pos2(x as f32, y as f32);
    Rect::from_min_max(corner(bounds.x0, bounds.y0), corner(bounds.x1, bounds.y1))
}

pub fn key_event(modifiers: Modifiers, key: Key, pressed: bool) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers,
    }
}
