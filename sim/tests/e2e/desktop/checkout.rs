//! The repository itself, as other people's git sets it down.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::output_of;

#[test]
fn a_checkout_with_autocrlf_keeps_every_byte() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = tempfile::tempdir().unwrap();
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(folder.path())
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE");
        output_of(git.args(["-c", "core.autocrlf=true"]).args(arguments));
    };
    let bytes_of = |folder: &Path, file: &str| fs::read(folder.join(file)).unwrap();
    let files = [
        "bootstrap",
        "justfile",
        ".ci/run",
        "crates/core/src/lib.rs",
        "docs/images/window.png",
    ];

    git(&["init", "--quiet"]);
    for file in files.into_iter().chain([".gitattributes"]) {
        let copy = folder.path().join(file);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(root.join(file), copy).unwrap();
    }
    git(&["add", "--all"]);
    git(&["checkout-index", "--all", "--prefix=checkout/"]);
    for file in files {
        let checked_out = bytes_of(&folder.path().join("checkout"), file);
        assert!(checked_out == bytes_of(&root, file), "{file}");
    }
}
