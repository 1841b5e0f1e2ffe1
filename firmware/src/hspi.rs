//! The panel's bus. The program queues transfers, and the interrupt at the end of each starts the
//! next, so that the wire stays busy while the CPU computes.

use core::cell::UnsafeCell;
use core::hint::black_box;
use core::slice;
use core::sync::atomic::{Ordering, compiler_fence};

use brazier_core::Row;
use brazier_device::{CYCLES_PER_SECOND, Clocks, PanelBus, SECTOR_SIZE, Span};
use brazier_panels::dcs::{CASET, RAMWR, RASET};
use brazier_protocol::{BusClock, Signal, TileLine, Wiring};

use crate::register::{Register, Shared};
use crate::{cpu, leds, pins};

const CMD: Register = Register::at(0x6000_0100);
const CTRL: Register = Register::at(0x6000_0108);
const CTRL1: Register = Register::at(0x6000_010C);
const CLOCK: Register = Register::at(0x6000_0118);
const USER: Register = Register::at(0x6000_011C);
const USER1: Register = CMD.offset(USER1_FROM_CMD);
const PIN: Register = Register::at(0x6000_012C);
const SLAVE: Register = Register::at(0x6000_0130);
const FLASH_SLAVE: Register = Register::at(0x6000_0230);
const MUX_CONF: Register = Register::at(0x6000_0800);
/// Says which of the controllers that share the SPI interrupt have raised it.
const INTERRUPT_SOURCES: Register = Register::at(0x3FF0_0020);

/// USER1 lies, and W0 to W15 start, so many words after CMD.
const USER1_FROM_CMD: usize = 8;
const BUFFER_FROM_CMD: usize = 16;

const CMD_BUSY: u32 = 1 << 18;
/// A write phase and no other, with data that changes on the falling edge, and CS left to software.
const USER_WRITE_ONLY: u32 = 0x0800_0040;
/// Where the length in bits, less one, goes.
const USER1_LENGTH_SHIFT: u32 = 17;
/// SPI mode 3 in place of mode 0.
const PIN_CLOCK_IDLES_HIGH: u32 = 1 << 29;
const SLAVE_DONE: u32 = 1 << 4;
const SLAVE_DONE_INTERRUPTS: u32 = 1 << 9;
const SLAVE_ALL_INTERRUPT_BITS: u32 = 0x3FF;
const MUX_CONF_UNDIVIDED_CLOCK: u32 = 1 << 9;
const SOURCE_HSPI: u32 = 1 << 7;

const BUFFER_WORDS: usize = 16;
const BUFFER_BYTES: usize = 4 * BUFFER_WORDS;

// What a transfer carries. It goes in `Transfer::shape`, below the length.
const COMMAND: u32 = 0;
const PARAMETERS: u32 = 1;
const PIXELS: u32 = 2;
/// Not one transfer, but the commands that move the window: see [`move_window`].
const WINDOW: u32 = 3;
const CARRIES: u32 = 0b11;
const FULL_OF_PIXELS: u32 = shape(BUFFER_BYTES, PIXELS);

const fn shape(bytes: usize, carries: u32) -> u32 {
    (8 * bytes as u32 - 1) << USER1_LENGTH_SHIFT | carries
}

/// What the Arduino core writes for these rates, and so what these panels are known to take.
const fn clock_word(clock: BusClock) -> u32 {
    match clock {
        BusClock::Mhz40 => 0x0000_1001,
        BusClock::Mhz27 => 0x0000_2001,
        BusClock::Mhz20 => 0x0004_1001,
        BusClock::Mhz16 => 0x0000_4002,
        _ => 0x0008_1001,
    }
}

/// 42 rows, as many as fit above the stack; see memory.ld. They keep the wire busy for 4.4 ms while
/// the CPU advances the fire. For a larger panel, the driver's kept words take the last of them.
const SLOTS: usize = 42 * size_of::<Row>() / BUFFER_BYTES;

