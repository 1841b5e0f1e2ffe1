//! The boards on the desk, and how to look into them without the window noticing.

use std::time::Duration;

use brazier_device::SETTINGS_AREA;
use brazier_emulator::{Board, Flash, Image, Wires};
use brazier_link::{Client, PlaylistEntry};
use brazier_protocol::{
    ColorOrder, Deframer, DriverSettings, Parts, Pin, Request, Rotation, Setup, Signal,
};
use brazier_rig::Rig;
use fastrand::Rng;

use super::values::{self, Aspect, Values};
use crate::tests::socket::Socket;
use crate::tests::window::preset;

pub const MS: Duration = Duration::from_millis(1);
/// Cheap to emulate, and known to every release.
pub const LOOKS: [&str; 4] = ["doom", "burn", "candle", "demoscene"];
/// Longer than any run, so that a playlist never moves on by itself.
pub const LONG_SECONDS: std::ops::Range<u16> = 1000..10_000;
/// Where every board has a button, whether it knows of it or not.
const BUTTON_GPIO: u8 = 4;
pub const BUTTON_PIN: Pin = Pin::D2;

/// The firmware of a board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Release {
    First,
    Second,
    Today,
}

/// The boards, by their numbers.
pub const RELEASES: [Release; 4] = [
    Release::Today,
    Release::Today,
    Release::Second,
    Release::First,
];

impl Release {
    fn image(self) -> &'static [u8] {
        match self {
            Self::First => include_bytes!("../../../../../sim/tests/e2e/bridge/first-release.bin"),
            Self::Second => {
                include_bytes!("../../../../../sim/tests/e2e/bridge/second-release.bin")
            }
            Self::Today => brazier_image::BOOT_IMAGE,
        }
    }
}

/// What a board shows, or starts with.
#[derive(Clone, Debug)]
pub struct Holding {
    pub values: Values,
    /// Each entry's name and look.
    pub entries: Vec<(String, String)>,
}

pub struct Boards {
    socket: Socket,
    /// A board that is not in the socket has no power, and so costs no time.
    spare: Vec<Option<Board>>,
    plugged: Option<usize>,
    /// The settings in each one's flash as last seen, and what a board starts with from them.
    saved: Vec<(Vec<u8>, Holding)>,
    /// The sequence number of the window's latest request.
    sequence: u16,
    /// Whether the window has made a request since this was last asked.
    was_told: bool,
}

impl Boards {
    /// Boards that each have a past of their own.
    pub fn new(socket: &Socket, random: &mut Rng) -> Self {
        let (mut spare, mut saved) = (Vec::new(), Vec::new());
        for (number, release) in RELEASES.into_iter().enumerate() {
            let image = Image::parse(release.image()).unwrap();
            let mut board = Board::with_image(&image, Default::default());
            board.set_chip_id(0xB0_0000 + number as u32);
            let mut wires = Wires::default();
            wires.button = Some(BUTTON_GPIO);
            board.rewire(wires);
            let (mut board, holding) = on_its_own(board, |client| {
                give_a_past(client, number, random);
                read(client)
            });
            board.power_cycle();
            saved.push((settings_area(&board), holding));
            spare.push(Some(board));
        }
        Self {
            socket: socket.clone(),
            spare,
            plugged: None,
            saved,
            sequence: 0,
            was_told: false,
        }
    }

    pub fn plug_in(&mut self, number: usize) {
        self.socket.plug_in(self.spare[number].take().unwrap());
        self.plugged = Some(number);
    }

    /// Gives the board's number.
    pub fn unplug(&mut self) -> usize {
        let (mut board, number) = (self.socket.unplug(), self.plugged.take().unwrap());
        board.power_cycle();
        self.spare[number] = Some(board);
        number
    }

    pub fn has_one_plugged(&self) -> bool {
        self.plugged.is_some()
    }

    pub fn reset(&self) {
        self.socket.board().reset();
    }

    pub fn press_button(&self) {
        for down in [true, false] {
            self.socket.board().set_button(down);
            self.socket.run_for(60 * MS);
        }
    }

    /// For each request since the last call, whether it was a poll, and not a repeat of one.
    pub fn take_requests(&mut self) -> Vec<bool> {
        /// Status, Checksums and ReadSetup.
        const POLLS: [u8; 3] = [0x09, 0x0A, 0x15];
        let (mut deframer, mut requests) = (Deframer::new(), Vec::new());
        for byte in self.socket.take_sent().concat() {
            if let Some(Ok(&[_, low, high, number, ..])) = deframer.push(byte) {
                let last = std::mem::replace(&mut self.sequence, u16::from_le_bytes([low, high]));
                self.was_told = true;
                requests.push(POLLS.contains(&number) && self.sequence != last);
            }
        }
        requests
    }

