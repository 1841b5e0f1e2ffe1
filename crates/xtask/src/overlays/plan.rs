//! Which function goes in which overlay.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};

/// The file that says so.
pub const LIST: &str = "firmware/overlays.txt";

/// These and all that they call must be at hand at any moment.
const ALWAYS_READY: [&str; 4] = ["on_interrupt", "crashed", "load_overlay", "restore_overlay"];

/// For each function, the functions that call it or take its address. `None` stands for data, and
/// for code that the compiler did not write.
pub type Users<'a> = BTreeMap<&'a str, BTreeSet<Option<&'a str>>>;

/// The overlays' names, and the number of the overlay of each function that has one.
pub struct Plan<'a> {
    pub names: Vec<&'a str>,
    pub places: BTreeMap<&'a str, usize>,
}

impl<'a> Plan<'a> {
    pub fn new(list: &'a str, users: &Users<'a>) -> Result<Self> {
        let mut plan = Self::as_listed(list, users)?;
        while let Some((function, overlay)) = plan.next_follower(users) {
            plan.places.insert(function, overlay);
        }
        plan.check_always_ready(users)?;
        Ok(plan)
    }

    fn as_listed(list: &'a str, users: &Users<'a>) -> Result<Self> {
        let (mut names, mut patterns) = (Vec::new(), Vec::new());
        for line in list.lines().filter(|line| !line.starts_with('#')) {
            let mut words = line.split_whitespace();
            let Some(name) = words.next() else { continue };
            if !names.contains(&name) {
                names.push(name);
            }
            let overlay = names.iter().take_while(|&&other| other != name).count();
            patterns.extend(words.map(|pattern| (pattern, overlay)));
        }
        // A later match replaces an earlier one.
        patterns.sort_by_key(|(pattern, _)| pattern.len());

        let paths: Vec<_> = users.keys().map(|&name| (name, path_of(name))).collect();
        let mut places = BTreeMap::new();
        for (pattern, overlay) in patterns {
            let whole = format!("::{pattern}::");
            let mut matches = paths.iter().filter(|(_, path)| path.contains(&whole));
            ensure!(
                matches.clone().next().is_some(),
                "{LIST} names `{pattern}`, but the firmware has no such function. If it was \
                 renamed or removed, edit that file; if it was inlined, mark it #[inline(never)]"
            );
            places.extend(matches.by_ref().map(|&(function, _)| (function, overlay)));
        }
        Ok(Self { names, places })
    }

    /// A function that has no overlay yet, though all its users are in one.
    fn next_follower(&self, users: &Users<'a>) -> Option<(&'a str, usize)> {
        let unplaced = |(function, _): &(&&str, _)| !self.places.contains_key(**function);
        users
            .iter()
            .filter(unplaced)
            .find_map(|(&function, users)| {
                let mut places = users.iter().map(|&user| self.places.get(user?));
                let first = places.next()??;
                (places.all(|place| place == Some(first))).then_some((function, *first))
            })
    }

    fn check_always_ready(&self, users: &Users<'a>) -> Result<()> {
        for (&function, &overlay) in &self.places {
            let (mut seen, mut open) = (BTreeSet::new(), vec![function]);
            while let Some(user) = open.pop() {
                if ALWAYS_READY.contains(&user) {
                    bail!(
                        "`{user}` cannot wait for the flash, but it leads to `{}`, which {LIST} \
                         puts in the overlay `{}`; take it out of there",
                        path_of(function).trim_matches(':'),
                        self.names[overlay]
                    );
                }
                open.extend(users[user].iter().flatten().filter(|&&by| seen.insert(by)));
            }
        }
        Ok(())
    }
}

/// A symbol as `::crate::module::Type::function::`, without traits and generic arguments.
fn path_of(symbol: &str) -> String {
    let name = format!("{:#}", rustc_demangle::demangle(symbol)).replace("->", "");
    let mut path = String::from("::");
    // For each bracket that is open, whether the rest of its text is left out.
    let mut skipping = Vec::new();
    for (at, character) in name.char_indices() {
        match character {
            '<' => skipping.push(!name[..at].chars().all(|before| before == '<')),
            '>' => drop(skipping.pop()),
            ' ' if name[at..].starts_with(" as ") => {
                skipping.pop();
                skipping.push(true);
            }
            _ if skipping.contains(&true) => {}
            _ => path.push(character),
        }
    }
    path + "::"
}
