//! The controller's command set.

mod reading;
#[cfg(test)]
mod reading_tests;

use std::{fmt, time::Duration};

use brazier_panels::dcs::*;
use brazier_panels::{AddressMode, Controller};

use crate::bit_count::BitCount;
use crate::memory::FrameMemory;
use crate::pixels::{Depth, TABLE_LEN, Unpacker};
use crate::settling::Settling;
use crate::{Answers, Glass, Picture, Violation};
use reading::Reply;

/// On an ST7789, its bits reverse those of MADCTL and the inversion. On an ST7735 the same code
/// sets voltages, so that chip's start-up turns an ST7789's picture on its side.
const LCMCTRL: u8 = 0xC0;
/// What a reset gives, and so what the glass is described by.
const LCMCTRL_DEFAULT: u8 = 0x2C;
/// Each bit of LCMCTRL, and the bit of MADCTL that it reverses.
const LCMCTRL_REVERSES: [(u8, u8); 4] = [(0x40, 0x80), (0x08, 0x40), (0x02, 0x20), (0x20, 0x08)];
const LCMCTRL_INVERTS: u8 = 0x10;
/// 18 bits a pixel.
const COLMOD_DEFAULT: u8 = 0x06;
/// The bits of RDDSDR that a sound controller flips each time that it wakes.
const SELF_TEST_PASSED: u8 = 0xC0;

/// A controller and its glass.
#[derive(Clone)]
pub struct Panel {
    glass: Glass,
    memory: FrameMemory,
    unpacker: Unpacker,
    command: u8,
    parameters: Vec<u8>,
    bit_count: BitCount,
    answers: Answers,
    reply: Option<Reply>,
    madctl: u8,
    colmod: u8,
    self_test: u8,
    /// The bits of LCMCTRL that are not as a reset left them.
    lcmctrl_changes: u8,
    inverting: bool,
    asleep: bool,
    display_on: bool,
    settling: Settling,
    violation: Option<Violation>,
}

impl fmt::Debug for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel")
            .field("glass", &self.glass)
            .field("madctl", &self.madctl)
            .field("inverting", &self.inverting)
            .field("asleep", &self.asleep)
            .field("display_on", &self.display_on)
            .finish_non_exhaustive()
    }
}

impl Panel {
    /// A panel just powered on: asleep, with garbage from `seed` in its memory.
    pub fn new(glass: Glass, seed: u32) -> Self {
        let mut memory = FrameMemory::new(glass, seed);
        memory.reset_window(AddressMode::from_madctl(0));
        Self {
            glass,
            memory,
            unpacker: Unpacker::new(),
            command: NOP,
            parameters: Vec::new(),
            bit_count: BitCount::default(),
            answers: Answers::of(glass.panel().controller()),
            reply: None,
            madctl: 0,
            colmod: COLMOD_DEFAULT,
            self_test: 0,
            lcmctrl_changes: 0,
            inverting: false,
            asleep: true,
            display_on: false,
            settling: Settling::new(),
            violation: None,
        }
    }

    /// How the module is built.
    pub fn glass(&self) -> Glass {
        self.glass
    }

    /// Gives the time since power-on. A panel that is never told the time checks no delays.
    pub fn set_time(&mut self, now: Duration) {
        self.settling.now = Some(now);
    }

    /// Pulses the reset pin. Frame memory keeps its contents.
    pub fn reset(&mut self) {
        self.madctl = 0;
        self.colmod = COLMOD_DEFAULT;
        self.unpacker = Unpacker::new();
        self.command = NOP;
        self.deselect();
        self.restart("the reset pulse");
    }

    /// Receives one clock edge too many, with the data line low. Every later byte is shifted by a
    /// bit, until [`deselect`](Self::deselect) or [`reset`](Self::reset).
    pub fn stray_clock_edge(&mut self) {
        self.bit_count.add_edge(false);
    }

    /// Raises CS, which drops an incomplete byte and ends an answer.
    pub fn deselect(&mut self) {
        self.bit_count = BitCount::default();
        self.reply = None;
    }

    /// Receives a command and its parameters or pixels.
    pub fn send(&mut self, command: u8, data: &[u8]) {
        self.command(command);
        self.data(data);
    }

    /// Receives a byte with DC low. It ends an answer, as if CS had risen before it.
    pub fn command(&mut self, command: u8) {
        let command = self.bit_count.shift(command);
        let early = self.settling.check(self.controller(), command);
        self.violation = self.violation.or(early);
        self.command = command;
        self.parameters.clear();
        // A read that a stray edge made of another command is ignored.
        self.reply = self.begin_reply().filter(|_| self.bit_count.is_in_step());
        match command {
            SWRESET => self.restart("SWRESET"),
            SLPIN | SLPOUT => {
                if self.asleep && command == SLPOUT {
                    self.self_test ^= SELF_TEST_PASSED;
                }
                self.asleep = command == SLPIN;
                self.settling
                    .begin(if self.asleep { "SLPIN" } else { "SLPOUT" });
            }
            INVOFF | INVON => self.inverting = command == INVON,
            DISPOFF | DISPON => self.display_on = command == DISPON,
            RAMWR => {
                self.memory.rewind();
                self.unpacker.restart();
                let lacks_table = self.has_colour_table() && self.unpacker.table.is_none();
                if self.unpacker.depth == Depth::Twelve && lacks_table {
                    self.violation.get_or_insert(Violation::NoColorTable);
                }
            }
            // Power, gamma and frame-rate settings change nothing that RGB565 can express.
            _ => {}
        }
    }

