//! The serial interface edge by edge, and the commands that answer over its one data wire.

use std::time::Duration;

use brazier_panels::Controller;
use brazier_panels::dcs::MADCTL_BGR;

use super::Panel;
use crate::pixels::Depth;
use crate::violation::{SHORTEST_READ_PERIOD, SHORTEST_READ_PHASE};
use crate::{Answers, Violation};

const RDDID: u8 = 0x04;
const RDDST: u8 = 0x09;
const RDDPM: u8 = 0x0A;
const RDDMADCTL: u8 = 0x0B;
const RDDCOLMOD: u8 = 0x0C;
const RDDIM: u8 = 0x0D;
const RDDSM: u8 = 0x0E;
const RDDSDR: u8 = 0x0F;
const RAMRD: u8 = 0x2E;
const RDID1: u8 = 0xDA;
const RDID3: u8 = 0xDC;

/// An answer under way.
#[derive(Clone)]
pub(super) struct Reply {
    dummy_clocks: u8,
    /// The low `count` bits are yet to be sent, the highest first.
    bits: u32,
    count: u8,
    /// What is on SDA. Nothing is until the clock first falls.
    level: Option<bool>,
    /// When the clock last moved, and when it did before that.
    edges: [Option<Duration>; 2],
}

impl Panel {
    /// How it answers reads.
    pub fn answers(&self) -> Answers {
        self.answers
    }

    /// Makes it a module that answers reads in this way.
    pub fn set_answers(&mut self, answers: Answers) {
        self.answers = answers;
    }

    /// Whether a read command has come, and its answer is not over. RAMRD's ends only with
    /// [`deselect`](Self::deselect) or [`reset`](Self::reset).
    pub fn is_answering(&self) -> bool {
        self.reply.is_some()
    }

    /// The level that the controller drives SDA to, if it does.
    pub fn sda(&self) -> Option<bool> {
        self.reply.as_ref()?.level
    }

    /// SCL rises while CS is low. DC counts on a byte's last bit, and if it floats the byte is lost.
    pub fn clock_rises(&mut self, sda: bool, dc: Option<bool>) {
        if self.is_answering() {
            return self.check_read_clock();
        }
        match (self.bit_count.add_edge(sda), dc) {
            (Some(byte), Some(false)) => self.command(byte),
            (Some(byte), Some(true)) => self.data(&[byte]),
            _ => {}
        }
    }

    /// SCL falls while CS is low, which puts an answer's next bit on SDA, or lets go after the last.
    pub fn clock_falls(&mut self) {
        self.check_read_clock();
        let Some(mut reply) = self.reply.take() else {
            return;
        };
        if reply.dummy_clocks > 0 {
            // Drivers that wait one clock too few are reported to read a zero first.
            reply.dummy_clocks -= 1;
            reply.level = Some(false);
        } else {
            if reply.count == 0 && self.command == RAMRD {
                (reply.bits, reply.count) = (self.read_pixel(), 24);
            } else if reply.count == 0 {
                return;
            }
            reply.count -= 1;
            reply.level = Some(reply.bits >> reply.count & 1 == 1);
        }
        self.reply = Some(reply);
    }

    /// The answer to the command just received, if that is a read.
    pub(super) fn begin_reply(&mut self) -> Option<Reply> {
        let id = self.answers.id;
        let (dummy_clocks, bits, count) = match self.command {
            RDDID => (1, u32::from_be_bytes([0, id[0], id[1], id[2]]), 24),
            RDDST => (1, self.status(), 32),
            RAMRD => {
                self.memory.rewind();
                (self.answers.pixel_dummy_clocks, 0, 0)
            }
            command => (0, self.register(command)?.into(), 8),
        };
        Some(Reply {
            dummy_clocks,
            bits,
            count,
            level: None,
            edges: [self.settling.now, None],
        })
    }

    /// Idle and partial mode, gamma curves and the tearing signal always read as a reset leaves them.
    fn register(&self, command: u8) -> Option<u8> {
        let awake = u8::from(!self.asleep);
        Some(match command {
            // The booster, sleep out, normal mode and display on.
            RDDPM => awake << 7 | awake << 4 | 1 << 3 | u8::from(self.display_on) << 2,
            RDDMADCTL => self.madctl & 0xFC,
            RDDCOLMOD if self.controller() == Controller::St7789 => self.colmod & 0x77,
            RDDCOLMOD => self.colmod & 0x07,
            RDDIM => u8::from(self.inverting) << 5,
            RDDSM => 0,
            RDDSDR => self.self_test,
            RDID1..=RDID3 => self.answers.id[usize::from(command - RDID1)],
            _ => return None,
        })
    }

    fn status(&self) -> u32 {
        let awake = u8::from(!self.asleep);
        u32::from_be_bytes([
            awake << 7 | (self.madctl & 0xFC) >> 1,
            (self.colmod & 0x07) << 4 | awake << 1 | 1,
            u8::from(self.inverting) << 5 | u8::from(self.display_on) << 2,
            0,
        ])
    }

    /// Three bytes, each with a level in its top six bits.
    fn read_pixel(&mut self) -> u32 {
        let mut levels = self.memory.read(self.address_mode());
        if self.answers.needs_18_bits && self.unpacker.depth != Depth::Eighteen {
            return 0;
        }
        if self.answers.follows_bgr && self.madctl_in_force() & MADCTL_BGR != 0 {
            levels.reverse();
        }
        u32::from_be_bytes([0, levels[0], levels[1], levels[2]]) << 2
    }

    fn check_read_clock(&mut self) {
        let (Some(reply), Some(now)) = (&mut self.reply, self.settling.now) else {
            return;
        };
        let within = |edge: Option<Duration>, least| edge.is_some_and(|edge| now < edge + least);
        let [last, before] = reply.edges;
        if within(last, SHORTEST_READ_PHASE) || within(before, SHORTEST_READ_PERIOD) {
            self.violation.get_or_insert(Violation::ReadTooFast);
        }
        reply.edges = [Some(now), last];
    }
}