#[repr(C)]
struct Transfer {
    /// USER1's value, with what it carries in the low bits.
    shape: u32,
    words: [u32; BUFFER_WORDS],
}

/// The slots from `tail` up to `head` are the handler's, and the others the program's. One slot
/// always stays free. Both are byte offsets, which saves the handler a multiplication.
#[repr(C)]
struct Queue {
    head: Shared<usize>,
    tail: Shared<usize>,
    /// Whether a transfer is under way, and so an interrupt is to come.
    running: Shared<bool>,
    /// The next transfer's shape if the one under way is [`FULL_OF_PIXELS`], and else 0.
    next_shape: Shared<u32>,
    /// The shape that the registers and pins are set for.
    shape: Shared<u32>,
    /// Where the slots end, and the driver's kept words begin.
    end: Shared<usize>,
    /// CLOCK's values.
    command_clock: Shared<u32>,
    window_clock: Shared<u32>,
    pixel_clock: Shared<u32>,
    slots: UnsafeCell<[Transfer; SLOTS]>,
}

// SAFETY: there is one CPU, and a slot has one owner at a time.
unsafe impl Sync for Queue {}

#[unsafe(link_section = ".bss.spare")]
// SAFETY: every field is made of integers and booleans.
static QUEUE: Queue = unsafe { core::mem::zeroed() };

#[inline(always)]
fn slot(offset: usize) -> *mut Transfer {
    QUEUE
        .slots
        .get()
        .cast::<Transfer>()
        .wrapping_byte_add(offset)
}

#[inline(always)]
fn after(offset: usize) -> usize {
    let next = offset + size_of::<Transfer>();
    if next == QUEUE.end.get() { 0 } else { next }
}

/// Copies a buffer's worth, word by word and without a loop: the firmware is compiled for size,
/// and the compiler would otherwise call `memcpy`, which takes twice as long.
///
/// # Safety
///
/// `to` must be valid for writing so many words.
#[inline(always)]
unsafe fn copy_words(from: &[u32; BUFFER_WORDS], to: *mut u32) {
    macro_rules! copy {
        ($($index:literal)*) => { $(to.add($index).write(from[$index]);)* };
    }
    // SAFETY: as the caller promises.
    unsafe {
        copy!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }
}

/// Starts the transfer at `tail`, whose shape the registers are set for. Only while the bus is idle.
#[inline(always)]
fn transmit(tail: usize) {
    // Knowing the address, the compiler would fetch a literal for each of the 17 registers.
    let cmd = black_box(CMD);
    compiler_fence(Ordering::Acquire);
    // SAFETY: the slot is queued, so the program leaves it alone. The buffer is plain memory while
    // the bus is idle, and the fence keeps the stores ahead of the start.
    unsafe { copy_words(&(*slot(tail)).words, cmd.offset(BUFFER_FROM_CMD).pointer()) };
    compiler_fence(Ordering::Release);
    cmd.write(CMD_BUSY);
}

/// Frees the slot at `tail`, and notes whether the next one can be sent without more ado.
#[inline(always)]
fn retire(tail: usize, is_full_of_pixels: bool) {
    let next = after(tail);
    QUEUE.tail.set(next);
    let may_stream = is_full_of_pixels && next != QUEUE.head.get();
    QUEUE
        .next_shape
        .set(if may_stream { shape_at(next) } else { 0 });
}

/// The shape of a queued transfer.
#[inline(always)]
fn shape_at(offset: usize) -> u32 {
    // SAFETY: the program leaves a queued slot alone.
    unsafe { (&raw const (*slot(offset)).shape).read_volatile() }
}

/// Only while the bus is idle: no source says that the flag can be cleared during a transfer.
#[inline(always)]
fn clear_done_flag() {
    // Espressif's driver warns that this can take more than one try.
    loop {
        SLAVE.write(SLAVE_DONE_INTERRUPTS);
        if SLAVE.read() & SLAVE_DONE == 0 {
            break;
        }
    }
}

