//! The checksum program, played on QEMU's LX106 and on this computer.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use brazier_core::{Engine, Preset};

use crate::cross::Program;
use crate::tools::{run, tool};

/// Where the program expects two words from its loader: a scene's number and how many frames.
pub const JOB_ADDRESS: u32 = 0x3FFF_C000;

/// With `-icount shift=5` an instruction takes 32 ns, and QEMU's CCOUNT ticks every 25 ns.
const INSTRUCTION_NS: u64 = 32;
const CCOUNT_NS: u64 = 25;

const PROGRAM: Program = Program {
    name: "checksums",
    package: "brazier-checksums",
    start_up: &["checksums/start.S"],
    has_overlays: false,
};

/// A built-in preset, or a script of random changes.
#[derive(Clone, Debug)]
pub struct Scene {
    /// What the program knows it by.
    pub number: u32,
    /// The preset's name, or `random-` and a number; then `-portrait` if it is played so.
    pub name: String,
}

impl Scene {
    /// Each built-in preset, in landscape and in portrait.
    pub fn presets() -> impl Iterator<Item = Self> {
        Preset::all()
            .zip(0..)
            .map(|(preset, number)| Self {
                number,
                name: preset.name().to_owned(),
            })
            .flat_map(Self::both_ways)
    }

    /// So many different scripts in each orientation.
    pub fn scripts(count: u32) -> impl Iterator<Item = Self> {
        // Far above any preset's number, so that a new preset does not reseed them.
        const FIRST: u32 = 1000;
        (1..=count)
            .map(|index| Self {
                number: FIRST + index,
                name: format!("random-{index}"),
            })
            .flat_map(Self::both_ways)
    }

    /// This scene on each of the other common panels, with its size after its name.
    pub fn at_other_sizes(self) -> impl Iterator<Item = Self> {
        let sizes = brazier_script::SIZES.into_iter().zip(0..).skip(1);
        sizes.map(move |((width, height), index)| Self {
            number: self.number + index * brazier_script::NEXT_SIZE,
            name: format!("{}-{width}x{height}", self.name),
        })
    }

    fn both_ways(self) -> [Self; 2] {
        let portrait = Self {
            number: self.number + brazier_script::PORTRAIT,
            name: format!("{}-portrait", self.name),
        };
        [self, portrait]
    }
}

/// What playing a scene gave.
#[derive(Clone, Debug)]
pub struct Played {
    /// A digest of seeded divisions and 64-bit products.
    pub arithmetic: u32,
    /// One for each frame.
    pub checksums: Vec<u32>,
    /// For each frame, those of `advance` and of drawing. All zero on this computer.
    pub instructions: Vec<u32>,
}

impl Played {
    /// The instructions of an average frame.
    pub fn mean_instructions(&self) -> u64 {
        let total: u64 = self.instructions.iter().copied().map(u64::from).sum();
        total / self.instructions.len().max(1) as u64
    }

    /// Fails, saying where, unless this computer draws the same.
    pub fn compare_with_host(&self, scene: &Scene) -> Result<()> {
        let host = play_on_host(scene, self.checksums.len() as u32);
        let name = &scene.name;
        ensure!(
            self.arithmetic == host.arithmetic,
            "{name}: division or 64-bit multiplication differs on the LX106"
        );
        for (frame, (target, host)) in self.checksums.iter().zip(&host.checksums).enumerate() {
            ensure!(
                target == host,
                "{name}: frame {frame} has checksum {target:08x} on the LX106 but {host:08x} here"
            );
        }
        Ok(())
    }
}

/// Builds the program and returns the path of its ELF file.
pub fn build() -> Result<PathBuf> {
    PROGRAM.build()
}

/// Plays a scene with the code compiled for this computer.
pub fn play_on_host(scene: &Scene, frames: u32) -> Played {
    let mut checksums = Vec::new();
    let report = |checksum: u32, _: u32| checksums.push(checksum);
    brazier_script::play(&mut Engine::new(), scene.number, frames, || 0, report);
    Played {
        arithmetic: brazier_script::arithmetic(scene.number),
        instructions: vec![0; checksums.len()],
        checksums,
    }
}

/// Plays a scene on QEMU.
pub fn play(elf: &Path, scene: &Scene, frames: u32) -> Result<Played> {
    let word_at = |address: u32, word: u32| format!("loader,addr={address},data={word},data-len=4");
    // In a QEMU option, a comma is written twice.
    let elf = elf.display().to_string().replace(',', ",,");
    let output = run(tool("qemu-system-xtensa")
        .args(["-M", "sim", "-cpu", "lx106", "-icount", "shift=5"])
        .args(["-display", "none", "-monitor", "none", "-semihosting"])
        .args(["-device", &format!("loader,file={elf},cpu-num=0")])
        .args(["-device", &word_at(JOB_ADDRESS, scene.number)])
        .args(["-device", &word_at(JOB_ADDRESS + 4, frames)]))
    .with_context(|| {
        let name = &scene.name;
        format!("{name} did not finish on QEMU (status 2 is a CPU exception, 3 a panic)")
    })?;

    let (words, _) = output.as_chunks::<4>();
    let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    let expected = 1 + 2 * frames as usize;
    ensure!(
        words.len() == expected,
        "{}: QEMU wrote {} words, not {expected}",
        scene.name,
        words.len()
    );
    let (pairs, _) = words[1..].as_chunks::<2>();
    let to_instructions = |ticks: u32| (u64::from(ticks) * CCOUNT_NS / INSTRUCTION_NS) as u32;
    Ok(Played {
        arithmetic: words[0],
        checksums: pairs.iter().map(|pair| pair[0]).collect(),
        instructions: pairs.iter().map(|pair| to_instructions(pair[1])).collect(),
    })
}
