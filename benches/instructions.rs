//! Counts the instructions of the benchmark cases under valgrind. Unlike a time, a count is the same
//! however busy the machine is. docs/development.md says how to tune with it.
//!
//! ```text
//! cargo bench --bench instructions -- [FILTER] [--save-baseline NAME | --baseline NAME]
//! ```

mod cases;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use cases::{Work, fail};
use labs_rs::simd::Backend;
use rayon::prelude::*;

/// Two builds of the same kernel can differ this much, by what the compiler makes of its neighbours.
const LEAST_CHANGE: f64 = 0.01;
/// The counts follow one thread, so they leave out the whole searches, which start their own.
const COUNTED_GROUPS: [&str; 3] = ["units/", "stage/", "walk/"];
/// Makes the program run one case, as it does under valgrind.
const RUN_ONE: &str = "--run-one";

struct Options {
    filter: String,
    baseline: String,
    /// Whether the new counts replace the baseline.
    saves: bool,
}

impl Options {
    fn parse(mut words: impl Iterator<Item = String>) -> Self {
        let mut options = Self { filter: String::new(), baseline: "base".into(), saves: true };
        while let Some(word) = words.next() {
            match word.as_str() {
                "--save-baseline" | "--baseline" => {
                    options.baseline = words.next().unwrap_or_else(|| fail("name the baseline"));
                    options.saves = word == "--save-baseline";
                }
                _ if word.starts_with('-') => fail(format!("there is no option {word}")),
                _ => options.filter = word,
            }
        }
        options
    }

    fn file_of(&self, case: &str) -> PathBuf {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("instructions");
        folder.join(&self.baseline).join(case.replace('/', "_"))
    }
}

fn main() {
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if let [flag, name] = &words[..]
        && flag == RUN_ONE
    {
        let case = cases::matching(&format!("^{name}$"), backend()).remove(0);
        println!("{}", counted_work(&mut (case.prepare)()));
        return;
    }
    let options = Options::parse(words.into_iter());
    let mut names =
        Vec::from_iter(cases::matching(&options.filter, backend()).into_iter().map(|c| c.name));
    names.retain(|name| COUNTED_GROUPS.iter().any(|group| name.starts_with(group)));
    if names.is_empty() {
        fail(format!("only the cases in {COUNTED_GROUPS:?} are counted"));
    }
    if let Some(name) = names.iter().find(|name| !options.saves && !options.file_of(name).exists())
    {
        fail(format!("baseline {:?} lacks {name}; use --save-baseline first", options.baseline));
    }
    println!("{:<40}{:>14}{:>12}  change", "case", "instructions", "a node");
    names.iter().par_bridge().for_each(|name| report(name, &options));
}

/// Valgrind runs no AVX-512, so on a processor that has it, the counts are of AVX2.
fn backend() -> Backend {
    match cases::chosen_backend() {
        Backend::Avx512 => Backend::Avx2,
        other => other,
    }
}

/// Valgrind counts only within this function.
#[inline(never)]
fn counted_work(work: &mut Work) -> u64 {
    std::hint::black_box(work())
}

/// The instructions and the nodes of one run of a case.
fn count(name: &str) -> (u64, u64) {
    let output = Command::new("valgrind")
        .args([
            "--tool=callgrind",
            "--toggle-collect=*counted_work*",
            "--callgrind-out-file=/dev/null",
        ])
        .arg(std::env::current_exe().unwrap())
        .args([RUN_ONE, name])
        .env("LABS_RS_BACKEND", backend().name())
        .output()
        .unwrap_or_else(|error| {
            fail(format!("cannot run valgrind, which does the counting: {error}"))
        });
    let [nodes, log] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let collected = log.lines().find_map(|line| line.split_once("Collected :"));
    match (collected.map(|(_, count)| count.trim().parse()), nodes.trim().parse()) {
        (Some(Ok(instructions @ 1..)), Ok(nodes)) => (instructions, nodes),
        _ => fail(format!("valgrind did not count {name}:\n{log}")),
    }
}

fn report(name: &str, options: &Options) {
    let ((instructions, nodes), file) = (count(name), options.file_of(name));
    let before = fs::read_to_string(&file).ok().and_then(|text| text.parse::<f64>().ok());
    let change = before.map(|before| instructions as f64 / before - 1.0);
    let verdict = change.map_or(String::new(), |change| {
        let direction = if change > 0.0 { "REGRESSED" } else { "improved" };
        let word = if change.abs() < LEAST_CHANGE { "no change" } else { direction };
        format!("{:+.2}% {word}", 100.0 * change)
    });
    println!("{name:<40}{instructions:>14}{:>12.2}  {verdict}", instructions as f64 / nodes as f64);
    if options.saves {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, instructions.to_string()).unwrap();
    }
}
