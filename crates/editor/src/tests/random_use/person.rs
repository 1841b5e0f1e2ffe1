//! The hands that take each step, and the eyes that read the window.

use std::path::Path;
use std::rc::Rc;

use brazier_core::TICKS_PER_SECOND;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, vec2};

use super::boards::{Boards, MS};
use super::steps::{Ending, Step};
use super::values::{self, Aspect, NONE, PRESETS, SETTINGS, Values};
use crate::tests::host::TestHost;
use crate::tests::socket::PORT;
use crate::tests::window::{TestWindow, on};
use crate::{Host, Launch};

/// So narrow that the gallery is a tab, which spares its thumbnails, and so high that all shows.
const SIZE: Vec2 = vec2(630.0, 2000.0);
/// The milliseconds between the window's frames while it waits for a board.
const SLICE: u32 = 30;
/// The title's words for a board that answers.
const CONNECTED: [&str; 3] = ["connected", "in step", "cannot compare"];

/// What the window shows, and what is in the presets' files.
#[derive(Clone, Debug)]
pub struct Sight {
    pub values: Values,
    /// What the look is called.
    pub name: String,
    pub is_edited: bool,
    /// What the Board tab asks about.
    pub questions: Vec<Aspect>,
    pub offers_flashing: bool,
    /// The numbers of the entries that the look can replace.
    pub replaceable: Vec<usize>,
    /// The driver's offsets, which a turn may change along with the rotation.
    pub offsets: [String; 2],
    /// All the words on the Board tab and over the picture.
    pub text: String,
}

pub struct Person {
    window: Option<TestWindow>,
    host: Rc<TestHost>,
    pub boards: Boards,
}

/// The buttons that take a choice over to the board, and that give it up.
fn answers(aspect: Aspect) -> [String; 2] {
    let word = match aspect {
        Aspect::Playlist => return ["Put it on the board", "Discard it"].map(str::to_owned),
        Aspect::Rotation => "rotate".to_owned(),
        Aspect::Setting(name) => name.to_owned(),
        _ => format!("{aspect:?}").to_lowercase(),
    };
    ["Use", "Discard"].map(|verb| format!("{verb}: {word}"))
}

impl Person {
    pub fn new(host: Rc<TestHost>, boards: Boards) -> Self {
        host.socket.hold_time();
        let mut person = Self {
            window: None,
            host,
            boards,
        };
        person.open(on("doom"));
        person
    }

    fn window(&mut self) -> &mut TestWindow {
        self.window.as_mut().unwrap()
    }

    fn open(&mut self, launch: Launch) {
        let mut window = TestWindow::open(&self.host, launch);
        window.size = SIZE;
        window.run(2);
        self.window = Some(window);
        self.click("Board tab");
    }

    fn click_at(&mut self, pos: Pos2) {
        let button = |pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        (self.window()).send([Event::PointerMoved(pos), button(true), button(false)]);
    }

    fn click(&mut self, name: &str) {
        let place = self.window().find(name);
        self.click_at(place.center());
    }

    /// Clicks a control in a tab, so many percent of the way along.
    fn click_along(&mut self, tab: &str, name: &str, percent: u8) {
        self.click(tab);
        let control = self.window().find(name);
        self.click_at(control.lerp_inside([f32::from(percent) / 100.0, 0.5]));
    }

