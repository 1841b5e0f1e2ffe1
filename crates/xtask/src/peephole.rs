//! Shortens the compiler's assembly. LLVM's Xtensa back end is young, and spells a few everyday
//! things the long way; together they take a twentieth of the instruction RAM.
//!
//! The tests on QEMU and on the virtual board run what comes out of here.

use std::collections::{HashMap, HashSet};

/// Registers that carry no argument and that a call may overwrite.
const SCRATCH: [&str; 4] = ["a8", "a9", "a10", "a11"];

/// Each conditional branch, and the one with the opposite condition.
const OPPOSITES: [[&str; 2]; 8] = [
    ["beq", "bne"],
    ["beqi", "bnei"],
    ["beqz", "bnez"],
    ["blt", "bge"],
    ["blti", "bgei"],
    ["bltu", "bgeu"],
    ["bltui", "bgeui"],
    ["bltz", "bgez"],
];

/// The mnemonic and the operands of a line. A label or a directive is a mnemonic with a dot or a
/// colon in it.
pub fn words(line: &str) -> Vec<&str> {
    let words = line.split(['\t', ' ', ',']);
    words.filter(|word| !word.is_empty()).collect()
}

/// The same program in fewer bytes.
pub fn shorten(assembly: &str) -> String {
    let mut symbols = HashMap::new();
    let mut output: Vec<String> = Vec::new();
    let is_code = |line: &&str| !line.trim_start().starts_with('#');
    let lines: Vec<&str> = assembly.lines().filter(is_code).collect();
    for (at, &line) in lines.iter().enumerate() {
        let previous = output.last().map(|line| words(line)).unwrap_or_default();
        match (&previous[..], &words(line)[..]) {
            (_, &[".literal", label, symbol]) => {
                symbols.insert(label, symbol);
                output.push(line.into());
            }
            (_, ["addi", to, from, "0"]) if to == from => {}
            // The stack pointer is moved by way of a register.
            ([add @ ("add" | "addi"), "a8", "a1", amount], ["or", "a1", "a8", "a8"])
                if !may_be_read("a8", &lines, at + 1) =>
            {
                let direct = format!("\t{add}\ta1, a1, {amount}");
                output.pop();
                output.push(direct);
            }
            (_, ["l32i", to, "a1", offset]) => {
                if skip_reload(&mut output, to, offset).is_none() {
                    output.push(line.into());
                }
            }
            (_, ["callx0", register]) => {
                let direct = take_callee(&mut output, register, &symbols);
                output.push(direct.map_or(line.into(), |callee| format!("\tcall0\t{callee}")));
            }
            (["j", _], [label]) => {
                merge_branch_over_jump(&mut output, label);
                output.push(line.into());
            }
            _ => output.push(line.into()),
        }
    }
    drop_unused_literals(&mut output);
    output.join("\n") + "\n"
}

/// Whether some path from line `from` on may read a scratch register before it is overwritten.
fn may_be_read(register: &str, lines: &[&str], from: usize) -> bool {
    /// How the instructions start that need their first operand's value.
    const READ_FIRST: [&str; 13] = [
        "b", "j", "call", "s8i", "s16i", "s32i", "ss", "wsr", "xsr", "moveqz", "movnez", "movltz",
        "movgez",
    ];
    let (mut open, mut seen) = (vec![from], HashSet::new());
    while let Some(at) = open.pop() {
        let Some(line) = lines.get(at).filter(|_| seen.insert(at)) else {
            continue;
        };
        let words = words(line);
        let (&mnemonic, operands) = words.split_first().unwrap_or((&"", &[]));
        let writes = !READ_FIRST.iter().any(|start| mnemonic.starts_with(start));
        let (written, read) = operands.split_at(usize::from(writes).min(operands.len()));
        if read.contains(&register) || mnemonic == "jx" {
            return true;
        }
        if written == [register] || mnemonic.starts_with("call") || mnemonic == "ret" {
            continue;
        }
        if mnemonic.starts_with(['b', 'j']) && !mnemonic.ends_with(':') {
            let is_target = |line: &&str| line.strip_suffix(':') == operands.last().copied();
            match lines.iter().position(is_target) {
                Some(target) => open.push(target),
                None => return true,
            }
        }
        if mnemonic != "j" {
            open.push(at + 1);
        }
    }
    false
}

/// If `register` was loaded with a function's address only to be called now, removes that load and
/// gives the function. The assembler makes the long call again where it has to.
fn take_callee<'a>(
    output: &mut Vec<String>,
    register: &str,
    symbols: &HashMap<&str, &'a str>,
) -> Option<&'a str> {
    // Control enters or leaves at a label, a branch, a jump, a call or a return.
    let is_in_the_way = |line: &String| {
        let words = words(line);
        let mnemonic = words.first().copied().unwrap_or_default();
        let flows = ["b", "j", "call", "ret", "."].map(|start| mnemonic.starts_with(start));
        flows.contains(&true) || mnemonic.ends_with(':') || words.contains(&register)
    };
    let at = output.iter().rposition(is_in_the_way)?;
    let callee = match words(&output[at])[..] {
        ["l32r", loaded, label] if loaded == register && SCRATCH.contains(&register) => {
            *symbols.get(label)?
        }
        _ => return None,
    };
    output.remove(at);
    Some(callee)
}

