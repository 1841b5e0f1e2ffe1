//! The README, CONTRIBUTING and docs/ hang together, and the guide stays short.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    let sim = Path::new(env!("CARGO_MANIFEST_DIR"));
    sim.join("..").canonicalize().unwrap()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    paths
        .filter(|path| !path.ends_with(".DS_Store"))
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).collect()
}

/// The relative targets of `[text](target)`, `<img src="target">` and `[label]: target`.
fn links(prose: &str) -> impl Iterator<Item = &str> {
    [("](", ')'), ("src=\"", '"'), ("]: ", '\n')]
        .into_iter()
        .flat_map(|(start, end)| {
            let rests = prose.split(start).skip(1);
            rests.filter_map(move |rest| rest.split(end).next())
        })
        .filter(|target| !target.contains("://"))
}

/// Whether GitHub gives one of the page's headings this anchor.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let is_kept = |letter: char| letter.is_alphanumeric() || " -_".contains(letter);
    prose(page)
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(|line| line.trim_start_matches(['#', ' ']).to_lowercase())
        .any(|title| title.replace(|it| !is_kept(it), "").replace(' ', "-") == anchor)
}

#[test]
fn every_link_resolves_and_the_readme_leads_to_every_file() {
    let mut unread = vec![root().join("README.md")];
    let mut reached = BTreeSet::from_iter(unread.clone());
    let mut faults = Vec::new();
    while let Some(page) = unread.pop() {
        for link in links(&prose(&page)) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => Ok(page.clone()),
                _ => page.with_file_name(file).canonicalize(),
            };
            match target {
                Ok(target) if anchor.is_empty() || has_anchor(&target, anchor) => {
                    let is_page = target.extension().is_some_and(|it| it == "md");
                    if reached.insert(target.clone()) && is_page {
                        unread.push(target);
                    }
                }
                _ => faults.push(format!("{}: {link} leads nowhere", page.display())),
            }
        }
    }
    let mut files = files_under(&root().join("docs"));
    files.push(root().join("CONTRIBUTING.md"));
    let orphans = files.iter().filter(|file| !reached.contains(*file));
    faults.extend(orphans.map(|file| format!("nothing links to {}", file.display())));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_guide_has_at_most_5000_words() {
    let pages = files_under(&root().join("docs/guide"));
    let count = |page| fs::read_to_string(page).unwrap().split_whitespace().count();
    let words: usize = pages.iter().map(count).sum();
    assert!(words <= 5_000, "the guide has {words} words");
}