#[cold]
#[inline(never)]
fn silence_flash_controller() {
    FLASH_SLAVE.modify(SLAVE_ALL_INTERRUPT_BITS, 0);
}

/// The wire is silent until the next transfer starts, so amid pixels the queue is updated afterwards.
#[inline(always)]
pub fn on_interrupt() {
    if INTERRUPT_SOURCES.read() & SOURCE_HSPI == 0 {
        // A transfer may be under way, and must be left alone.
        silence_flash_controller();
    } else if QUEUE.next_shape.get() == FULL_OF_PIXELS {
        clear_done_flag();
        let tail = QUEUE.tail.get();
        transmit(tail);
        retire(tail, true);
    } else {
        start_next();
    }
}

/// Sets the registers and pins for a transfer. Only while the bus is idle.
#[inline(never)]
fn prepare(shape: u32) {
    QUEUE.shape.set(shape);
    USER1.write(shape & !CARRIES);
    let carries = shape & CARRIES;
    if carries != PARAMETERS {
        // A fresh falling edge restarts the panel's bit count, so noise on SCL spoils one frame
        // at most. The clock changes while the panel is not listening.
        pins::set(Signal::Cs, true);
        CLOCK.write(match carries {
            PIXELS => QUEUE.pixel_clock.get(),
            _ => QUEUE.command_clock.get(),
        });
    }
    pins::set(Signal::Dc, carries != COMMAND);
    pins::set(Signal::Cs, false);
}

/// Sends a command or its four parameters, and waits for them to leave. Only while the bus is idle.
#[inline(always)]
fn send_at_once(cmd: Register, carries: u32, word: u32) {
    let bytes = if carries == COMMAND { 1 } else { 4 };
    pins::set(Signal::Dc, carries != COMMAND);
    cmd.offset(USER1_FROM_CMD).write(shape(bytes, 0));
    cmd.offset(BUFFER_FROM_CMD).write(word);
    cmd.write(CMD_BUSY);
    while cmd.read() & CMD_BUSY != 0 {}
}

/// Sends CASET and RASET with these parameters, where they are not 0, and RAMWR. Each of these
/// transfers is over sooner than an interrupt could be served, so they are waited for.
#[inline(never)]
fn move_window(columns: u32, rows: u32) {
    let (cmd, clock) = (black_box(CMD), QUEUE.window_clock.get());
    let has_one_clock = clock == QUEUE.pixel_clock.get();
    // As in `prepare`. Within a band, the registers are still set for its last pixels.
    if rows != 0 || !has_one_clock {
        pins::set(Signal::Cs, true);
        CLOCK.write(clock);
        pins::set(Signal::Cs, false);
    }
    if columns != 0 {
        send_at_once(cmd, COMMAND, CASET.into());
        send_at_once(cmd, PARAMETERS, columns);
    }
    if rows != 0 {
        send_at_once(cmd, COMMAND, RASET.into());
        send_at_once(cmd, PARAMETERS, rows);
    }
    send_at_once(cmd, COMMAND, RAMWR.into());
    // Pixels follow. Unless their clock is another, they need no more than this.
    if has_one_clock {
        pins::set(Signal::Dc, true);
        cmd.offset(USER1_FROM_CMD).write(FULL_OF_PIXELS & !CARRIES);
        QUEUE.shape.set(FULL_OF_PIXELS);
    } else {
        QUEUE.shape.set(WINDOW);
    }
}

