//! The table of exact searches: what each serves, up to which length, and when "auto" takes it.

use std::sync::Arc;

use crate::fold::{self, Fold};
use crate::matching::{self, Match};
use crate::orbits::{self, Orbits};
use crate::problem::{Kind, Problem};
use crate::run::Search;
use crate::simd::Backend;
use crate::tree::{self, Bound, Tree};
use crate::{Error, Result};

/// Asks for the fastest method.
pub const AUTO: &str = "auto";

/// One exact search, for one kind of problem.
pub struct Method {
    pub name: &'static str,
    kind: Kind,
    lengths: Lengths,
    longest: usize,
    /// Whether "auto" prefers it to the methods after it, given the length and whether all optimal
    /// classes are wanted.
    is_preferred: fn(usize, bool) -> bool,
    /// Whether it can prune by another bound than the combined one.
    takes_any_bound: bool,
    /// The rough time on one thread at a length. It only decides how long the heuristic may look
    /// for a first bound.
    seconds: fn(i32) -> f64,
    build: fn(Problem, Bound, Backend) -> Arc<dyn Search>,
}

#[derive(Clone, Copy)]
enum Lengths {
    All,
    Even,
    Odd,
}

/// The faster method for a problem comes first. Shards rely on "auto" making the same choice on
/// every machine, so it depends on the request alone.
const METHODS: &[Method] = &[
    Method {
        name: "fold",
        kind: Kind::Energy,
        lengths: Lengths::All,
        longest: fold::MAX_LENGTH,
        is_preferred: |n, _| n >= 20,
        takes_any_bound: false,
        seconds: |n| 6.0 * 1.5f64.powi(n + n % 2 - 56) * if n % 2 == 1 { 4.0 } else { 1.0 },
        build: |problem, _, backend| Arc::new(Fold::new(problem, backend)),
    },
    Method {
        name: "tree",
        kind: Kind::Energy,
        lengths: Lengths::All,
        longest: tree::MAX_LENGTH,
        is_preferred: |_, _| true,
        takes_any_bound: true,
        seconds: |n| 3.0 * 1.66f64.powi(n - 40),
        build: |problem, bound, backend| Arc::new(Tree::new(problem, bound, backend)),
    },
    Method {
        name: "match",
        kind: Kind::SkewEnergy,
        lengths: Lengths::Odd,
        longest: matching::MAX_LENGTH,
        is_preferred: |n, _| n >= 57,
        takes_any_bound: false,
        seconds: |n| 4.0 * 1.26f64.powi(n - 89),
        build: |problem, _, backend| Arc::new(Match::new(problem.n, backend)),
    },
    Method {
        name: "tree",
        kind: Kind::SkewEnergy,
        lengths: Lengths::Odd,
        longest: tree::MAX_SKEW_LENGTH,
        is_preferred: |_, _| true,
        takes_any_bound: true,
        seconds: |n| 0.5 * 1.35f64.powi(n - 71),
        build: |problem, bound, backend| Arc::new(Tree::new(problem, bound, backend)),
    },
    Method {
        name: "fold",
        kind: Kind::PeakSidelobe,
        lengths: Lengths::All,
        longest: fold::MAX_LENGTH,
        // For one class it is enough to search level 3. The fold's time then goes into its lists,
        // which at odd lengths grow faster than the tree does.
        is_preferred: |n, all_classes| n >= 30 && (all_classes || n % 2 == 0 || n < 73),
        takes_any_bound: false,
        seconds: |n| 0.7 * 1.4f64.powi(n - 52) * if n % 2 == 1 { 12.0 } else { 1.0 },
        build: |problem, _, backend| Arc::new(Fold::new(problem, backend)),
    },
    Method {
        name: "tree",
        kind: Kind::PeakSidelobe,
        lengths: Lengths::All,
        longest: tree::MAX_LENGTH,
        is_preferred: |_, _| true,
        takes_any_bound: false,
        seconds: |n| 2.0 * 1.4f64.powi(n - 44),
        build: |problem, bound, backend| Arc::new(Tree::new(problem, bound, backend)),
    },
    Method {
        name: "fold",
        kind: Kind::PeriodicEnergy,
        lengths: Lengths::Even,
        longest: fold::MAX_LENGTH,
        is_preferred: |_, _| true,
        takes_any_bound: false,
        seconds: |n| 10.0 * 1.5f64.powi(n - 64),
        build: |problem, _, backend| Arc::new(Fold::new(problem, backend)),
    },
    Method {
        name: "orbits",
        kind: Kind::PeriodicEnergy,
        lengths: Lengths::Odd,
        longest: orbits::MAX_LENGTH,
        is_preferred: |_, _| true,
        takes_any_bound: false,
        seconds: |n| 10.0 * 2f64.powi(n - 45),
        build: |problem, _, backend| Arc::new(Orbits::new(problem.n, backend)),
    },
];

/// The name of each method, once.
pub fn names() -> Vec<&'static str> {
    let mut names = Vec::from_iter(METHODS.iter().map(|method| method.name));
    names.sort_unstable();
    names.dedup();
    names
}

