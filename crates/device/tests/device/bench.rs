//! A board on the test bench, and a computer to talk to it.

use std::collections::VecDeque;

use brazier_core::{
    Checksum, Engine, Gradient, HEIGHT, Look, Palette, Param, Preset, Row, Stop, Text,
};
use brazier_device::{
    CYCLES_PER_SECOND, Device, Flash, Hardware, Memory, PanelBus, SECTOR_SIZE, SETTINGS_AREA,
};
use brazier_protocol::{
    AnyReply, AnyResponse, AtPowerOn, ChangeBuffer, Changes, Deframer, DriverSettings, Entry,
    Framer, LaterRequest, Refusal, Reply, Request, ResetCause, Response, Setup, Stamp, Status,
};
use crc::{CRC_32_ISO_HDLC, Crc};

pub const SECOND: u64 = CYCLES_PER_SECOND as u64;

/// The settings area of a NOR flash chip. Any access outside it panics.
#[derive(Clone)]
pub struct Chip {
    pub bytes: Vec<u8>,
    pub protected: bool,
    /// Sectors that no longer erase or program.
    pub worn: Vec<usize>,
    /// The power fails once so many more bytes have been erased or programmed.
    pub bytes_until_cut: usize,
    pub erased: Vec<usize>,
    pub unlocks: u32,
}

impl Chip {
    /// Makes the first sector's CRC good again.
    pub fn reseal(&mut self) {
        let length = usize::from(u16::from_le_bytes([self.bytes[12], self.bytes[13]]));
        let crc = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&self.bytes[8..length]);
        self.bytes[4..8].copy_from_slice(&crc.to_le_bytes());
    }

    pub fn blank() -> Self {
        Self {
            bytes: vec![0xFF; SETTINGS_AREA.len()],
            protected: false,
            worn: Vec::new(),
            bytes_until_cut: usize::MAX,
            erased: Vec::new(),
            unlocks: 0,
        }
    }

    fn change(&mut self, address: u32, length: usize, new: impl Fn(usize, u8) -> u8) {
        let start = offset(address, length);
        if self.protected || self.worn.contains(&(start / SECTOR_SIZE)) {
            return;
        }
        let length = length.min(self.bytes_until_cut);
        self.bytes_until_cut -= length;
        for (index, byte) in self.bytes[start..][..length].iter_mut().enumerate() {
            *byte = new(index, *byte);
        }
    }
}

fn offset(address: u32, length: usize) -> usize {
    assert!(address.is_multiple_of(4) && length.is_multiple_of(4));
    (address - SETTINGS_AREA.start) as usize
}

pub struct Mock {
    pub chip: Chip,
    /// Cycles that never wrap; the program sees the low word.
    pub now: u64,
    pub received: VecDeque<u8>,
    pub sent: Vec<u8>,
    pub send_capacity: usize,
    pub fed_at: u64,
    pub button_down: bool,
}

impl Flash for Mock {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        assert!(bytes.as_ptr().addr().is_multiple_of(4));
        bytes.copy_from_slice(&self.chip.bytes[offset(address, bytes.len())..][..bytes.len()]);
    }

    fn program(&mut self, address: u32, bytes: &[u8]) {
        assert!(bytes.as_ptr().addr().is_multiple_of(4));
        let program = |index: usize, old: u8| old & bytes[index];
        self.chip.change(address, bytes.len(), program);
    }

    fn erase(&mut self, address: u32) {
        self.chip.erased.push(offset(address, 0) / SECTOR_SIZE);
        self.chip.change(address, SECTOR_SIZE, |_, _| 0xFF);
    }

    fn unlock(&mut self) {
        self.chip.protected = false;
        self.chip.unlocks += 1;
    }
}

impl Hardware for Mock {
    fn cycles(&self) -> u32 {
        self.now as u32
    }

    fn sleep_until(&mut self, deadline: u32) {
        let wait = deadline.wrapping_sub(self.cycles());
        assert!(wait <= CYCLES_PER_SECOND, "a stall of {wait} cycles");
        self.now += u64::from(wait);
    }

    fn receive(&mut self) -> Option<u8> {
        self.received.pop_front()
    }

    fn send(&mut self, bytes: &[u8]) {
        assert!(!bytes.is_empty() && bytes.len() <= self.send_room());
        self.sent.extend(bytes);
    }

