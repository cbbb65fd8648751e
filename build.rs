//! Tells the Python bindings which commit they are built from, where that can be known.

use std::path::Path;
use std::process::Command;

/// Set by whoever knows better, as `dev.py` does. An empty value says that the commit is unknown.
const VARIABLE: &str = "LABS_RS_COMMIT";
/// `git archive` writes the commit here.
const ARCHIVED: &str = "$Format:%H$";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The core alone does not name its commit, so a commit rebuilds no test or benchmark.
    if std::env::var_os("CARGO_FEATURE_PYTHON").is_some() {
        println!("cargo::rerun-if-env-changed={VARIABLE}");
        let commit = std::env::var(VARIABLE).ok().or_else(of_archive).or_else(of_checkout);
        println!("cargo::rustc-env=BUILT_FROM={}", commit.unwrap_or_default().trim());
    }
}

fn of_archive() -> Option<String> {
    (!ARCHIVED.starts_with('$')).then(|| ARCHIVED[..12].into())
}

fn of_checkout() -> Option<String> {
    // Without this, an unpacked sdist could take the commit of a repository around it.
    if !Path::new(".git").exists() {
        return None;
    }
    // Cargo takes a missing file for a changed one. A change to any file may make the tree dirty.
    println!("cargo::rerun-if-changed=ask-git-on-every-build");
    let describe = ["describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"];
    String::from_utf8(Command::new("git").args(describe).output().ok()?.stdout).ok()
}