/// Starts the oldest queued transfer, if any. Only while the bus is idle and interrupts are masked.
#[cold]
#[inline(never)]
fn start_next() {
    let mut tail = QUEUE.tail.get();
    if tail != QUEUE.head.get() && shape_at(tail) == WINDOW {
        // SAFETY: the program leaves a queued slot alone.
        let words = unsafe { &(*slot(tail)).words };
        move_window(words[0], words[1]);
        tail = after(tail);
        QUEUE.tail.set(tail);
    }
    clear_done_flag();
    let any = tail != QUEUE.head.get();
    QUEUE.running.set(any);
    if any {
        let shape = shape_at(tail);
        if shape != QUEUE.shape.get() {
            prepare(shape);
        }
        transmit(tail);
        retire(tail, shape == FULL_OF_PIXELS);
    }
}

/// The program's end of the queue.
pub struct Hspi(());

impl Hspi {
    #[inline(never)]
    pub fn init() -> Self {
        // The flash controller shares the interrupt, and the ROM leaves it asking for one.
        silence_flash_controller();
        MUX_CONF.modify(MUX_CONF_UNDIVIDED_CLOCK, 0);
        CTRL.write(0);
        CTRL1.write(0);
        USER.write(USER_WRITE_ONLY);
        SLAVE.write(SLAVE_DONE_INTERRUPTS);
        QUEUE.end.set(SLOTS * size_of::<Transfer>());
        Self(())
    }

    /// Leaves so many words after the slots, all zeros.
    #[inline(never)]
    fn make_room(&mut self, words: usize) {
        self.drain();
        let end = end_before(words);
        // That much is lent for saving.
        assert!(end >= SECTOR_SIZE);
        QUEUE.end.set(end);
        QUEUE.head.set(0);
        QUEUE.tail.set(0);
        // SAFETY: these words are within the array, and no slot now reaches them.
        unsafe { slot(end).cast::<u32>().write_bytes(0, words) };
    }

    /// Queues a transfer, first waiting for room if need be.
    #[inline(always)]
    fn push(&mut self, shape: u32, fill: impl FnOnce(&mut [u32; BUFFER_WORDS])) {
        let head = QUEUE.head.get();
        let next = after(head);
        if next == QUEUE.tail.get() {
            wait_for_room();
        }
        compiler_fence(Ordering::Acquire);
        // SAFETY: the slot at `head` is not queued, so the handler leaves it alone.
        let transfer = unsafe { &mut *slot(head) };
        transfer.shape = shape;
        fill(&mut transfer.words);
        compiler_fence(Ordering::Release);
        QUEUE.head.set(next);
        if !QUEUE.running.get() {
            cpu::without_interrupts(start_next);
        }
    }

    #[inline(never)]
    fn push_bytes(&mut self, bytes: &[u8], carries: u32) {
        for piece in bytes.chunks(BUFFER_BYTES) {
            self.push(shape(piece.len(), carries), |words| {
                for (word, four) in words.iter_mut().zip(piece.chunks(4)) {
                    // The low byte leaves first.
                    let bytes = four.iter().rev();
                    *word = bytes.fold(0, |word, &byte| word << 8 | u32::from(byte));
                }
            });
        }
    }

    #[inline(never)]
    fn push_full(&mut self, piece: &[u32; BUFFER_WORDS]) {
        // SAFETY: `words` is a buffer's worth.
        self.push(FULL_OF_PIXELS, |words| unsafe {
            copy_words(piece, words.as_mut_ptr())
        });
    }

    /// Copies four lines of as many tiles into that many slots.
    #[inline(never)]
    fn push_tiles(&mut self, lines: &[&[TileLine]; 4]) {
        let (mut later, mut line) = (lines[1..].iter(), lines[0].iter());
        let mut next = || loop {
            match line.next() {
                Some(&[a, b, c, d]) => break [a, b, c, d],
                None => line = later.next().unwrap().iter(),
            }
        };
        for _ in lines[0] {
            self.push(FULL_OF_PIXELS, |words| {
                [words[0], words[1], words[2], words[3]] = next();
                [words[4], words[5], words[6], words[7]] = next();
                [words[8], words[9], words[10], words[11]] = next();
                [words[12], words[13], words[14], words[15]] = next();
            });
        }
    }

