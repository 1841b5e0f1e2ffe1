//! The board as its user meets it: power, a reset button, a serial cable and the glass.

use std::fmt;
use std::time::Duration;

use brazier_st7735::{Answers, Glass, Panel, Picture};

use crate::chip::Chip;
use crate::clock::{self, SECOND, Time};
use crate::peripherals::system::ResetReason;
use crate::reset_circuit::ModemLines;
use crate::rom::BootPhase;
use crate::symbols::Symbols;
use crate::{Fault, Flash, Hazards, Image, Profile, Reason, Stop, Wires};

const MILLION: u128 = 1_000_000;

/// How one board differs from another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The module wired to it, which may be any panel.
    pub glass: Glass,
    /// Chooses the garbage in RAM and in the panel's memory.
    pub seed: u32,
    /// CCOUNT when the program is entered.
    pub ccount: u32,
    /// How much faster than nominal its crystal runs, in parts a million. The baud rate is spared.
    pub drift_ppm: i32,
    /// Whether `simcall` writes and exits as under QEMU. On the chip it is an illegal instruction.
    pub semihosting: bool,
}

/// A D1 mini with a panel. Time passes for it only inside [`run_for`](Self::run_for).
pub struct Board {
    chip: Chip,
    /// The image whose symbols name addresses, for as long as it is the one in flash.
    image: Option<Image>,
    now: Duration,
    stop: Option<Stop>,
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Board")
            .field("options", &self.chip.options)
            .field("now", &self.now)
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}

impl Board {
    /// Powers up a board with this flash chip.
    pub fn new(flash: Flash, options: Options) -> Self {
        Self {
            chip: Chip::new(flash, options),
            image: None,
            now: Duration::ZERO,
            stop: None,
        }
    }

    /// Powers up a board whose flash holds this image and nothing else.
    pub fn with_image(image: &Image, options: Options) -> Self {
        let mut flash = Flash::blank();
        flash.install(image);
        let mut board = Self::new(flash, options);
        board.use_symbols_of(image);
        board
    }

    /// Gives its chip this id, as esptool reads it from the efuses. It is 1 until then.
    pub fn set_chip_id(&mut self, id: u32) {
        self.chip.peripherals.system.chip_id = id;
    }

    /// Names addresses in stops and profiles after this image, whenever flash holds the same program.
    pub fn use_symbols_of(&mut self, image: &Image) {
        self.image = Some(image.clone());
    }

    /// Lets time pass. The result does not depend on how time is cut into calls.
    ///
    /// A board that has stopped gives the same error until it is reset or resumed.
    pub fn run_for(&mut self, time: Duration) -> Result<(), Stop> {
        if self.stop.is_none() {
            self.now = self.now.saturating_add(time);
            let own_time = self.now.as_nanos() * 1000 * self.rate() / MILLION;
            if let Err(reason) = self
                .chip
                .run_until(own_time.try_into().unwrap_or(Time::MAX / 2))
            {
                self.now =
                    clock::duration((u128::from(self.chip.now()) * MILLION / self.rate()) as Time);
                self.stop = Some(self.explain(reason));
            }
        }
        self.stop.clone().map_or(Ok(()), Err)
    }

    /// Lets the board go on after a stop that harms only the picture or the LEDs, and tells whether it was one.
    pub fn resume(&mut self) -> bool {
        self.stop
            .take_if(|stop| {
                matches!(
                    stop.reason,
                    Reason::Panel(_) | Reason::Glitch(_) | Reason::Leds(_)
                )
            })
            .is_some()
    }

    /// Time since the board was made.
    pub fn now(&self) -> Duration {
        self.now
    }

    /// Puts bytes on the wire to the board. They arrive one by one, at the computer's baud rate.
    pub fn send(&mut self, bytes: &[u8]) {
        let now = self.chip.now();
        self.chip.peripherals.uart.host_sends(bytes, now);
    }

    /// How many of the bytes sent have yet to arrive.
    pub fn unsent(&self) -> usize {
        self.chip.peripherals.uart.host.outgoing.len()
    }