/// The search of a problem by the method of this name, or by [`AUTO`].
pub fn search(
    problem: Problem,
    name: &str,
    bound: Bound,
    backend: Backend,
) -> Result<Arc<dyn Search>> {
    Ok((Method::choose(problem, name, bound, true)?.build)(problem, bound, backend))
}

impl Method {
    /// The method of this name, or for [`AUTO`] the fastest, if it serves the problem.
    /// `all_classes` tells whether all optimal classes are wanted, or only one.
    pub fn choose(
        problem: Problem,
        name: &str,
        bound: Bound,
        all_classes: bool,
    ) -> Result<&'static Self> {
        let able = Vec::from_iter(METHODS.iter().filter(|method| method.serves(problem, bound)));
        let is_wanted = |method: &&Self| match name {
            AUTO => (method.is_preferred)(problem.n, all_classes),
            _ => method.name == name,
        };
        let chosen = able.iter().copied().find(is_wanted);
        chosen.ok_or_else(|| Error::Invalid(refusal(problem, name, bound, &able)))
    }

    pub fn rough_seconds(&self, n: usize) -> f64 {
        (self.seconds)(n as i32)
    }

    fn serves(&self, problem: Problem, bound: Bound) -> bool {
        self.serves_length(problem) && (self.takes_any_bound || bound == Bound::Combined)
    }

    fn serves_length(&self, Problem { kind, n }: Problem) -> bool {
        let has_parity = match self.lengths {
            Lengths::All => true,
            Lengths::Even => n % 2 == 0,
            Lengths::Odd => n % 2 == 1,
        };
        kind == self.kind && has_parity && n <= self.longest
    }

    /// Such as "method 'fold' serves even lengths up to 84".
    fn reach(&self) -> String {
        let parity = match self.lengths {
            Lengths::All => "",
            Lengths::Even => "even ",
            Lengths::Odd => "odd ",
        };
        format!("method '{}' serves {parity}lengths up to {}", self.name, self.longest)
    }
}

/// Why no method of this name serves a problem, and what would. `able` are the methods that do.
fn refusal(problem: Problem, name: &str, bound: Bound, able: &[&Method]) -> String {
    let (kind, n) = (problem.kind.name(), problem.n);
    let named = || METHODS.iter().filter(|method| name == AUTO || method.name == name);
    let tried = Vec::from_iter(named().filter(|method| method.kind == problem.kind));
    let obstacle = if tried.is_empty() {
        let kinds = Vec::from_iter(named().map(|method| method.kind.name()));
        format!("method '{name}' serves only the {}, not the {kind}", kinds.join(" and the "))
    } else if let Some(method) = tried.iter().find(|method| method.serves_length(problem)) {
        format!("for the {kind}, method '{}' cannot use bound '{}'", method.name, bound.name())
    } else {
        let reaches = Vec::from_iter(tried.iter().map(|method| method.reach()));
        format!("for the {kind}, {}, not {n}", reaches.join(" and "))
    };
    let advice = if !able.is_empty() {
        let names = Vec::from_iter(able.iter().map(|method| method.name));
        format!("use '{}' or 'auto'", names.join("', '"))
    } else if METHODS.iter().any(|method| method.serves_length(problem)) {
        format!("this problem takes only bound '{}'", Bound::Combined.name())
    } else {
        "only the heuristic search serves this length".into()
    };
    format!("{obstacle}; {advice}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::brute_force::problem;

    /// Shards that begin under different releases must agree on these.
    #[test]
    fn auto_changes_method_where_the_manual_says() {
        let choices = [
            (Kind::Energy, &[(19, "tree"), (20, "fold"), (84, "fold"), (85, "tree")][..]),
            (Kind::SkewEnergy, &[(55, "tree"), (57, "match"), (187, "match"), (189, "tree")]),
            (Kind::PeakSidelobe, &[(29, "tree"), (30, "fold"), (84, "fold"), (85, "tree")]),
            (Kind::PeriodicEnergy, &[(1, "orbits"), (2, "fold"), (63, "orbits"), (84, "fold")]),
        ];
        for (kind, lengths) in choices {
            for &(n, name) in lengths {
                let method = Method::choose(problem(kind, n), AUTO, Bound::Combined, true).unwrap();
                assert_eq!(method.name, name, "{kind:?} at {n}");
            }
        }
        for (n, name) in [(71, "fold"), (73, "tree"), (83, "tree"), (84, "fold")] {
            let one = Method::choose(problem(Kind::PeakSidelobe, n), AUTO, Bound::Combined, false);
            assert_eq!(one.unwrap().name, name, "one class at {n}");
        }
    }

    #[test]
    fn every_method_builds_at_its_longest_length_and_is_refused_beyond() {
        for &Method { name, kind, longest, .. } in METHODS {
            let build = |n| search(problem(kind, n), name, Bound::Combined, Backend::widest());
            assert!(build(longest).unwrap().units() > 1);
            let Err(Error::Invalid(message)) = build(longest + 2) else { panic!("{name} builds") };
            assert!(message.contains(&format!("up to {longest}")), "{message}");
        }
    }
}