    fn send_room(&self) -> usize {
        self.send_capacity - self.sent.len()
    }

    fn feed_watchdog(&mut self) {
        self.fed_at = self.now;
    }

    fn button_is_down(&self) -> bool {
        self.button_down
    }

    fn reset_cause(&self) -> ResetCause {
        ResetCause::Watchdog
    }
}

/// Counts frames by their CASET and resets by their SWRESET, and keeps the latest MADCTL.
#[derive(Default)]
pub struct Wire {
    pub frames: u32,
    pub resets: u32,
    pub madctl: u8,
    command: u8,
}

impl PanelBus for Wire {
    fn command(&mut self, command: u8) {
        self.command = command;
        self.frames += u32::from(command == 0x2A);
        self.resets += u32::from(command == 0x01);
    }

    fn data(&mut self, bytes: &[u8]) {
        if self.command == 0x36 {
            self.madctl = bytes[0];
        }
    }

    fn delay_us(&mut self, _: u32) {}
}

pub struct Bench<'a> {
    pub device: Device<'a, Mock, Wire>,
    pub seq: u16,
    answer: Vec<u8>,
}

impl Bench<'static> {
    pub fn new() -> Self {
        Self::with(Chip::blank())
    }

    pub fn with(chip: Chip) -> Self {
        Bench::start(chip, 0, Box::leak(Box::default()))
    }
}

impl<'a> Bench<'a> {
    /// Powers a board on with its clock at `now`, and says hello.
    pub fn start(chip: Chip, now: u64, memory: &'a mut Memory) -> Self {
        let mock = Mock {
            chip,
            now,
            received: VecDeque::new(),
            sent: Vec::new(),
            send_capacity: usize::MAX,
            fed_at: now,
            button_down: false,
        };
        let mut bench = Self {
            device: Device::start(mock, Wire::default(), memory),
            // So that every test also takes the sequence number through its wrap.
            seq: u16::MAX - 2,
            answer: Vec::new(),
        };
        bench.ask(Request::Hello { session: 1 });
        bench
    }

    pub fn mock(&mut self) -> &mut Mock {
        self.device.hardware_mut()
    }