    #[inline(never)]
    fn drain(&mut self) {
        cpu::wait_for(|| !QUEUE.running.get());
    }
}

/// Where the slots end if so many words are to follow them.
fn end_before(words: usize) -> usize {
    (SLOTS - words.div_ceil(size_of::<Transfer>() / 4)) * size_of::<Transfer>()
}

#[inline(never)]
fn wait_for_room() {
    cpu::wait_for(|| after(QUEUE.head.get()) != QUEUE.tail.get());
}

impl PanelBus for Hspi {
    fn command(&mut self, command: u8) {
        self.push_bytes(&[command], COMMAND);
    }

    fn data(&mut self, bytes: &[u8]) {
        self.push_bytes(bytes, PARAMETERS);
    }

    fn pixels(&mut self, row: &Row) {
        const { assert!(size_of::<Row>().is_multiple_of(BUFFER_BYTES)) };
        for piece in row.words().as_chunks::<BUFFER_WORDS>().0 {
            self.push_full(piece);
        }
    }

    fn span(&mut self, span: &Span<'_>) {
        let word = |parameters: Option<[u8; 4]>| parameters.map_or(0, u32::from_le_bytes);
        let (columns, rows) = (word(span.columns), word(span.rows));
        if columns | rows != 0 {
            self.push(WINDOW, |words| (words[0], words[1]) = (columns, rows));
        }
        self.push_tiles(&span.lines);
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.drain();
        let cycles = microseconds * (CYCLES_PER_SECOND / 1_000_000);
        cpu::sleep_until(cpu::cycle_count().wrapping_add(cycles), || false);
    }

    fn set_clocks(&mut self, clocks: Clocks) {
        QUEUE.command_clock.set(clock_word(clocks.commands));
        QUEUE.window_clock.set(clock_word(clocks.windows));
        QUEUE.pixel_clock.set(clock_word(clocks.pixels));
    }

    fn set_wiring(&mut self, wiring: &Wiring) {
        // The panel may be another, so its kept words go back to the queue.
        self.make_room(0);
        // Whatever edges this makes, a panel without CS is reset afterwards.
        let has_no_cs = wiring.pin(Signal::Cs).is_none();
        PIN.modify(
            PIN_CLOCK_IDLES_HIGH,
            u32::from(has_no_cs) * PIN_CLOCK_IDLES_HIGH,
        );
        CLOCK.write(QUEUE.command_clock.get());
        leds::release();
        pins::wire(wiring);
        if wiring.pin(Signal::Leds).is_some() {
            leds::attach();
        }
        // No transfer has this shape, so the next one sets the new pins.
        QUEUE.shape.set(0);
    }

    fn set_level(&mut self, signal: Signal, high: bool) {
        self.drain();
        pins::set(signal, high);
    }

    fn pulse_backlight(&mut self, high: u8) {
        pins::pulse_backlight(high);
    }

    #[inline(always)]
    fn lend_buffer(&mut self) -> Option<&mut [u8; SECTOR_SIZE]> {
        const { assert!(SLOTS * size_of::<Transfer>() >= SECTOR_SIZE) };
        self.drain();
        // SAFETY: no slot is queued, and none can be while `self` is borrowed. Slots are plain
        // words, and each is filled anew before it is sent.
        Some(unsafe { &mut *QUEUE.slots.get().cast() })
    }

    #[inline(always)]
    fn with_kept_words(&mut self, count: usize, work: impl FnOnce(&mut Self, &mut [u32])) {
        let end = end_before(count);
        if end != QUEUE.end.get() {
            self.make_room(count);
        }
        // SAFETY: no slot and no lent buffer reaches these words. Only `make_room` could change
        // that, and the driver does no more than send spans while it has them.
        work(self, unsafe {
            slice::from_raw_parts_mut(slot(end).cast(), count)
        });
    }
}
