//! Moves functions of the compiler's assembly into overlays, and leaves a stub for each that is
//! used from outside its own.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::plan::{Plan, Users};
use crate::peephole::words;

/// The bytes of a row in the table of overlays, as in firmware/src/overlay.rs.
const ROW_SIZE: usize = 16;

/// A line of assembly, and the function whose code or literal it is.
struct Line<'a> {
    text: &'a str,
    words: Vec<&'a str>,
    function: Option<&'a str>,
}

impl<'a> Line<'a> {
    /// The operand that may name a function which is called or pointed to.
    fn target(&self) -> Option<&'a str> {
        match self.words[..] {
            ["call0" | ".long", target] | [".literal" | ".set", _, target] | [_, "=", target] => {
                Some(target)
            }
            _ => None,
        }
    }
}

fn read(assembly: &str) -> Vec<Line<'_>> {
    let mut lines: Vec<Line<'_>> = Vec::new();
    let (mut function, mut literals) = (None, Vec::<usize>::new());
    for text in assembly.lines() {
        let words = words(text);
        match words[..] {
            [".literal", ..] => literals.push(lines.len()),
            // A function's literals come before it.
            [".type", name, "@function"] => {
                function = Some(name);
                (literals.drain(..)).for_each(|at| lines[at].function = function);
            }
            [".size", ..] => function = None,
            _ => {}
        }
        lines.push(Line {
            text,
            words,
            function,
        });
    }
    lines
}

fn users_in<'a>(lines: &[Line<'a>]) -> Users<'a> {
    let functions = lines.iter().filter_map(|line| line.function);
    let mut users: Users<'_> = functions.map(|name| (name, BTreeSet::new())).collect();
    for line in lines {
        let used = match line.words[..] {
            [".global" | ".globl", name] => Some((name, None)),
            _ => line.target().map(|target| (target, line.function)),
        };
        if let Some((target, user)) = used.filter(|&(target, user)| user != Some(target))
            && let Some(its_users) = users.get_mut(target)
        {
            its_users.insert(user);
        }
    }
    users
}

/// Gives the new assembly, and the names of the overlays. Each is a section, `.overlay.NAME`.
pub fn split(assembly: &str, list: &str) -> Result<(String, Vec<String>)> {
    let lines = read(assembly);
    let Plan { names, places } = Plan::new(list, &users_in(&lines))?;
    let place_of = |function: Option<&str>| places.get(function?).copied();

    let (mut output, mut literals) = (Vec::new(), Vec::new());
    let mut stubs = BTreeSet::new();
    for line in &lines {
        let here = place_of(line.function);
        let mut text = line.text.to_owned();
        // A pointer may outlast the overlay, so only a call within it goes straight there.
        if let (Some(target), Some(there)) = (line.target(), place_of(line.target()))
            && (line.words[0] != "call0" || here != Some(there))
        {
            text = text.replace(target, &stub_of(target));
            stubs.insert((target, there));
        }
        match (here, &line.words[..]) {
            (_, [".global" | ".globl", name]) => {
                let is_resident = !places.contains_key(name);
                ensure!(
                    is_resident,
                    "`{name}` is exported, so it can be in no overlay"
                );
                output.push(text);
            }
            (Some(_), [".literal", ..]) => literals.push(text),
            (Some(overlay), [".type", ..]) => {
                output.push(format!("\t.section\t.overlay.{},\"ax\"", names[overlay]));
                output.append(&mut literals);
                output.extend(["\t.p2align\t2".into(), text]);
            }
            (Some(overlay), ["jx", register]) => output.push(shifted_jump(register, overlay)),
            _ => output.push(text),
        }
    }

    output.push("\t.text\n\t.p2align\t2\noverlay_stubs:".into());
    for (function, overlay) in stubs {
        output.push(format!(
            "\t.p2align\t2\n{}:\n\tmovi\ta8, {function}\n\tmovi\ta9, {overlay}\n\tj\tenter_overlay",
            stub_of(function)
        ));
    }
    output.push("\t.data\n\t.p2align\t2\n\t.global\toverlays\noverlays:".into());
    for name in &names {
        output.push(format!(
            "\t.long\t0, .overlay_{name}_home, .overlay_{name}_length, .overlay_{name}_checksum"
        ));
    }
    output.push(format!("overlay_count:\n\t.long\t{}\n", names.len()));
    let names = names.into_iter().map(str::to_owned).collect();
    Ok((output.join("\n"), names))
}

fn stub_of(function: &str) -> String {
    format!(".Lstub{function}")
}

/// The compiler uses JX only for a `match`, whose table holds home addresses.
fn shifted_jump(register: &str, overlay: usize) -> String {
    let shift = format!("overlays + {}", overlay * ROW_SIZE);
    format!(
        "\taddi\ta1, a1, -16\n\ts32i\ta0, a1, 0\n\tmovi\ta0, {shift}\n\tl32i\ta0, a0, 0\n\
         \tadd\t{register}, {register}, a0\n\tl32i\ta0, a1, 0\n\taddi\ta1, a1, 16\n\tjx\t{register}"
    )
}