    fn click_all(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.click(name));
    }

    /// Replaces what the field with the focus holds.
    fn enter(&mut self, text: &str) {
        self.window().send([Event::Text(text.to_owned())]);
        self.window().press(Key::Enter);
    }

    /// Begins and ends on the Board tab, with no dialog open.
    pub fn take(&mut self, step: Step) {
        let entry = |number: usize, control: &str| format!("Entry {number}: {control}");
        match step {
            Step::Pick(name) => self.click_all(&["Looks tab", &format!("Look: {name}")]),
            Step::Tune(percent) => self.click_along("Fire tab", "Brightness", percent),
            Step::ResetLook => self.click_all(&["Fire tab", "Reset"]),
            Step::Set(number, percent) => {
                self.click_along("Evening tab", SETTINGS[number].1, percent)
            }
            Step::Scrub(percent) => self.click_along("Evening tab", "Time of the evening", percent),
            Step::PutLogOn => self.click_all(&["Evening tab", "Put a log on"]),
            Step::ReplaceEntry(number) => self.click(&entry(number, "Replace with this look")),
            Step::AddEntry => self.click("Add this look"),
            Step::RemoveEntry(number) => self.click(&entry(number, "Remove")),
            Step::MoveEntryUp(number) => self.click(&entry(number, "Earlier")),
            Step::TypeSeconds(number, seconds) => {
                self.click(&entry(number, "Seconds"));
                self.enter(&seconds.to_string());
            }
            Step::Play(number) if self.playing() == Some(number - 1) => {}
            Step::Play(number) => self.click(&entry(number, "Play from here")),
            Step::Stop => {
                let number = self.playing().unwrap() + 1;
                self.click(&entry(number, "Stop at this look"));
            }
            Step::Rotate(to) => self.click_all(&["Panel tab", &format!("Rotation: {to}°")]),
            Step::Mirror => self.click_all(&["Panel tab", "Mirror"]),
            Step::Name(number) => {
                self.click("Board name");
                self.enter(&format!("Lamp {number}"));
            }
            Step::Invert => self.click_all(&["Panel tab", "Invert"]),
            Step::Clock(clock) => {
                self.click_all(&["Panel tab", &format!("SPI clock, MHz: {}", clock.name())])
            }
            Step::Rewire(choice) => {
                self.click_all(&["Wiring", choice]);
                match self.window().has("Save this wiring") {
                    true => self.click("Save this wiring"),
                    false => self.click("Use this wiring"),
                }
            }
            Step::Undo => self.window().command(Key::Z),
            Step::Redo => self.window().command(Key::Y),
            Step::SavePreset(name) | Step::SavePresetSlowly(name) => {
                self.window().command(Key::S);
                if let Step::SavePresetSlowly(_) = step {
                    self.boards.press_button();
                    self.wait_for_board();
                }
                self.enter(name);
            }
            Step::DeletePreset(name) => {
                self.click_all(&["Looks tab", &format!("Rename or delete {name}"), "Delete…"]);
                self.click("Delete");
            }
            Step::SaveToBoard => self.window().command(Key::B),
            Step::StartWithPlaylist => self.click("At power-on: Playlist"),
            Step::Calibrate(faults, ending) => self.calibrate(faults, ending),
            Step::Use(aspect) => self.click(&answers(aspect)[0]),
            Step::Discard(aspect) => self.click(&answers(aspect)[1]),
            Step::Connect => self.click(PORT),
            Step::Disconnect => self.click("Disconnect"),
            Step::TryVirtualBoard => {
                self.click("Try a virtual board");
                self.window().wait_for_title("in step");
                self.click("Disconnect");
            }
            Step::Flash(cut) => {
                self.click("Flash the board");
                if let Some(milliseconds) = cut {
                    self.host.socket.run_for(milliseconds * MS);
                    let number = self.boards.unplug();
                    self.wait_until("a failure", SLICE, |person| {
                        person.window().has("Flash again")
                    });
                    self.boards.plug_in(number);
                    self.window().run(2);
                    self.click("Flash again");
                }
                self.wait_until("flashing to end", 100, |person| {
                    person.window().has("Not now")
                });
                self.wait_for_board();
                self.click("Not now");
            }
            Step::Close => {
                self.window.take().unwrap().close();
                self.open(Launch::new());
            }
            Step::Kill => {
                // The config folder may be a second behind.
                self.window().editor().tick(TICKS_PER_SECOND);
                self.host.socket.kill_sessions();
                self.window = None;
                self.open(Launch::new());
            }
            Step::PlugIn(number) => self.boards.plug_in(number),
            Step::Unplug => _ = self.boards.unplug(),
            Step::Reset => self.boards.reset(),
            Step::PressButton => self.boards.press_button(),
            Step::Wait(0) => {}
            Step::Wait(milliseconds) => self.host.socket.run_for(milliseconds * MS),
        }
        if !self.window().has("Add this look") {
            self.click("Board tab");
        }
    }

    fn calibrate(&mut self, faults: u8, ending: Ending) {
        self.window().press(Key::C);
        for question in 0..4 {
            // The first answer says that all is well, and leads to the next question.
            if faults >> question & 1 == 1 {
                self.window().press(Key::Num2);
                self.host.socket.run_for(SLICE * MS);
            }
            if ending != Ending::Finished && question == 2 {
                break;
            }
            self.window().press(Key::Num1);
        }
        if let Ending::Swapped(number) = ending {
            self.boards.unplug();
            self.boards.plug_in(number);
            self.wait_for_board();
        }
        let goes_on = matches!(ending, Ending::Finished | Ending::Swapped(_));
        while goes_on && self.window().has("Cancel") {
            self.window().press(Key::Num1);
        }
        self.wait_for_board();
        match ending {
            Ending::Finished | Ending::Swapped(_) => {}
            Ending::Cancelled => self.click("Cancel"),
            Ending::Closed => self.take(Step::Close),
            Ending::Killed => self.take(Step::Kill),
        }
    }

    fn wait_until(&mut self, what: &str, slice: u32, mut holds: impl FnMut(&mut Self) -> bool) {
        for _ in 0..400 {
            self.host.socket.run_for(slice * MS);
            self.window().run(1);
            if holds(self) {
                return;
            }
        }
        let (title, text) = (self.window().title(), self.window().run(0));
        panic!("gave up waiting for {what}; the window is \"{title}\", and shows:\n{text}");
    }

    /// Waits until the window is connected, and has nothing more to tell the board.
    pub fn wait_for_board(&mut self) {
        let mut polls = 0;
        self.boards.take_requests();
        self.wait_until("the board", SLICE, |person| {
            for is_poll in person.boards.take_requests() {
                polls = if is_poll { polls + 1 } else { 0 };
            }
            let title = person.window().title();
            if !CONNECTED.iter().any(|words| title.contains(words)) {
                polls = 0;
            }
            polls >= 5
        });
    }

    /// Waits until the window misses its board.
    pub fn wait_for_loss(&mut self) {
        self.wait_until("the board to be missed", SLICE, |person| {
            person.window().title().contains("waiting for the board")
        });
    }

    /// Waits until the sessions that the window has let go of have ended.
    pub fn wait_for_sessions(&mut self) {
        self.host.socket.finish();
        self.window().run(1);
    }

    fn playing(&mut self) -> Option<usize> {
        let window = self.window();
        (0..window.count("Entry "))
            .position(|index| window.has(&format!("Entry {}: Stop at this look", index + 1)))
    }

    /// Reads the window. No time passes for the boards meanwhile.
    pub fn read(&mut self) -> Sight {
        // The last frame may be older than the board's last answer.
        self.window().run(1);
        let mut values = Values::from([(Aspect::Playing, values::playing(self.playing()))]);
        let window = self.window();
        let text = window.run(0);
        let asks = |aspect: &Aspect| answers(*aspect).iter().all(|answer| window.has(answer));
        let questions = Aspect::own().filter(asks).collect();
        let offers_flashing = window.has("Flash the board");
        let can_replace = |it: &usize| window.has(&format!("Entry {it}: Replace with this look"));
        let replaceable = (1..=window.count("Entry ")).filter(can_replace).collect();
        let field = |number: u8, name: &str| window.field(&format!("Entry {number}: {name}"));
        let entries = (1..)
            .map_while(|number| Some((field(number, "Name")?, field(number, "Seconds")?.into())));
        values.insert(Aspect::Playlist, values::playlist(entries));
        values.insert(Aspect::Name, window.field("Board name").unwrap().to_owned());

        window.send([Event::Copy]);
        let link = brazier_looks::parse_link(&window.clipboard).unwrap().value;
        values.insert(Aspect::Look, values::look(&link.look));
        let is_edited = window.title().contains("(edited)");

        self.click("Panel tab");
        let lit: Vec<&str> = self.window().lit().collect();
        let chosen = |start: &str| {
            lit.iter()
                .find_map(|name| name.strip_prefix(start))
                .unwrap()
        };
        let [mirrored, bgr, inverted] =
            ["Mirror", "BGR correction", "Invert"].map(|switch| lit.contains(&switch));
        values.insert(Aspect::Rotation, chosen("Rotation: ").to_owned());
        values.insert(Aspect::Mirror, mirrored.to_string());
        let driver = values::driver(bgr, inverted, chosen("SPI clock, MHz: "));
        values.insert(Aspect::Driver, driver);
        let offsets = ["X offset", "Y offset"].map(|it| self.window().field(it).unwrap().into());

        self.click("Evening tab");
        for (name, label) in SETTINGS {
            let window = self.window();
            let switch = if window.lit().any(|lit| lit == label) {
                "on"
            } else {
                "off"
            };
            values.insert(
                Aspect::Setting(name),
                window.field(label).unwrap_or(switch).into(),
            );
        }

        self.click_all(&["Board tab", "Wiring"]);
        let mut names = self.window().places().into_iter().map(|(name, _)| name);
        let wiring = names.find_map(|name| Some(name.strip_prefix("Wiring: ")?.to_owned()));
        values.insert(Aspect::Wiring, wiring.unwrap());
        self.window().press(Key::Escape);

        for name in PRESETS {
            let file = self
                .host
                .read(Path::new(&format!("config/presets/{name}.toml")));
            let look = file.map(|file| values::look(&brazier_looks::parse_preset(&file).unwrap()));
            values.insert(Aspect::Preset(name), look.unwrap_or(NONE.to_owned()));
        }
        Sight {
            values,
            name: link.name.unwrap_or_default(),
            is_edited,
            questions,
            offers_flashing,
            replaceable,
            offsets,
            text,
        }
    }
}
