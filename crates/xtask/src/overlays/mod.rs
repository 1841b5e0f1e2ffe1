//! Code that stays in the flash until it is called. docs/internals/firmware.md explains the scheme.
//!
//! An overlay is linked at its home: where the flash cache would show it, if that were on. No call,
//! jump or literal reaches from there to the RAM by a distance, so it runs wherever it is put.

mod plan;
mod split;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use elf::{ElfBytes, endian::LittleEndian};

pub use plan::LIST;
pub use split::split;

const FLASH_WINDOW: u64 = 0x4020_0000;
/// The room holds the two largest overlays, so a fade always fits, and a small one beside them.
const ROOM_FOR_A_THIRD: usize = 2048;

include!("../../../../firmware/src/overlay_checksum.rs");

/// An overlay as it was linked.
#[derive(PartialEq, Eq)]
pub struct Overlay {
    pub name: String,
    pub code: Vec<u8>,
}

/// The sections of an ELF file that lie in the flash after the boot image.
pub struct Tail {
    /// Where in the flash they start.
    pub offset: usize,
    pub overlays: Vec<Overlay>,
}

impl Tail {
    pub fn of(elf: &Path) -> Result<Self> {
        let bytes = fs::read(elf)?;
        let file = ElfBytes::<LittleEndian>::minimal_parse(&bytes)?;
        let (sections, names) = file.section_headers_with_strtab()?;
        let (sections, names) = sections.zip(names).context("the program has no sections")?;
        let (mut offset, mut overlays) = (0, Vec::new());
        for section in sections {
            let name = names.get(section.sh_name as usize)?;
            if name == ".overlays" {
                offset = (section.sh_addr - FLASH_WINDOW) as usize;
            } else if let Some(name) = name.strip_prefix(".overlay.").map(str::to_owned) {
                let code = file.section_data(&section)?.0.to_vec();
                overlays.push(Overlay { name, code });
            }
        }
        Ok(Self { offset, overlays })
    }
}

/// Links twice, since the program holds the room's sizes and each overlay's checksum. `link`
/// takes a script that adds to memory.ld, and writes `elf`.
pub fn link(names: &[String], elf: &Path, link: impl Fn(&str) -> Result<()>) -> Result<()> {
    let empty = |name: &String| Overlay {
        name: name.clone(),
        code: Vec::new(),
    };
    link(&script(&names.iter().map(empty).collect::<Vec<_>>()))?;
    let overlays = Tail::of(elf)?.overlays;
    link(&script(&overlays))?;
    let is_same = Tail::of(elf)?.overlays == overlays;
    ensure!(is_same, "the overlays changed when they were linked again");
    Ok(())
}

fn script(overlays: &[Overlay]) -> String {
    let mut sizes: Vec<usize> = overlays.iter().map(|overlay| overlay.code.len()).collect();
    sizes.sort_unstable();
    let largest = sizes.pop().unwrap_or_default();
    let bank = sizes.pop().unwrap_or_default() + ROOM_FOR_A_THIRD;
    let room = bank + bank.max(largest);
    let mut sections = String::new();
    for Overlay { name, code } in overlays {
        let words = code.as_chunks().0.iter().copied().map(u32::from_le_bytes);
        let (section, sum) = (format!(".overlay.{name}"), checksum(&Vec::from_iter(words)));
        sections += &format!(
            "  {section} : {{ *({section}.literal) KEEP(*({section})) . = ALIGN(4); }} > flash
  .overlay_{name}_home = ADDR({section});
  .overlay_{name}_length = SIZEOF({section});
  .overlay_{name}_checksum = {sum:#x};\n"
        );
    }
    // A boot image is its segments, 24 bytes of headers and a checksum. The overlays start at the
    // next page, with "BRZO" and the offset at which they end.
    format!(
        "SECTIONS
{{
  .room (NOLOAD) : {{ *(.room) . = overlay_room_start + {room}; overlay_room_end = .; }} > iram
  .overlays {FLASH_WINDOW:#x} + ALIGN(SIZEOF(.text) + SIZEOF(.data) + 25, 256) :
  {{ LONG(0x4F5A5242) LONG(.overlays_end - {FLASH_WINDOW:#x}) }} > flash
{sections}  .overlays_end = .;
  .overlays_bank = {bank};
}}\n"
    )
}