    pub fn rebooted(&mut self) -> Bench<'static> {
        Bench::with(self.mock().chip.clone())
    }

    pub fn frames(&self) -> u32 {
        self.device.bus().frames
    }

    pub fn run_frames(&mut self, count: u32) {
        let end = self.frames() + count;
        while self.frames() < end {
            self.device.step();
        }
    }

    /// Puts a request on the line.
    pub fn post(&mut self, request: Request<'_>) {
        self.seq = self.seq.wrapping_add(1);
        let frame = Framer::new().request(self.seq, &request).to_vec();
        self.mock().received.extend(frame);
    }

    /// The payloads sent since the last call.
    pub fn collect(&mut self) -> Vec<Vec<u8>> {
        let mut deframer = Deframer::new();
        let payload = |byte: u8| Some(deframer.push(byte)?.unwrap().to_vec());
        self.mock().sent.drain(..).filter_map(payload).collect()
    }

    pub fn ask(&mut self, request: Request<'_>) -> Response<'_> {
        self.post(request);
        self.device.step();
        [self.answer] = self.collect().try_into().expect("exactly one answer");
        let response = Response::decode(&self.answer).unwrap();
        assert_eq!(response.seq, self.seq);
        response
    }

    pub fn attempt(&mut self, request: Request<'_>) -> Result<Stamp, Refusal> {
        let response = self.ask(request);
        match response.reply {
            Reply::Done => Ok(response.stamp),
            Reply::Refused(refusal) => Err(refusal),
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn ask_later(&mut self, request: LaterRequest) -> AnyReply<'_> {
        self.seq = self.seq.wrapping_add(1);
        let frame = Framer::new().later_request(self.seq, &request).to_vec();
        self.mock().received.extend(frame);
        self.device.step();
        [self.answer] = self.collect().try_into().expect("exactly one answer");
        AnyResponse::decode(&self.answer).unwrap().reply
    }

    pub fn attempt_later(&mut self, request: LaterRequest) -> Result<(), Refusal> {
        match self.ask_later(request) {
            AnyReply::Basic(Reply::Done) => Ok(()),
            AnyReply::Basic(Reply::Refused(refusal)) => Err(refusal),
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn set_setup(&mut self, setup: Setup) {
        self.attempt_later(LaterRequest::SetSetup(setup.into()))
            .unwrap();
    }

    /// The setup, and whether the panel sleeps.
    pub fn setup(&mut self) -> (Setup, bool) {
        match self.ask_later(LaterRequest::ReadSetup) {
            AnyReply::Setup { asleep, items } => (items.to_setup_leniently(), asleep),
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn power_on(&mut self) -> (AtPowerOn, Look) {
        match self.ask_later(LaterRequest::ReadPowerOn) {
            AnyReply::PowerOn { shows, look } => (shows, look.to_look().unwrap()),
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn order(&mut self, request: Request<'_>) -> Stamp {
        self.attempt(request).unwrap()
    }

    pub fn show(&mut self, look: &Look) -> Stamp {
        self.order(Request::SetLook {
            look: Changes::whole(look, &mut ChangeBuffer::new()),
            fade: false,
        })
    }

    pub fn put(&mut self, index: u8, name: &str, seconds: u16, look: &Look) -> Result<(), Refusal> {
        let mut buffer = ChangeBuffer::new();
        let entry = Entry {
            name: name.as_bytes(),
            seconds,
            look: Changes::whole(look, &mut buffer),
        };
        self.attempt(Request::PutEntry { index, entry }).map(drop)
    }

    pub fn status(&mut self) -> Status {
        match self.ask(Request::Status).reply {
            Reply::Status(status) => status,
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn settings(&mut self) -> (Look, DriverSettings) {
        match self.ask(Request::ReadSettings).reply {
            Reply::Settings { look, driver, .. } => (look.to_look().unwrap(), driver),
            other => panic!("unexpected {other:?}"),
        }
    }

    pub fn entries(&mut self) -> Vec<(String, u16, Look)> {
        (0..self.status().playlist_len)
            .map(|index| match self.ask(Request::ReadEntry { index }).reply {
                Reply::Entry(entry) => (
                    String::from_utf8(entry.name.to_vec()).unwrap(),
                    entry.seconds,
                    entry.look.to_look().unwrap(),
                ),
                other => panic!("unexpected {other:?}"),
            })
            .collect()
    }

    /// The first tick given, and the checksums.
    pub fn checksums(&mut self, from: u32, limit: u8) -> (u32, Vec<u32>) {
        match self.ask(Request::Checksums { from, limit }).reply {
            Reply::Checksums { first, sums } => {
                let words = sums.as_chunks().0.iter().copied();
                (first, words.map(u32::from_le_bytes).collect())
            }
            other => panic!("unexpected {other:?}"),
        }
    }
}

pub fn checksum_of(mut draw_row: impl FnMut(usize, &mut Row)) -> u32 {
    let (mut checksum, mut row) = (Checksum::new(), Row::new());
    for y in 0..HEIGHT {
        draw_row(y, &mut row);
        checksum.add(&row);
    }
    checksum.value()
}

pub fn engine(look: &Look, seed: u32) -> Box<Engine> {
    let mut engine = Box::new(Engine::new());
    engine.restart(look, seed);
    engine
}

/// The checksums of an engine's next frames.
pub fn next_frames(engine: &mut Engine, count: u32) -> Vec<u32> {
    let frame = |_| {
        engine.advance();
        checksum_of(|y, row| engine.draw_row(y, row))
    };
    (0..count).map(frame).collect()
}

/// Different looks, none of them a new board's.
pub fn look(number: usize) -> Look {
    let looks = Preset::all().map(|preset| preset.look());
    let others: Vec<Look> = looks.filter(|look| *look != Look::fireplace()).collect();
    others[number % others.len()]
}

/// The look whose encoding is longest.
pub fn largest_look() -> Look {
    let stops: Vec<Stop> = (0..Gradient::MAX_STOPS as u8)
        .map(|position| Stop {
            position,
            rgb: [position; 3],
        })
        .collect();
    let mut look = Look::default();
    look.palette = Palette::Custom(Gradient::new(&stops).unwrap());
    look.text = Text::new(&"Щ".repeat(Text::MAX_CHARS)).unwrap();
    for param in Param::all() {
        let farthest = std::cmp::max_by_key(param.min(), param.max(), |end| end.unsigned_abs());
        look.set(param, farthest).unwrap();
    }
    look
}
