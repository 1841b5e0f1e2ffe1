//! Boot images, as esptool writes them, and the ELF files that they are made from.

use std::{fs::File, io, io::Read, ops::Range, path::Path};

use elf::{ElfBytes, abi, endian::LittleEndian};

use crate::bus::FLASH_WINDOW;
use crate::flash::{ERASED, PAGE};
use crate::memory::{DRAM_SIZE, DRAM_START, IRAM_SIZE, IRAM_START};
use crate::symbols::{Symbol, Symbols};

pub(crate) const MAGIC: u8 = 0xE9;
/// What the XOR checksums of images and of the serial loader start from.
const CHECKSUM_SEED: u8 = 0xEF;
/// Header bytes 2 and 3: DOUT, 4 MiB, 40 MHz.
const FLASH_SETTINGS: [u8; 2] = [0x03, 0x40];
/// Far beyond any ELF file for this chip, debug information included.
const LARGEST_FILE: u64 = 64 << 20;

/// Code that the program fetches itself follows the boot image at the next page. It starts with
/// this mark, and then the offset at which it ends.
const OVERLAYS_MARK: &[u8] = b"BRZO";

/// An ESP8266 program that runs from RAM.
#[derive(Clone, Debug)]
pub struct Image {
    bytes: Vec<u8>,
    pub(crate) symbols: Symbols,
}

/// Why a file is no program that the board can boot.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is neither kind of file.
    #[error("it is neither an ESP8266 image (first byte 0xE9) nor an ELF file")]
    NotAnImage,
    /// It ends too early.
    #[error("the image is cut short")]
    Truncated,
    /// Its data does not match its checksum.
    #[error("the image is damaged: its checksum is wrong")]
    Checksum,
    /// A segment at this address does not lie in whole words of RAM.
    #[error(
        "the segment at {0:#010x} does not fit in the ESP8266's RAM; only RAM-only images can boot"
    )]
    Segment(u32),
    /// The ELF file is damaged or for another machine.
    #[error("the ELF file is unusable: {0}")]
    Elf(String),
}

impl From<elf::ParseError> for ImageError {
    fn from(error: elf::ParseError) -> Self {
        Self::Elf(error.to_string())
    }
}

impl Image {
    /// Reads a boot image or an ELF file.
    ///
    /// A boot image takes its symbols from the `.elf` file beside it, if that holds the same program.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let read = |path: &Path| {
            let mut bytes = Vec::new();
            File::open(path)?
                .take(LARGEST_FILE)
                .read_to_end(&mut bytes)?;
            Self::parse(&bytes)
        };
        let mut image = read(path.as_ref())?;
        if image.symbols.is_empty()
            && let Ok(twin) = read(&path.as_ref().with_extension("elf"))
        {
            image.take_symbols_of(twin);
        }
        Ok(image)
    }

    /// Takes the symbols of an ELF file, if that holds the same program.
    pub fn take_symbols_of(&mut self, elf: Self) {
        if elf.is_loaded_by(&self.bytes) {
            self.symbols = elf.symbols;
        }
    }

    /// Takes the contents of a boot image or an ELF file.
    pub fn parse(bytes: &[u8]) -> Result<Self, ImageError> {
        let image = if bytes.starts_with(&abi::ELFMAGIC) {
            from_elf(bytes)?
        } else {
            Self {
                bytes: bytes[..overlays_in(bytes)?.end].to_vec(),
                symbols: Symbols::default(),
            }
        };
        Layout::read(&image.bytes)?;
        Ok(image)
    }

    /// The boot image and any overlays, as they lie in flash from offset 0.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The address of a function or variable, by its demangled name.
    pub fn address_of(&self, symbol: &str) -> Option<u32> {
        self.symbols.address_of(symbol)
    }

    /// Whether booting from `flash` would put this program in RAM, however it is cut into segments.
    pub(crate) fn is_loaded_by(&self, flash: &[u8]) -> bool {
        let contents = |bytes: &[u8]| {
            let mut cells: Vec<(u32, u8)> = Vec::new();
            for (address, data) in Layout::read(bytes).ok()?.segments {
                // Zeroes are left out because padding differs.
                cells.extend(
                    (address..)
                        .zip(data.iter().copied())
                        .filter(|&(_, byte)| byte != 0),
                );
            }
            cells.sort_unstable();
            Some((cells, bytes[overlays_in(bytes).ok()?].to_vec()))
        };
        contents(&self.bytes) == contents(flash)
    }
}

/// Where the overlays are. If there are none, that is an empty range at the boot image's end.
pub(crate) fn overlays_in(flash: &[u8]) -> Result<Range<usize>, ImageError> {
    let boot_end = Layout::read(flash)?.length;
    let start = boot_end.next_multiple_of(PAGE as usize);
    let Some(rest) = (flash.get(start..)).and_then(|rest| rest.strip_prefix(OVERLAYS_MARK)) else {
        return Ok(boot_end..boot_end);
    };
    let end = rest
        .first_chunk()
        .map(|end| u32::from_le_bytes(*end) as usize);
    end.filter(|end| (start..=flash.len()).contains(end))
        .map(|end| start..end)
        .ok_or(ImageError::Truncated)
}

/// What the ROM finds at the start of flash.
pub(crate) struct Layout<'a> {
    pub entry: u32,
    pub segments: Vec<(u32, &'a [u8])>,
    pub length: usize,
}

