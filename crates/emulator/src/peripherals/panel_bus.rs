//! What passes between the chip and the panel: HSPI's bytes, single edges, and the panel's answers.

use super::Peripherals;
use super::pins::PanelWires;
use crate::Reason;
use crate::clock::{self, Time};
use crate::hazards::flip_bits;

/// Above a planted limit, half of the bytes have a wrong bit.
const GARBLED_BIT_RATE: f64 = 1.0 / 16.0;
const CONTENTION: Reason = Reason::Misuse(
    "the chip and the panel both drive SDA: let go before SCL falls after a read command, and raise CS before driving it again",
);

impl Peripherals {
    pub(super) fn panel_wires(&self) -> PanelWires {
        let mut wires = self.pins.panel_wires(&self.hspi);
        wires.selected &= !self.faults.no_panel;
        wires.listening &= !self.faults.no_panel;
        wires
    }

    /// The level that the panel drives SDA to, if it does.
    pub(super) fn panel_sda(&self) -> Option<bool> {
        self.panel.sda().filter(|_| !self.faults.unreadable_panel)
    }

    /// Noise on the clock wire, which a panel that is selected counts as a bit.
    pub fn stray_clock_edge(&mut self) {
        if self.panel_wires().selected && !self.pins.hspi_has_chip_select() {
            self.panel.stray_clock_edge();
        }
    }

    /// Shows the panel the edges on CS and the clock that lie between two states of its wires.
    pub(super) fn pass_on_edges(
        &mut self,
        before: PanelWires,
        after: PanelWires,
        now: Time,
    ) -> Result<(), Reason> {
        if !after.selected {
            self.panel.deselect();
            return Ok(());
        }
        let is_clocked = before.selected && after.clock_is_high != before.clock_is_high;
        if is_clocked && !self.pins.hspi_has_chip_select() {
            self.panel.set_time(clock::duration(now));
            if after.clock_is_high {
                // A level that changes with the edge comes too late for it.
                self.panel.clock_rises(before.sda_is_high, before.dc);
            } else {
                self.panel.clock_falls();
            }
        }
        self.check_panel()
    }

    /// Gives the panel the transfer that HSPI has just finished.
    pub(super) fn feed_panel(&mut self, now: Time) -> Result<(), Reason> {
        let PanelWires {
            listening: true,
            dc: Some(dc),
            clock_is_high,
            ..
        } = self.panel_wires()
        else {
            return Ok(());
        };
        self.panel_bytes += self.hspi.wire.len() as u64;
        let spoilt = (self.hazards).spoil(&mut self.hspi.wire, self.hspi.hz, &mut self.random);
        if dc {
            self.check_no_answer_is_due()?;
            if self.faults.garbles_pixels_at(self.hspi.hz) && self.panel.takes_pixels() {
                flip_bits(&mut self.hspi.wire, GARBLED_BIT_RATE, &mut self.random);
            }
            self.panel.data(&self.hspi.wire);
            return Ok(());
        }
        self.panel.set_time(clock::duration(now));
        for index in 0..self.hspi.wire.len() {
            self.check_no_answer_is_due()?;
            self.panel.command(self.hspi.wire[index]);
            // A read that noise may have made is not the program's mistake.
            if spoilt && self.panel.is_answering() {
                self.panel.deselect();
            }
        }
        if self.panel.is_answering() && self.pins.hspi_has_chip_select() {
            self.panel.deselect();
        } else if !clock_is_high {
            self.check_no_answer_is_due()?;
        }
        self.check_panel()
    }

    /// HSPI lowers the clock, and never lets go of SDA. Behind a buffer the answer is merely lost.
    fn check_no_answer_is_due(&self) -> Result<(), Reason> {
        match self.panel.is_answering() && !self.faults.unreadable_panel {
            true => Err(CONTENTION),
            false => Ok(()),
        }
    }

    fn check_panel(&mut self) -> Result<(), Reason> {
        if self.panel_sda().is_some() && self.pins.drives_sda() {
            return Err(CONTENTION);
        }
        let violation = self.panel.take_violation();
        violation.map_or(Ok(()), |violation| Err(Reason::Panel(violation)))
    }
}
