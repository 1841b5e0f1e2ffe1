//! The interpreter against QEMU's LX106.

use std::fmt::Write;

use brazier_emulator::{Board, Image, Options, Reason};
use fastrand::Rng;
use xtask::qemu::{self, Scene};

use crate::program::{Program, run, stop_of, tool, words};

/// Each is a few random instructions and then a dump. This many nearly fill IRAM.
const BLOCKS: usize = 900;
const DUMP_WORDS: usize = 32;
/// Offsets in `state`: scratch memory that is dumped, then operands that are only read.
const SCRATCH: std::ops::Range<u32> = 96..128;
const OPERANDS: std::ops::Range<u32> = 128..1024;

#[rustfmt::skip]
const THREE_REGISTERS: [&str; 19] = [
    "add", "add.n", "addx2", "addx4", "addx8", "sub", "subx2", "subx4", "subx8", "and", "or", "xor",
    "moveqz", "movnez", "movltz", "movgez", "mull", "mul16u", "mul16s",
];
const TWO_REGISTERS: [&str; 5] = ["neg", "abs", "nsa", "nsau", "mov.n"];
#[rustfmt::skip]
const REGISTER_BRANCHES: [&str; 12] =
    ["beq", "bne", "blt", "bge", "bltu", "bgeu", "bany", "bnone", "ball", "bnall", "bbc", "bbs"];