    /// Whether the window has made a request since the last call.
    pub fn take_was_told(&mut self) -> bool {
        self.take_requests();
        std::mem::take(&mut self.was_told)
    }

    /// What the board in the socket shows.
    pub fn live(&mut self) -> Holding {
        self.take_requests();
        // A board takes any newer request, so the window's next one follows on from these.
        let first = self.sequence.wrapping_sub(1000);
        read(&mut client_on(self.socket.side_wire(), first))
    }

    /// What a board would start with, and whether its flash has changed since the last call.
    pub fn saved(&mut self, number: usize) -> (Holding, bool) {
        let look_at = |board: &Board| {
            let area = settings_area(board);
            (area != self.saved[number].0).then(|| (area, twin_of(board)))
        };
        let change = match &self.spare[number] {
            Some(board) => look_at(board),
            None => look_at(&self.socket.board()),
        };
        let has_changed = change.is_some();
        if let Some((area, twin)) = change {
            self.saved[number] = (area, on_its_own(twin, read).1);
        }
        (self.saved[number].1.clone(), has_changed)
    }
}

fn give_a_past(client: &mut Client, number: usize, random: &mut Rng) {
    let any_look = |random: &mut Rng| preset(LOOKS[random.usize(..LOOKS.len())]);
    client.set_look(&any_look(random), false).unwrap();
    for index in 0..random.u8(..3) {
        let entry = PlaylistEntry {
            name: format!("own-{number}-{index}"),
            seconds: random.u16(LONG_SECONDS),
            look: any_look(random),
        };
        client.put_entry(index, &entry).unwrap();
    }
    let driver = DriverSettings {
        inverted: random.bool(),
        flipped: random.bool(),
        ..DriverSettings::DEFAULT
    };
    if driver != DriverSettings::DEFAULT {
        client.change(&Request::SetDriver(driver)).unwrap();
    }
    if RELEASES[number] != Release::First {
        let mut setup = Setup::DEFAULT;
        setup.rotation = Rotation::ALL[random.usize(..4)];
        let button = random.bool().then_some(BUTTON_PIN);
        setup.wiring = setup.wiring.with(Signal::Button, button);
        client.set_setup(setup).unwrap();
    }
    client.change(&Request::Save(Parts::ALL)).unwrap();
}

fn read(client: &mut Client) -> Holding {
    let (settings, entries) = (client.settings().unwrap(), client.playlist().unwrap());
    let (driver, setup) = (settings.driver, client.setup().unwrap().unwrap_or_default());
    let playing = client.status().unwrap().playing.map(usize::from);
    let times = (entries.iter()).map(|entry| (&*entry.name, entry.seconds.to_string()));
    let rotation = setup.rotation.with_flipped(driver.flipped);
    let bgr = driver.color_order == ColorOrder::Bgr;
    let mut values = Values::from([
        (Aspect::Look, values::look(&settings.look)),
        (Aspect::Playing, values::playing(playing)),
        (Aspect::Playlist, values::playlist(times)),
        (Aspect::Rotation, format!("{rotation}°")),
        (Aspect::Mirror, setup.mirrored.to_string()),
        (Aspect::Name, setup.name.to_string()),
        (Aspect::Wiring, setup.wiring.to_string()),
        (
            Aspect::Driver,
            values::driver(bgr, driver.inverted, driver.spi_clock.name()),
        ),
    ]);
    for (name, _) in values::SETTINGS {
        values.insert(Aspect::Setting(name), values::setting(name, &setup));
    }
    let entries = (entries.into_iter()).map(|entry| (entry.name, values::look(&entry.look)));
    Holding {
        values,
        entries: entries.collect(),
    }
}

fn settings_area(board: &Board) -> Vec<u8> {
    board.flash().bytes()[SETTINGS_AREA.start as usize..SETTINGS_AREA.end as usize].to_vec()
}

/// A board with a copy of this one's flash.
fn twin_of(board: &Board) -> Board {
    let mut flash = Flash::blank();
    flash.overwrite(0, &board.flash().bytes()[..SETTINGS_AREA.end as usize]);
    Board::new(flash, Default::default())
}

/// Talks to a board at another computer.
fn on_its_own<T>(board: Board, talk: impl FnOnce(&mut Client) -> T) -> (Board, T) {
    let socket = Socket::default();
    socket.plug_in(board);
    let answer = talk(&mut client_on(socket.side_wire(), 0));
    (socket.unplug(), answer)
}

fn client_on(wire: &Rig, first_sequence: u16) -> Client {
    let session = move |now: Duration| (now.as_millis() as u32) << 16 | u32::from(first_sequence);
    wire.with_sessions(session).connect().unwrap()
}
