//! Times each search on each back end. An exact one is given the optimum, and its answer is checked.
//!
//! ```text
//! cargo bench                       the usual cases, on one thread and on two
//! cargo bench -- fold:56 tree:40    these cases
//! ```
//!
//! The exact searches are tree, fold, skew, match and peak, and for the periodic energy ring and
//! orbits. The heuristic's are walk-energy, walk-skew, walk-peak and walk-ring, which take a fixed
//! number of steps.
//!
//! `LABS_RS_BACKEND` restricts it to one back end.

#[path = "../tests/published/mod.rs"]
mod published;

use std::sync::Arc;
use std::time::Instant;

use labs_rs::Result;
use labs_rs::heuristic::{Options, Walk};
use labs_rs::methods;
use labs_rs::problem::{Kind, Problem};
use labs_rs::run::{Finds, Run};
use labs_rs::simd::Backend;
use labs_rs::tree::Bound;
use published::published;

const USUAL_CASES: &str = "tree:40 fold:51 fold:52 skew:71 match:81 peak:44 ring:60 orbits:39 \
    walk-skew:301 walk-energy:10000 walk-peak:200 walk-peak:16383 walk-ring:100";

fn time(case: &str, backend: Backend, threads: usize) -> Result {
    let (name, n) = case.split_once(':').expect("a case is written search:length");
    let n = n.parse().expect("the length is a number");
    let (seconds, nodes) = match name.strip_prefix("walk-") {
        Some(name) => walk(name, n, backend, threads)?,
        None => prove(name, n, backend, threads)?,
    };
    println!("{case:<18}{:<10}{threads:>7}{seconds:>10.3}{:>11.2e}", backend.name(), nodes as f64);
    Ok(())
}

fn walk(name: &str, n: usize, backend: Backend, threads: usize) -> Result<(f64, u64)> {
    let kind = match name {
        "energy" => Kind::Energy,
        "skew" => Kind::SkewEnergy,
        "peak" => Kind::PeakSidelobe,
        "ring" => Kind::PeriodicEnergy,
        _ => panic!("there is no walk {name}"),
    };
    let work = if name == "peak" { n * n.min(800) / 100 } else { n };
    let steps = Some((200_000_000 / work.max(1) / threads) as u64);
    let options = Options { steps, ..Options::new(Problem::new(kind, n)?, 1) };
    let started = Instant::now();
    let walk = Walk::start(options, threads, backend)?;
    walk.crew.join()?;
    Ok((started.elapsed().as_secs_f64(), walk.nodes()))
}

fn prove(name: &str, n: usize, backend: Backend, threads: usize) -> Result<(f64, u64)> {
    let (table, kind) = match name {
        "tree" | "fold" => ("optimal", Kind::Energy),
        "skew" | "match" => ("optimal_skew", Kind::SkewEnergy),
        "peak" => ("optimal_psl", Kind::PeakSidelobe),
        "ring" | "orbits" => ("periodic", Kind::PeriodicEnergy),
        _ => panic!("there is no search {name}"),
    };
    let expected = published(table, n);
    let problem = Problem::new(kind, n)?;
    let optimum =
        problem.measure().of(expected.first().expect("the length has a published optimum"));

    let started = Instant::now();
    let method = match name {
        "ring" => "fold",
        "skew" | "peak" => "tree",
        _ => name,
    };
    let search = methods::search(problem, method, Bound::Combined, backend)?;
    let (finds, all) = (Arc::new(Finds::up_to(problem, optimum)?), 0..search.units());
    let run = Run::start(search, Arc::clone(&finds), vec![all], threads)?;
    run.crew.join()?;
    let seconds = started.elapsed().as_secs_f64();

    // The table of peak sidelobe levels gives only one class a length.
    let rows = finds.rows().unwrap().0;
    assert!(
        expected.iter().all(|class| rows.chunks(n).any(|row| row == class)),
        "a class is missing"
    );
    assert!(name == "peak" || finds.count() == expected.len(), "there is a class too many");
    Ok((seconds, run.nodes()))
}

fn main() -> Result {
    let mut cases: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if cases.is_empty() {
        cases = USUAL_CASES.split(' ').map(String::from).collect();
    }
    let first = Backend::from_environment()?;
    let is_chosen = std::env::var_os("LABS_RS_BACKEND").is_some();
    println!("case              back end  threads   seconds      nodes");
    for case in &cases {
        for backend in Backend::available().filter(|&backend| !is_chosen || backend == first) {
            time(case, backend, 1)?;
        }
        time(case, first, 2)?;
    }
    Ok(())
}