    /// The bytes that the computer has received since the last call.
    pub fn receive(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.chip.peripherals.uart.host.received)
    }

    /// All that the program has written through [semihosting](Options::semihosting).
    pub fn semihosted(&self) -> &[u8] {
        &self.chip.semihosted
    }

    /// Sets the computer's baud rate, at first 115200. One that is not the board's garbles bytes.
    pub fn set_host_baud(&mut self, baud: u32) {
        self.chip.peripherals.uart.host.baud = baud;
    }

    /// What the glass shows at this instant, which may be in the middle of a frame.
    pub fn picture(&self) -> Picture {
        self.panel().picture().lit(self.backlight())
    }

    /// For how many 256ths of the time the backlight is on.
    pub fn backlight(&self) -> u16 {
        let peripherals = &self.chip.peripherals;
        u16::from(!peripherals.faults.no_panel) * peripherals.pins.backlight()
    }

    /// The red, green and blue that each of the [LEDs](Wires::leds) has latched, from the board on.
    /// They are in proportion to the light.
    pub fn leds(&self) -> &[[u8; 3]] {
        &self.chip.peripherals.strip.colours
    }

    /// How often all the LEDs have latched colours since power-on.
    pub fn led_updates(&self) -> u64 {
        self.chip.peripherals.strip.updates
    }

    /// How often only some of them have.
    pub fn partial_led_updates(&self) -> u64 {
        self.chip.peripherals.strip.partial_updates
    }

    /// The panel, whether or not the backlight shows what it is doing.
    pub fn panel(&self) -> &Panel {
        &self.chip.peripherals.panel
    }

    /// Unplugs the board, wires it this way, and plugs it in again.
    pub fn rewire(&mut self, wires: Wires) {
        self.chip.peripherals.pins.wires = wires;
        self.power_cycle();
    }

    /// Holds the [button](Wires::button) down, or lets it go.
    pub fn set_button(&mut self, down: bool) {
        self.chip.peripherals.pins.button_down = down;
    }

    /// Makes the hardware unkind in these ways, from now on and through every reset.
    pub fn set_hazards(&mut self, hazards: Hazards) {
        let now = self.chip.now();
        self.chip.peripherals.set_hazards(hazards, now);
    }

    /// Gives the board this fault beside any others, from now on and through every reset.
    pub fn plant(&mut self, fault: Fault) {
        self.chip.peripherals.faults.plant(fault);
    }

    /// Makes the module one that answers reads in this way, such as a clone with another id.
    pub fn set_panel_answers(&mut self, answers: Answers) {
        self.chip.peripherals.panel.set_answers(answers);
    }

    /// Puts one edge of noise on the panel's clock wire.
    pub fn stray_clock_edge(&mut self) {
        self.chip.peripherals.stray_clock_edge();
    }

    /// Presses the reset button, which resets the panel too unless that has a reset wire of its own.
    pub fn reset(&mut self) {
        self.restart(ResetReason::Pin, false);
    }

    /// Resets with GPIO0 low, as esptool does through the modem lines, which starts the serial loader.
    pub fn reset_into_loader(&mut self) {
        self.restart(ResetReason::Pin, true);
    }

    /// Asserts or releases the USB bridge's DTR and RTS, which are at first released.
    ///
    /// RTS alone holds the board in reset. DTR alone pulls GPIO0 low, so that a reset which ends
    /// meanwhile starts the serial loader.
    pub fn set_modem_lines(&mut self, dtr: bool, rts: bool) {
        if self.chip.set_modem_lines(ModemLines { dtr, rts }) {
            self.stop = None;
        }
    }

    /// Cuts the power and restores it. RAM is lost, and a flash erase or write stays half done.
    pub fn power_cycle(&mut self) {
        self.restart(ResetReason::PowerOn, false);
    }

    /// Whether a program is running: the ROM is not booting, stuck on a bad image or in its loader.
    pub fn runs_program(&self) -> bool {
        matches!(self.chip.rom.phase, BootPhase::Program)
    }

    /// Whether the ROM's serial loader is listening.
    pub fn in_loader(&self) -> bool {
        matches!(self.chip.rom.phase, BootPhase::Loader(_))
    }

    /// The flash chip.
    pub fn flash(&self) -> &Flash {
        &self.chip.peripherals.flash
    }

    /// Bytes of RAM, if that is where they lie.
    pub fn peek(&self, address: u32, length: usize) -> Option<&[u8]> {
        self.chip.memory.bytes(address, length)
    }

    /// Bytes of RAM to change behind the program's back, if that is where they lie.
    pub fn poke(&mut self, address: u32, length: usize) -> Option<&mut [u8]> {
        self.chip.memory.bytes_mut(address, length)
    }

    /// Instructions run so far, with estimates for ROM routines.
    pub fn instructions(&self) -> u64 {
        self.chip.cpu.instructions
    }

    /// Time that the CPU has spent asleep in WAITI.
    pub fn idle_time(&self) -> Duration {
        clock::duration(self.chip.idle)
    }

    /// The CPU's nominal clock now.
    pub fn cpu_mhz(&self) -> u32 {
        (SECOND / self.chip.clock.cpu_period() / 1_000_000) as u32
    }

    /// Bytes that have reached the panel.
    pub fn panel_bytes(&self) -> u64 {
        self.chip.peripherals.panel_bytes
    }

    /// Bytes from the computer that were lost to a full RX FIFO.
    pub fn uart_overruns(&self) -> u64 {
        self.chip.peripherals.uart.overruns
    }

    /// Watchdog and software resets so far.
    pub fn restarts(&self) -> u32 {
        self.chip.restarts
    }

    /// The most bytes of stack ever in use, interrupt handlers included.
    pub fn peak_stack(&self) -> u32 {
        self.chip
            .cpu
            .stack
            .top
            .saturating_sub(self.chip.cpu.stack.lowest)
    }

    /// The lowest address that the stack pointer has held.
    pub fn lowest_stack_address(&self) -> u32 {
        self.chip.cpu.stack.lowest
    }

    /// Starts counting instructions and cycles by function. That slows the host, not the board.
    pub fn start_profile(&mut self) {
        self.chip.start_profile();
    }

    /// Ends the profile, which is empty if none was started.
    pub fn finish_profile(&mut self) -> Profile {
        let recorder = self.chip.recorder.take();
        recorder
            .map(|recorder| recorder.finish(self.symbols().unwrap_or(&Symbols::default())))
            .unwrap_or_default()
    }

    /// The board's time in a million units of true time.
    fn rate(&self) -> u128 {
        MILLION
            .saturating_add_signed(self.chip.options.drift_ppm.into())
            .max(1)
    }

    fn restart(&mut self, cause: ResetReason, loader_strap: bool) {
        self.stop = None;
        let gpio0_low = loader_strap || self.chip.modem_lines.pull_gpio0_low();
        self.chip.reset(cause, gpio0_low);
    }

    fn symbols(&self) -> Option<&Symbols> {
        let image = self
            .image
            .as_ref()
            .filter(|image| image.is_loaded_by(self.flash().bytes()))?;
        (!self.chip.rom.sent_to_ram).then_some(&image.symbols)
    }

    fn explain(&self, reason: Reason) -> Stop {
        let address = self.chip.responsible_address();
        let symbol = self.symbols().and_then(|symbols| symbols.describe(address));
        Stop {
            reason,
            address,
            symbol,
            time: self.now,
        }
    }
}
