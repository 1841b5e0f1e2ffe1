//! Moves functions and tables of the compiler's assembly into overlays, and leaves a stub for each
//! function that is used from outside its own.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::plan::{Item, Items, Plan};
use crate::peephole::words;

/// The bytes of a row in the table of overlays, as in firmware/src/overlay.rs.
const ROW_SIZE: usize = 16;

/// A line of assembly, and the function or table that it is part of.
struct Line<'a> {
    text: &'a str,
    words: Vec<&'a str>,
    owner: Option<&'a str>,
}

impl<'a> Line<'a> {
    /// The operand that may name something which is called or pointed to.
    fn target(&self) -> Option<&'a str> {
        match self.words[..] {
            ["call0" | ".long", target] | [".literal" | ".set", _, target] | [_, "=", target] => {
                target.split(['+', '-']).next()
            }
            _ => None,
        }
    }
}

fn read(assembly: &str) -> (Vec<Line<'_>>, Items<'_>) {
    let (mut lines, mut items) = (Vec::<Line<'_>>::new(), Items::new());
    let (mut owner, mut literals) = (None, Vec::<usize>::new());
    for text in assembly.lines() {
        let words = words(text);
        match words[..] {
            [".literal", ..] => literals.push(lines.len()),
            [".type", name, kind] => {
                owner = Some(name);
                items.insert(name, Item::new(kind == "@function"));
                // A function's literals come before it.
                (literals.drain(..)).for_each(|at| lines[at].owner = owner);
            }
            [".size", ..] => owner = None,
            _ => {}
        }
        lines.push(Line { text, words, owner });
    }
    for line in &lines {
        if let (["callx0", _], Some(owner)) = (&line.words[..], line.owner) {
            items
                .entry(owner)
                .and_modify(|item| item.calls_by_pointer = true);
        }
        let (target, user) = match line.words[..] {
            [".global" | ".globl", name] => (Some(name), None),
            _ => (line.target(), line.owner),
        };
        if let Some(item) = target.and_then(|target| items.get_mut(target))
            && user != target
        {
            item.users.insert(user);
        }
    }
    (lines, items)
}

/// Gives the new assembly, and the names of the overlays. Each is a section, `.overlay.NAME`.
pub fn split(assembly: &str, list: &str) -> Result<(String, Vec<String>)> {
    let (lines, items) = read(assembly);
    let plan = Plan::new(list, &items)?;
    let Plan { names, places } = &plan;
    let place_of = |item: Option<&str>| places.get(item?).copied();
    let section = |overlay: usize| format!("\t.section\t.overlay.{},\"ax\"", names[overlay]);

    let (mut output, mut literals) = (Vec::new(), Vec::new());
    let (mut stubs, mut table_literals) = (BTreeMap::new(), BTreeSet::new());
    for line in &lines {
        let here = place_of(line.owner);
        let mut text = line.text.to_owned();
        if let (Some(target), Some(there)) = (line.target(), place_of(line.target())) {
            if !items[target].is_function {
                table_literals.insert(line.words[1]);
            // A pointer may outlast the overlay, so only a call within it goes straight there.
            } else if line.words[0] != "call0" || here != Some(there) {
                text = text.replace(target, &stub_of(target));
                stubs.insert(target, there);
            }
        }
        match (here, &line.words[..]) {
            (Some(_), [".literal", ..]) => literals.push(text),
            (Some(overlay), [".type", ..]) => {
                output.push(section(overlay));
                output.append(&mut literals);
                output.extend(["\t.p2align\t2".into(), text]);
            }
            (Some(overlay), [".section", ..]) => output.push(section(overlay)),
            (Some(overlay), ["l32r", register, label]) if table_literals.contains(label) => {
                output.extend([text, add_shift(register, overlay)]);
            }
            // The compiler uses JX only for a `match`, whose table holds home addresses.
            (Some(overlay), ["jx", register]) => {
                output.extend([add_shift(register, overlay), text]);
            }
            _ => output.push(text),
        }
    }

    output.push("\t.text\n\t.p2align\t2\noverlay_stubs:".into());
    for (function, overlay) in stubs {
        let entrance = match plan.leading_out_of(overlay, &items).contains(function) {
            true => "enter_overlay",
            false => "enter_leaf",
        };
        output.push(format!(
            "\t.p2align\t2\n{}:\n\tmovi\ta8, {function}\n\tmovi\ta9, {overlay}\n\tj\t{entrance}",
            stub_of(function)
        ));
    }
    output.push("\t.data\n\t.p2align\t2\n\t.global\toverlays\noverlays:".into());
    for name in names {
        output.push(format!(
            "\t.long\t0, .overlay_{name}_home, .overlay_{name}_length, .overlay_{name}_checksum"
        ));
    }
    output.push(format!("overlay_count:\n\t.long\t{}", names.len()));
    output.push("overlay_bank_size:\n\t.long\t.overlays_bank\n".into());
    let names = names.iter().map(|&name| name.to_owned()).collect();
    Ok((output.join("\n"), names))
}

fn stub_of(function: &str) -> String {
    format!(".Lstub{function}")
}

/// Turns a home address into the present one. No register is known to be free.
fn add_shift(register: &str, overlay: usize) -> String {
    let shift = format!("overlays + {}", overlay * ROW_SIZE);
    format!(
        "\taddi\ta1, a1, -16\n\ts32i\ta0, a1, 0\n\tmovi\ta0, {shift}\n\tl32i\ta0, a0, 0\n\
         \tadd\t{register}, {register}, a0\n\tl32i\ta0, a1, 0\n\taddi\ta1, a1, 16"
    )
}

#[cfg(test)]
mod tests {
    /// A program of functions, each a name and its lines, and of one table, `WORDS`.
    fn split(functions: &[(&str, &str)], list: &str) -> Result<String, String> {
        let mut assembly = String::from(".type WORDS,@object\n.section .rodata\n.size WORDS\n");
        for (name, lines) in functions {
            let (literals, code): (Vec<_>, Vec<_>) =
                (lines.split("; ")).partition(|line| line.starts_with(".literal"));
            let (literals, code) = (literals.join("\n"), code.join("\n"));
            assembly += &format!("{literals}\n.type {name},@function\n{code}\n.size {name}\n");
        }
        let (assembly, _) = super::split(&assembly, list).map_err(|error| error.to_string())?;
        Ok(Vec::from_iter(assembly.split_whitespace()).join(" "))
    }

    #[test]
    fn what_only_an_overlay_calls_goes_with_it_and_needs_no_stub() {
        let functions = [
            ("run", "call0 save; call0 shared"),
            ("save", "call0 helper; call0 shared"),
            ("helper", "ret"),
            ("shared", "ret"),
        ];
        let assembly = split(&functions, "saving save").unwrap();
        for expected in [
            "call0 .Lstubsave call0 shared",
            "call0 helper call0 shared",
            ".overlay.saving,\"ax\" .p2align 2 .type helper",
            ".size helper .type shared",
        ] {
            assert!(assembly.contains(expected), "{expected} in {assembly}");
        }
    }

    #[test]
    fn a_pointer_leads_to_the_stub_even_within_the_overlay() {
        let functions = [("save", ".literal .L0, helper"), ("helper", "ret")];
        let assembly = split(&functions, "saving save").unwrap();
        assert!(assembly.contains(".L0, .Lstubhelper"), "{assembly}");
    }

    #[test]
    fn a_call_is_recorded_unless_it_can_load_nothing() {
        for (between, entrance) in [
            ("call0 memset", "enter_leaf"),
            ("call0 other", "enter_overlay"),
            ("callx0 a2", "enter_overlay"),
        ] {
            let functions = [
                ("run", "call0 rare; call0 between"),
                ("rare", "call0 between"),
                ("between", between),
                ("other", "ret"),
            ];
            let assembly = split(&functions, "one rare\ntwo other").unwrap();
            let stub = format!("movi a8, rare movi a9, 0 j {entrance}");
            assert!(assembly.contains(&stub), "{assembly}");
        }
    }

    #[test]
    fn what_could_reach_code_that_is_not_loaded_is_refused() {
        let functions = [
            ("on_interrupt", "call0 between"),
            ("between", ".literal .L0, rare"),
            ("rare", "ret"),
            ("exported", ".global exported"),
            ("reader", ".literal .L1, WORDS+4; call0 other"),
            ("other", "ret"),
        ];
        for (list, expected) in [
            ("one rare", "`on_interrupt` cannot wait for the flash"),
            ("one exported", "`exported` is called from assembly"),
            ("one renamed", "mark it #[inline(never)]"),
            ("one WORDS", "only by functions of the overlay `one`"),
            (
                "one WORDS reader\ntwo other",
                "must not lead to another overlay",
            ),
        ] {
            let error = split(&functions, list).unwrap_err();
            assert!(error.contains(expected), "{error}");
        }
        split(&functions, "one WORDS reader").unwrap();
    }
}