/// `black_box` stores a value on the stack, takes its address and loads it again. If the output
/// ends in the first two, puts the value in `to` without the load.
fn skip_reload(output: &mut Vec<String>, to: &str, offset: &str) -> Option<()> {
    let [store, address] = output.last_chunk()?;
    let (["s32i", from, "a1", stored_at], ["addi" | "or", pointer, "a1", _]) =
        (&words(store)[..], &words(address)[..])
    else {
        return None;
    };
    let is_overwritten = *pointer == to;
    if *stored_at != offset || !is_overwritten && [*from, "a1"].contains(pointer) {
        return None;
    }
    let copy = (*from != to).then(|| format!("\tor\t{to}, {from}, {from}"));
    output.truncate(output.len() - usize::from(is_overwritten));
    output.extend(copy);
    Some(())
}

/// If the output ends in a branch to `label` over a jump, makes them one branch. The compiler
/// overestimates distances; the assembler knows them, and splits the two again where it has to.
fn merge_branch_over_jump(output: &mut Vec<String>, label: &str) -> Option<()> {
    let [branch, jump] = output.last_chunk()?;
    let (branch, jump) = (words(branch), words(jump));
    let ([mnemonic, compared @ .., target], ["j", far]) = (&branch[..], &jump[..]) else {
        return None;
    };
    if label.strip_suffix(':') != Some(target) {
        return None;
    }
    let pair = OPPOSITES.iter().find(|pair| pair.contains(mnemonic))?;
    let opposite = pair.iter().find(|&other| other != mnemonic)?;
    let merged = format!("\t{opposite}\t{}, {far}", compared.join(", "));
    output.truncate(output.len() - 2);
    output.push(merged);
    Some(())
}

fn drop_unused_literals(output: &mut Vec<String>) {
    let loaded = |line: &String| match words(line)[..] {
        ["l32r", _, label] => Some(label.to_owned()),
        _ => None,
    };
    let used: HashSet<String> = output.iter().filter_map(loaded).collect();
    output
        .retain(|line| !matches!(words(line)[..], [".literal", label, _] if !used.contains(label)));
}

#[cfg(test)]
mod tests {
    /// Lines are separated by semicolons here.
    fn shorten(program: &str) -> String {
        let shortened = super::shorten(&program.replace("; ", "\n"));
        let lines = shortened.lines().map(|line| line.trim().replace('\t', " "));
        lines.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn a_call_through_a_literal_becomes_direct() {
        let program = ".literal .L0, memset; l32r a8, .L0; movi a3, 0; callx0 a8";
        assert_eq!(shorten(program), "movi a3, 0; call0 memset");
    }

    #[test]
    fn a_call_stays_if_its_register_has_another_use_or_another_source() {
        for rest in [
            "l32r a8, .L0; s32i a8, a1, 0; callx0 a8",
            "l32r a8, .L0; .L1:; callx0 a8",
            "l32r a8, .L0; beqz a2, .L1; callx0 a8",
            "l32r a8, .L0; l32i a8, a8, 0; callx0 a8",
            "l32r a12, .L0; callx0 a12",
        ] {
            let program = format!(".literal .L0, memset; {rest}");
            assert_eq!(shorten(&program), program);
        }
    }

    #[test]
    fn a_branch_over_a_jump_is_turned_round() {
        let turned = shorten("bltui a2, 4, .L1; j .L9; .L1:");
        assert_eq!(turned, "bgeui a2, 4, .L9; .L1:");
        for program in [
            "beqz a2, .L2; j .L9; .L1:",
            "beqz a2, .L1; .L0:; j .L9; .L1:",
        ] {
            assert_eq!(shorten(program), program);
        }
    }

    #[test]
    fn what_was_just_stored_is_not_loaded_again() {
        for (rest, shortened) in [
            ("addi a5, a1, 8; #APP; l32i a5, a1, 8", ""),
            ("addi a6, a1, 8; l32i a6, a1, 8", "; or a6, a5, a5"),
            (
                "addi a7, a1, 8; l32i a6, a1, 8",
                "; addi a7, a1, 8; or a6, a5, a5",
            ),
        ] {
            let program = format!("s32i a5, a1, 8; {rest}");
            assert_eq!(shorten(&program), format!("s32i a5, a1, 8{shortened}"));
        }
        for rest in [
            "addi a5, a1, 8; l32i a6, a1, 8",
            "addi a1, a1, 16; l32i a6, a1, 8",
            "addi a6, a1, 8; l32i a6, a1, 4",
        ] {
            let program = format!("s32i a5, a1, 8; {rest}");
            assert_eq!(shorten(&program), program);
        }
    }

    #[test]
    fn the_stack_pointer_moves_in_one_step() {
        let program = "addi a8, a1, -16; or a1, a8, a8; addi a2, a2, 0";
        assert_eq!(shorten(program), "addi a1, a1, -16");
    }

    #[test]
    fn it_does_not_if_the_register_on_the_way_is_read_again() {
        for (rest, is_read) in [
            ("s32i a8, a1, 0", true),
            ("moveqz a8, a2, a3; ret", true),
            ("beqz a2, .L1; ret; .L1:; addi a8, a8, 4", true),
            ("jx a9", true),
            ("movi a8, 1; s32i a8, a1, 0", false),
            (".L1:; bnez a2, .L1; call0 memset; s32i a8, a1, 0", false),
        ] {
            let program = format!("addi a8, a1, -16; or a1, a8, a8; {rest}");
            assert_eq!(shorten(&program) == program, is_read, "{rest}");
        }
    }
}