/// Instructions of larger Xtensa cores: quou, min, sext, muluh, loop, entry, call8, add.s, s32c1i.
const ABSENT: [u32; 9] = [
    0xC2_2340, 0x43_2340, 0x23_2340, 0xA2_2340, 0x01_8276, 0x00_4136, 0x00_0025, 0x0A_2340,
    0x00_E122,
];

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Any register but a1.
fn register(random: &mut Rng) -> String {
    format!(
        "a{}",
        pick(random, &[0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    )
}

/// Random words, and many of those at which comparisons and carries change.
fn operand(random: &mut Rng) -> u32 {
    match random.u8(..4) {
        0 => (1_u32 << random.u32(..32)).wrapping_add_signed(random.i32(-1..=1)),
        1 => random.i32(-4..=12) as u32,
        _ => random.u32(..),
    }
}

fn arithmetic(random: &mut Rng) -> String {
    let [r, s, t] = [(); 3].map(|()| register(random));
    match random.u8(..22) {
        0..=6 => format!("{} {r}, {s}, {t}", pick(random, &THREE_REGISTERS)),
        7 => shift(random),
        8 => format!("{}; {}", shift(random), shift(random)),
        9 => format!("{} {r}, {s}", pick(random, &TWO_REGISTERS)),
        10 => format!(
            "{} {s}",
            pick(
                random,
                &["ssr", "ssl", "ssa8l", "ssa8b", "wsr.sar", "xsr.sar"]
            )
        ),
        11 => format!("ssai {}", random.u8(..32)),
        12 => format!("slli {r}, {s}, {}", random.u8(1..32)),
        13 => format!("srli {r}, {s}, {}", random.u8(..16)),
        14 => format!("srai {r}, {s}, {}", random.u8(..32)),
        15 => {
            let width = random.u8(1..=16);
            format!("extui {r}, {s}, {}, {width}", random.u8(..=32 - width))
        }
        16 => format!("movi {r}, {}", random.i32(-2048..2048)),
        17 => format!("movi.n {r}, {}", random.i32(-32..96)),
        18 => format!("addi {r}, {s}, {}", random.i8(..)),
        19 => format!("addi.n {r}, {s}, {}", pick(random, &[-1, 1, 2, 7, 15])),
        20 => format!("addmi {r}, {s}, {}", i32::from(random.i8(..)) * 256),
        _ => pick(
            random,
            &[
                "nop", "nop.n", "memw", "extw", "isync", "rsync", "esync", "dsync", "excw",
            ],
        )
        .to_owned(),
    }
}

/// SAR is set just before, as compilers do: above 32 the result is undefined. Right shifts stay
/// below 32, which QEMU takes as 0 where the instruction set manual shifts everything out.
fn shift(random: &mut Rng) -> String {
    let [r, s, t, amount] = [(); 4].map(|()| register(random));
    let right = pick(random, &["ssr", "ssa8l"]);
    let either = pick(random, &[right, "ssl", "ssa8b"]);
    match pick(random, &["sll", "srl", "sra", "src"]) {
        "src" => format!("{either} {amount}; src {r}, {s}, {t}"),
        "sll" => format!("{either} {amount}; sll {r}, {s}"),
        name => format!("{right} {amount}; {name} {r}, {s}"),
    }
}

fn memory(random: &mut Rng) -> String {
    let r = register(random);
    let (name, size, place) = match random.u8(..8) {
        0 => ("l8ui", 1, SCRATCH.start..256),
        1 => (pick(random, &["l16ui", "l16si"]), 2, SCRATCH.start..512),
        2 => {
            let (name, size) = pick(random, &[("s8i", 1), ("s16i", 2), ("s32i", 4)]);
            (name, size, SCRATCH)
        }
        3 => {
            return format!(
                "addi a1, a1, 64; {} {r}, a1, {}; addi a1, a1, -64",
                pick(random, &["l32i.n", "s32i.n"]),
                4 * random.u32(8..16)
            );
        }
        4 => return format!("l32r {r}, literal{}", random.u8(..8)),
        _ => ("l32i", 4, OPERANDS),
    };
    format!("{name} {r}, a1, {}", random.u32(place) / size * size)
}

fn control(random: &mut Rng) -> String {
    let [s, t] = [(); 2].map(|()| register(random));
    let jump = match random.u8(..12) {
        0..=3 => format!("{} {s}, {t},", pick(random, &REGISTER_BRANCHES)),
        4 | 5 => format!(
            "{} {s},",
            pick(
                random,
                &["beqz", "bnez", "bltz", "bgez", "beqz.n", "bnez.n"]
            )
        ),
        6 | 7 => {
            let constant = pick(
                random,
                &[-1, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256],
            );
            format!(
                "{} {s}, {constant},",
                pick(random, &["beqi", "bnei", "blti", "bgei"])
            )
        }
        8 => format!(
            "{} {s}, {},",
            pick(random, &["bltui", "bgeui"]),
            pick(random, &[32768, 65536, 2, 3, 8, 10, 256])
        ),
        9 => format!(
            "{} {s}, {},",
            pick(random, &["bbci", "bbsi"]),
            random.u8(..32)
        ),
        10 => "j".to_owned(),
        _ => {
            let through = |call: &str| format!("l32r a9, leaf_address; {call} a9");
            return pick(
                random,
                &[
                    "call0 narrow_leaf",
                    &through("callx0"),
                    "call0 jumping_leaf",
                ],
            )
            .to_owned();
        }
    };
    format!("{jump} 1f; {}; 1:", arithmetic(random))
}

fn fault(random: &mut Rng) -> String {
    match random.u8(..4) {
        0 => pick(random, &["ill", "syscall"]).to_owned(),
        1 => {
            let [low, middle, high, _] = pick(random, &ABSENT).to_le_bytes();
            format!(".byte {low}, {middle}, {high}")
        }
        _ => {
            let access = pick(random, &["l32i", "s32i", "l16ui", "l16si", "s16i"]);
            format!(
                "addi a9, a1, {}; {access} a8, a9, 96",
                pick(random, &[1, 3, 5])
            )
        }
    }
}

/// A program, and the text of each of its blocks.
fn random_program(seed: u64, with_faults: bool) -> (Program, Vec<String>) {
    let random = &mut Rng::with_seed(seed);
    let mut source = include_str!("programs/random.s").to_owned();
    source += ".align 4\nleaf_address: .word leaf\n";
    (0..8).for_each(|index| writeln!(source, "literal{index}: .word {}", operand(random)).unwrap());
    source += ".begin no-transform\njumping_leaf: jx a0\nsequence:\n";
    let mut instruction = || match random.u8(..20) {
        0 if with_faults => fault(random),
        0..=9 => arithmetic(random),
        10..=15 => memory(random),
        _ => control(random),
    };
    let blocks: Vec<String> = (0..BLOCKS)
        .map(|_| [(); 12].map(|()| instruction()).join("\n"))
        .collect();
    blocks
        .iter()
        .for_each(|block| writeln!(source, "{block}\ncall0 dump").unwrap());
    source += "j finish\n.end no-transform\n.data\n.align 4\nstate:\n";
    (0..OPERANDS.end / 4).for_each(|_| writeln!(source, ".word {}", operand(random)).unwrap());
    (Program::assembly(&source), blocks)
}

/// Runs a program on both, compares every dump, and gives both counts of instructions.
fn compare(seed: u64, with_faults: bool) -> (u64, u64) {
    let (program, blocks) = random_program(seed, with_faults);
    let theirs = words(&run(tool("qemu-system-xtensa")
        .args([
            "-M",
            "sim",
            "-cpu",
            "lx106",
            "-icount",
            "shift=5",
            "-semihosting",
        ])
        .args(["-display", "none", "-monitor", "none", "-device"])
        .arg(format!("loader,file={},cpu-num=0", program.elf().display()))));
    assert_eq!(theirs.len(), BLOCKS * DUMP_WORDS + 1);

    let mut board = program.board();
    let stop = stop_of(&mut board);
    assert_eq!(stop.reason, Reason::Exited(0), "seed {seed}: {stop}");
    let ours = words(board.semihosted());
    assert_eq!(ours.len(), theirs.len());
    for ((ours, theirs), block) in ours
        .chunks(DUMP_WORDS)
        .zip(theirs.chunks(DUMP_WORDS))
        .zip(blocks)
    {
        assert!(
            ours == theirs,
            "seed {seed}, after\n{block}\nours   {ours:08x?}\nQEMU's {theirs:08x?}"
        );
    }
    // There an instruction takes 32 ns and CCOUNT ticks every 25.
    (
        board.instructions(),
        u64::from(theirs[BLOCKS * DUMP_WORDS]) * 25 / 32,
    )
}

#[test]
fn random_instruction_sequences_give_qemus_registers_memory_and_instruction_count() {
    /// Two up to clearing CCOUNT, and eight between reading it and the exit.
    const UNCOUNTED: u64 = 10;
    for seed in 0..12 {
        let (ours, theirs) = compare(seed, false);
        assert!(
            (ours - UNCOUNTED).abs_diff(theirs) <= 1,
            "seed {seed}: {ours} against {theirs}"
        );
    }
}

#[test]
fn random_faults_raise_the_exceptions_that_qemu_does() {
    for seed in 100..104 {
        compare(seed, true);
    }
}

#[test]
fn the_cores_checksum_program_gives_qemus_checksums_and_instruction_counts() {
    const FRAMES: u32 = 60;
    /// QEMU's figure includes the program's own reading of the counter around each of 81 calls.
    const MOST_OVERHEAD: u64 = 81 * 20;
    let elf = qemu::build().unwrap();
    let image = Image::open(&elf).unwrap();
    for scene in Scene::presets().chain(Scene::scripts(2)) {
        let theirs = qemu::play(&elf, &scene, FRAMES).unwrap();

        let mut board = Board::with_image(
            &image,
            Options {
                semihosting: true,
                ..Options::default()
            },
        );
        let job = [scene.number, FRAMES].map(u32::to_le_bytes);
        board
            .poke(qemu::JOB_ADDRESS, 8)
            .unwrap()
            .copy_from_slice(job.as_flattened());
        board.start_profile();
        assert_eq!(
            stop_of(&mut board).reason,
            Reason::Exited(0),
            "{}",
            scene.name
        );
        let ours = words(board.semihosted());
        assert_eq!(ours[0], theirs.arithmetic);
        let checksums: Vec<u32> = ours[1..].iter().copied().step_by(2).collect();
        assert_eq!(checksums, theirs.checksums, "{}", scene.name);

        // As `brazier bench` counts them.
        let profile = board.finish_profile();
        let mean = |method: &str| {
            let is_it = |name: &str| name.replace(['<', '>'], "").ends_with(method);
            let function = profile
                .functions
                .iter()
                .find(|function| is_it(&function.name))
                .unwrap();
            function.instructions_in_calls / u64::from(FRAMES)
        };
        let (ours, theirs) = (
            mean("Engine::advance") + mean("Engine::draw_row"),
            theirs.mean_instructions(),
        );
        assert!(
            (ours..ours + MOST_OVERHEAD).contains(&theirs),
            "{}: {ours} against {theirs}",
            scene.name
        );
    }
}
