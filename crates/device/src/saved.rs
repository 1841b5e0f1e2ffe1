//! Saving and restoring, and what differs from what was saved.

use brazier_core::Look;
use brazier_protocol::{
    AtPowerOn, BoardName, Calibration, ChangeBuffer, Changes, ColorOrder, DriverSettings, Parts,
    Refusal, Setup, SetupItems, SpiClock, crc32,
};

use crate::playlist::Playlist;
use crate::storage::{self, Record, RecordField};
use crate::{Device, Flash, Hardware, Memory, PanelBus};

/// What the board would start with.
pub(crate) struct Saved {
    pub look: Look,
    pub driver: DriverSettings,
    pub setup: Setup,
    /// Whether it would play the playlist rather than show `look`.
    pub plays: bool,
    playlist_fingerprint: u32,
}

/// What a save writes. All else in the record stays as it is, known to this build or not.
#[derive(Clone, Copy)]
pub(crate) enum Save {
    Parts(Parts),
    PowerOn(AtPowerOn),
    /// An empty record.
    Defaults,
}

impl Saved {
    /// Reads the flash, and puts the saved entries into `playlist`.
    // Never inlined, here and below: a record may take 4 KiB of stack, which must be given back.
    #[inline(never)]
    pub fn load(flash: &mut impl Flash, bus: &mut impl PanelBus, playlist: &mut Playlist) -> Self {
        storage::with_record(bus, |record| {
            storage::load(flash, record);
            playlist.load(record.get(RecordField::PLAYLIST));
            Self::of(record)
        })
    }

    fn of(record: &Record<'_>) -> Self {
        let driver = read_driver(record.get(RecordField::DRIVER));
        let mut setup = SetupItems::from_bytes(record.get(RecordField::SETUP)).to_setup_leniently();
        setup.name = BoardName::from_bytes(record.get(RecordField::NAME));
        // The first release saves `flipped` and no setup.
        let setup = Calibration::new(driver, setup).with_driver(driver).setup;
        Self {
            look: match record.get(RecordField::LOOK) {
                [] => Look::fireplace(),
                bytes => Changes::from_bytes(bytes).to_look_leniently(),
            },
            driver,
            setup,
            plays: record.autoplay(),
            playlist_fingerprint: crc32(record.get(RecordField::PLAYLIST)),
        }
    }
}

/// The stored form of the driver settings, which is fixed whatever becomes of the type.
const fn driver_bytes(driver: DriverSettings) -> [u8; 7] {
    [
        driver.x_offset,
        driver.y_offset,
        driver.color_order as u8,
        driver.inverted as u8,
        driver.swap_bytes as u8,
        driver.flipped as u8,
        driver.spi_clock as u8,
    ]
}

/// Reads each setting on its own, so that one that is missing or out of range costs no other.
fn read_driver(stored: &[u8]) -> DriverSettings {
    const HIGHEST: [u8; 7] = driver_bytes(DriverSettings {
        x_offset: DriverSettings::MAX_X_OFFSET,
        y_offset: DriverSettings::MAX_Y_OFFSET,
        color_order: ColorOrder::Bgr,
        inverted: true,
        swap_bytes: true,
        flipped: true,
        spi_clock: SpiClock::Mhz13,
    });
    let mut bytes = const { driver_bytes(DriverSettings::DEFAULT) };
    for ((byte, &highest), &value) in bytes.iter_mut().zip(&HIGHEST).zip(stored) {
        if value <= highest {
            *byte = value;
        }
    }
    let [x_offset, y_offset, order, inverted, swap, flipped, clock] = bytes;
    DriverSettings {
        x_offset,
        y_offset,
        color_order: match order {
            0 => ColorOrder::Rgb,
            _ => ColorOrder::Bgr,
        },
        inverted: inverted != 0,
        swap_bytes: swap != 0,
        flipped: flipped != 0,
        spi_clock: SpiClock::ALL[usize::from(clock) % SpiClock::ALL.len()],
    }
}

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    pub(crate) fn unsaved(&self) -> Parts {
        let (saved, playlist) = (&self.saved, &self.memory.playlist);
        Parts {
            look: match playlist.playing() {
                Some(_) => !saved.plays,
                None => saved.plays || saved.look != *self.memory.engine.look(),
            },
            driver: saved.driver != self.panel.settings() || saved.setup != self.panel.setup(),
            playlist: saved.playlist_fingerprint != playlist.fingerprint(),
        }
    }

    #[inline(never)]
    pub(crate) fn save(&mut self, what: Save) -> Result<(), Refusal> {
        let (driver, setup) = (self.panel.settings(), self.panel.setup());
        storage::with_record(self.panel.bus_mut(), |record| {
            let newest = storage::load(&mut self.hardware, record);
            // Before the change too, or a new entry would bring a stale flag back to life.
            record.end_autoplay_if_empty();
            match what {
                Save::Parts(parts) => write_parts(parts, driver, setup, self.memory, record),
                Save::PowerOn(shows) => {
                    let plays = shows == AtPowerOn::Playlist;
                    record.set_autoplay(plays);
                    if record.autoplay() != plays {
                        return Err(Refusal::NoSuchEntry);
                    }
                }
                Save::Defaults => record.clear(),
            }
            record.end_autoplay_if_empty();
            if !storage::store(&mut self.hardware, newest, record) {
                return Err(Refusal::Storage);
            }
            self.saved = Saved::of(record);
            Ok(())
        })
    }
}

#[inline(never)]
fn write_parts(
    parts: Parts,
    driver: DriverSettings,
    mut setup: Setup,
    memory: &Memory,
    record: &mut Record<'_>,
) {
    if parts.driver {
        record.set_start(RecordField::DRIVER, &driver_bytes(driver));
        record.set(RecordField::NAME, core::mem::take(&mut setup.name).bytes());
        let items = SetupItems::from_bytes(record.get(RecordField::SETUP)).updated(&setup);
        let length = items.bytes().len().min(RecordField::SETUP.room);
        record.set(RecordField::SETUP, &items.bytes()[..length]);
    }
    if parts.playlist {
        record.set(RecordField::PLAYLIST, memory.playlist.bytes());
    }
    if parts.look {
        let plays = memory.playlist.playing().is_some();
        record.set_autoplay(plays);
        if !plays {
            let mut buffer = ChangeBuffer::new();
            let look = Changes::whole(memory.engine.look(), &mut buffer);
            record.set(RecordField::LOOK, look.bytes());
        }
    }
}
