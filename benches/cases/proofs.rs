//! Whole exact searches, which are given the optimum and must find the published classes.

use std::sync::Arc;

use labs_rs::methods;
use labs_rs::problem::{Kind, Problem};
use labs_rs::run::{Finds, Search, Sweep, on_processor};
use labs_rs::simd::Backend;
use labs_rs::tree::Bound;
use regex::Regex;

use super::published::published;
use super::{Case, Work, fail};

/// For each name of a search: its problem, its method, and the tables of its best sequences.
const SEARCHES: [(&str, Kind, &str, &[&str]); 8] = [
    ("tree", Kind::Energy, "tree", &["optimal", "proven_here"]),
    ("fold", Kind::Energy, "fold", &["optimal", "proven_here"]),
    ("skew", Kind::SkewEnergy, "tree", &["optimal_skew", "proven_here_skew"]),
    ("match", Kind::SkewEnergy, "match", &["optimal_skew", "proven_here_skew"]),
    ("peak", Kind::PeakSidelobe, "tree", &["optimal_psl"]),
    ("peak_fold", Kind::PeakSidelobe, "fold", &["optimal_psl"]),
    ("ring", Kind::PeriodicEnergy, "fold", &["periodic"]),
    ("orbits", Kind::PeriodicEnergy, "orbits", &["periodic"]),
];

const USUAL: &str = "proof/tree/36 proof/skew/69 proof/peak/39 proof/fold/45 proof/fold/48 \
    proof/peak_fold/44 proof/ring/54 proof/match/79 proof/orbits/35 \
    two-threads/tree/36 two-threads/fold/48";

/// A search of a length whose optimum is known.
pub struct Known {
    pub problem: Problem,
    pub optimum: u64,
    method: &'static str,
    classes: Vec<Vec<i8>>,
}

impl Known {
    pub fn new(name: &str, n: usize) -> Self {
        let Some(&(_, kind, method, tables)) = SEARCHES.iter().find(|search| search.0 == name)
        else {
            fail(format!("there is no search {name:?}, only {:?}", SEARCHES.map(|s| s.0)))
        };
        let classes = Vec::from_iter(tables.iter().flat_map(|table| published(table, n)));
        let Some(first) = classes.first() else { fail(format!("{name}/{n} has no known optimum")) };
        let problem = Problem::new(kind, n).unwrap();
        Self { problem, optimum: problem.value(first).unwrap(), method, classes }
    }

    pub fn search(&self, backend: Backend) -> Arc<dyn Search> {
        methods::search(self.problem, self.method, Bound::Combined, backend)
            .unwrap_or_else(|error| fail(error))
    }

    pub fn finds(&self) -> Finds {
        Finds::up_to(self.problem, self.optimum).unwrap()
    }

    fn prove(&self, backend: Backend, threads: usize) -> u64 {
        let (search, finds) = (self.search(backend), Arc::new(self.finds()));
        let all = 0..search.units();
        let run =
            Sweep::start(&*search, Arc::clone(&finds), vec![all], on_processor(&search, threads))
                .unwrap();
        run.crew.join().unwrap();

        let rows = finds.rows().unwrap().0;
        let is_found = |class: &Vec<i8>| rows.chunks(self.problem.n).any(|row| row == class);
        assert!(self.classes.iter().all(is_found), "a class is missing");
        // The table of peak sidelobe levels gives only one class a length.
        let lists_all = self.problem.kind != Kind::PeakSidelobe;
        assert!(!lists_all || finds.count() == self.classes.len(), "there is a class too many");
        run.nodes()
    }
}

/// The usual cases, and any other that the filter spells out, such as `proof/fold/56`.
pub fn cases(backend: Backend, filter: &str) -> Vec<Case> {
    let (form, names) = (r"(proof|two-threads)/(\w+)/(\d{1,3})", format!("{USUAL} {filter}"));
    let mut cases: Vec<Case> = Vec::new();
    for found in Regex::new(form).unwrap().captures_iter(&names) {
        let (name, [group, search, n]) = found.extract();
        let (search, n) = (search.to_owned(), n.parse().unwrap());
        let threads = if group == "proof" { 1 } else { 2 };
        let case = Case::new(name.into(), backend, move || -> Work {
            let known = Known::new(&search, n);
            Box::new(move || known.prove(backend, threads))
        });
        if cases.iter().all(|other| other.name != case.name) {
            cases.push(case);
        }
    }
    cases
}