impl<'a> Layout<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, ImageError> {
        if bytes.first() != Some(&MAGIC) {
            return Err(ImageError::NotAnImage);
        }
        let word = |at: usize| {
            let word = bytes.get(at..).and_then(<[u8]>::first_chunk);
            word.map(|word| u32::from_le_bytes(*word))
                .ok_or(ImageError::Truncated)
        };
        let entry = word(4)?;
        let mut segments = Vec::new();
        let mut at = 8;
        for _ in 0..bytes[1] {
            let (address, length) = (word(at)?, word(at + 4)? as usize);
            if !fits_in_ram(address, length) {
                return Err(ImageError::Segment(address));
            }
            segments.push((
                address,
                bytes[at + 8..].get(..length).ok_or(ImageError::Truncated)?,
            ));
            at += 8 + length;
        }
        let length = (at + 1).next_multiple_of(16);
        let stored = *bytes.get(length - 1).ok_or(ImageError::Truncated)?;
        if stored != checksum(segments.iter().flat_map(|(_, data)| *data)) {
            return Err(ImageError::Checksum);
        }
        Ok(Self {
            entry,
            segments,
            length,
        })
    }
}

pub(crate) fn checksum<'a>(data: impl IntoIterator<Item = &'a u8>) -> u8 {
    data.into_iter().fold(CHECKSUM_SEED, |sum, byte| sum ^ byte)
}

fn fits_in_ram(address: u32, length: usize) -> bool {
    /// The top of DRAM holds the ROM's own data and stack while it loads.
    const LOADABLE_DRAM: usize = DRAM_SIZE - 16 * 1024;
    let inside = |start: u32, size: usize| {
        address >= start && u64::from(address - start) + length as u64 <= size as u64
    };
    // The ROM copies anything but whole words with byte stores, which fault in IRAM.
    let whole_words = address.is_multiple_of(4) && length.is_multiple_of(4);
    inside(DRAM_START, LOADABLE_DRAM) || inside(IRAM_START, IRAM_SIZE) && whole_words
}

fn from_elf(bytes: &[u8]) -> Result<Image, ImageError> {
    let file = ElfBytes::<LittleEndian>::minimal_parse(bytes)?;
    if file.ehdr.e_machine != abi::EM_XTENSA {
        return Err(ImageError::Elf(
            "it is not built for the ESP8266's Xtensa core".into(),
        ));
    }
    let mut segments = segments_of(&file)?;
    let overlays = segments.pop_if(|(address, data)| {
        FLASH_WINDOW.contains(address) && data.starts_with(OVERLAYS_MARK)
    });
    let count = u8::try_from(segments.len()).ok().filter(|&count| count > 0);
    let count =
        count.ok_or_else(|| ImageError::Elf("it needs 1 to 255 sections to load".into()))?;

    let mut image = [[MAGIC, count], FLASH_SETTINGS].concat();
    image.extend((file.ehdr.e_entry as u32).to_le_bytes());
    for (address, data) in &segments {
        image.extend(
            [*address, data.len() as u32]
                .map(u32::to_le_bytes)
                .as_flattened(),
        );
        image.extend(data);
    }
    image.resize((image.len() + 1).next_multiple_of(16) - 1, 0);
    image.push(checksum(segments.iter().flat_map(|(_, data)| data)));
    if let Some((address, data)) = overlays {
        image.resize(image.len().next_multiple_of(PAGE as usize), ERASED);
        if (address - FLASH_WINDOW.start) as usize != image.len() {
            return Err(ImageError::Segment(address));
        }
        image.extend(data);
    }
    Ok(Image {
        bytes: image,
        symbols: symbols_of(&file)?,
    })
}

/// The sections to load, padded to whole words and joined where they touch.
fn segments_of(file: &ElfBytes<LittleEndian>) -> Result<Vec<(u32, Vec<u8>)>, ImageError> {
    let mut sections: Vec<_> = file.section_headers().into_iter().flatten().collect();
    sections.retain(|section| {
        section.sh_flags & u64::from(abi::SHF_ALLOC) != 0
            && section.sh_type != abi::SHT_NOBITS
            && section.sh_size > 0
    });
    sections.sort_by_key(|section| section.sh_addr);

    let mut segments: Vec<(u32, Vec<u8>)> = Vec::new();
    for section in sections {
        let address = section.sh_addr as u32;
        let joined =
            segments.pop_if(|(start, data)| address.wrapping_sub(*start) as usize <= data.len());
        let (start, mut data) = joined.unwrap_or((address & !3, Vec::new()));
        data.resize((address - start) as usize, 0);
        data.extend(file.section_data(&section)?.0);
        data.resize(data.len().next_multiple_of(4), 0);
        segments.push((start, data));
    }
    Ok(segments)
}

fn symbols_of(file: &ElfBytes<LittleEndian>) -> Result<Symbols, ImageError> {
    let Some((table, names)) = file.symbol_table()? else {
        return Ok(Symbols::default());
    };
    let mut entries: Vec<_> = table
        .iter()
        .filter(|entry| entry.st_symtype() <= abi::STT_FUNC)
        .collect();
    // Where several share an address the last wins, and a function says more than a linker's label.
    entries.sort_by_key(|entry| entry.st_symtype());
    let mut symbols = Vec::new();
    for entry in entries {
        let name = names.get(entry.st_name as usize)?;
        if !name.is_empty() && !name.starts_with('.') && !entry.is_undefined() {
            let name = format!("{:#}", rustc_demangle::demangle(name));
            symbols.push(Symbol {
                address: entry.st_value as u32,
                name,
            });
        }
    }
    Ok(Symbols::new(symbols))
}