    /// Receives bytes with DC high. They may be split across calls anywhere.
    pub fn data(&mut self, bytes: &[u8]) {
        if self.bit_count.is_in_step() {
            return self.take_data(bytes);
        }
        let shifted = bytes.iter().map(|&byte| self.bit_count.shift(byte));
        let shifted: Vec<u8> = shifted.collect();
        self.take_data(&shifted);
    }

    /// Whether bytes with DC high are now pixels, and not parameters.
    pub fn takes_pixels(&self) -> bool {
        self.command == RAMWR || (self.command, self.controller()) == (RAMWRC, Controller::St7789)
    }

    fn take_data(&mut self, bytes: &[u8]) {
        if self.takes_pixels() {
            return self.write_pixels(bytes);
        }
        for &byte in bytes.iter().take(TABLE_LEN - self.parameters.len()) {
            self.parameters.push(byte);
            self.apply_parameters();
        }
    }

    /// What the glass shows now.
    pub fn picture(&self) -> Picture {
        let (width, height) = self.glass.size();
        let mut picture = Picture::black(width, height);
        if self.asleep || !self.display_on {
            // Undriven, the plain modules let the backlight through and the inverted ones block it.
            picture
                .pixels
                .fill(if self.glass.inverted() { 0 } else { 0xFFFF });
            return picture;
        }
        let inverting = self.inverting != (self.lcmctrl_changes & LCMCTRL_INVERTS != 0);
        let negative: u16 = if inverting == self.glass.inverted() {
            0
        } else {
            0xFFFF
        };
        let swapped = (self.madctl_in_force() & MADCTL_BGR != 0) != self.glass.bgr();
        for (y, row) in picture.pixels.chunks_exact_mut(width).enumerate() {
            for (pixel, &cell) in row.iter_mut().zip(self.memory.visible_row(self.glass, y)) {
                *pixel = negative
                    ^ if swapped {
                        cell << 11 | cell & 0x07E0 | cell >> 11
                    } else {
                        cell
                    };
            }
            if self.glass.mirrored() {
                row.reverse();
            }
        }
        picture
    }

    /// Whether the controller is in its sleep mode.
    pub fn is_asleep(&self) -> bool {
        self.asleep
    }

    /// Whether RGBSET has loaded a colour table, which only a reset pulse clears.
    pub fn has_loaded_colour_table(&self) -> bool {
        self.unpacker.table.is_some()
    }

    /// The first rule that the driver has broken since the last call.
    pub fn take_violation(&mut self) -> Option<Violation> {
        self.violation.take()
    }

    /// What both resets do. SWRESET leaves MADCTL and COLMOD alone.
    fn restart(&mut self, cause: &'static str) {
        self.inverting = false;
        self.asleep = true;
        self.display_on = false;
        self.lcmctrl_changes = 0;
        self.self_test = 0;
        self.memory.reset_window(self.address_mode());
        self.settling.begin(cause);
    }

    fn controller(&self) -> Controller {
        self.glass.panel().controller()
    }

    fn has_colour_table(&self) -> bool {
        self.controller() == Controller::St7735
    }

    fn madctl_in_force(&self) -> u8 {
        let reversed = LCMCTRL_REVERSES.iter();
        let reversed = reversed.filter(|(bit, _)| self.lcmctrl_changes & bit != 0);
        reversed.fold(self.madctl, |madctl, (_, bit)| madctl ^ bit)
    }

    fn address_mode(&self) -> AddressMode {
        AddressMode::from_madctl(self.madctl_in_force())
    }

    fn apply_parameters(&mut self) {
        let address = |high: u8, low: u8| usize::from(u16::from_be_bytes([high, low]));
        match (self.command, self.parameters.as_slice()) {
            (CASET, &[a, b, c, d]) => self.memory.columns = address(a, b)..=address(c, d),
            (RASET, &[a, b, c, d]) => self.memory.rows = address(a, b)..=address(c, d),
            (MADCTL, &[value]) => self.madctl = value,
            (COLMOD, &[value]) => {
                self.unpacker.depth = match value & 0x07 {
                    0x03 => Depth::Twelve,
                    0x05 => Depth::Sixteen,
                    0x06 => Depth::Eighteen,
                    _ => return,
                };
                self.colmod = value;
            }
            (LCMCTRL, &[value]) if self.controller() == Controller::St7789 => {
                self.lcmctrl_changes = value ^ LCMCTRL_DEFAULT
            }
            (RGBSET, table) if table.len() == TABLE_LEN && self.has_colour_table() => {
                self.unpacker.table = table.try_into().ok()
            }
            _ => {}
        }
    }

    fn write_pixels(&mut self, mut bytes: &[u8]) {
        let mode = self.address_mode();
        loop {
            if self.unpacker.passes_through() {
                let (pixels, rest) = bytes.as_chunks();
                self.memory.write(mode, pixels);
                bytes = rest;
            }
            let Some((&byte, rest)) = bytes.split_first() else {
                return;
            };
            bytes = rest;
            if let Some(levels) = self.unpacker.push(byte) {
                self.memory.write_levels(mode, levels);
            }
        }
    }
}
