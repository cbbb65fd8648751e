use super::*;
use crate::sequence;

/// The published rules with no shortcut: each evaluation is one energy from its definition.
struct Plain {
    options: Options,
    random: Random,
    evaluations: u64,
    /// The evaluations, the energy and the sequence at each improvement.
    improvements: Vec<(u64, u64, Vec<i8>)>,
}

impl Plain {
    /// None ends the run.
    fn evaluate(&mut self, spins: &[i8]) -> Option<u64> {
        let energy = sequence::energy(spins);
        self.evaluations += 1;
        if self.improvements.last().is_none_or(|best| energy < best.1) {
            self.improvements.push((self.evaluations, energy, spins.to_vec()));
        }
        (energy > self.options.target && self.evaluations < self.options.max_evaluations)
            .then_some(energy)
    }

    fn walk(&mut self, mut spins: Vec<i8>) -> Option<(u64, Vec<i8>)> {
        let n = spins.len();
        let mut best = (self.evaluate(&spins)?, spins.clone());
        let (steps, mut barred_steps) = (n / 2 + self.random.below(n), vec![0usize; n]);
        for _ in 0..steps {
            let mut allowed = Vec::new();
            for i in 0..n {
                spins[i] *= -1;
                let energy = self.evaluate(&spins)?;
                spins[i] *= -1;
                if barred_steps[i] == 0 || energy < best.0 {
                    allowed.push((energy, i));
                }
            }
            let lowest = allowed.iter().min().unwrap().0;
            allowed.retain(|&(energy, _)| energy == lowest);
            let (_, i) = allowed[self.random.below(allowed.len())];
            spins[i] *= -1;
            barred_steps.iter_mut().for_each(|left| *left = left.saturating_sub(1));
            barred_steps[i] = steps / 10 + self.random.below((steps / 50).saturating_sub(1) + 1);
            if lowest < best.0 {
                best = (lowest, spins.clone());
            }
        }
        Some(best)
    }

    fn run(&mut self) -> Option<()> {
        let (n, first) = (self.options.n, self.options.first.clone());
        let size = if first.is_empty() { 100 } else { first.len() / n };
        let (mut given, mut members) = (first.chunks(n).map(<[i8]>::to_vec), Vec::new());
        while members.len() < size {
            let random = || (0..n).map(|_| 1 - 2 * self.random.below(2) as i8).collect();
            let spins = given.next().unwrap_or_else(random);
            if self.options.is_memetic {
                members.push((self.evaluate(&spins)?, spins));
            } else {
                self.walk(spins)?;
            }
        }
        loop {
            let mut child = if self.random.below(10) < 9 {
                let parents = [(); 2].map(|()| {
                    let mut three = [(); 3].map(|()| &members[self.random.below(size)]);
                    three.sort_by_key(|member| member.0);
                    &three[0].1
                });
                (0..n).map(|i| parents[self.random.below(2)][i]).collect()
            } else {
                members[self.random.below(size)].1.clone()
            };
            for spin in &mut child {
                *spin *= if self.random.below(n) == 0 { -1 } else { 1 };
            }
            let best = self.walk(child)?;
            if !members.contains(&best) {
                members[self.random.below(size)] = best;
            }
        }
    }
}

fn assert_follows_the_rules(options: Options) {
    let random = Random::new(options.seed);
    let mut plain =
        Plain { options: options.clone(), random, evaluations: 0, improvements: Vec::new() };
    plain.run();
    let wanted = Vec::from_iter(plain.improvements.iter().map(|found| (found.0, found.1)));
    for (index, backend) in Backend::under_test().into_iter().enumerate() {
        let mut baseline = Baseline::new(options.clone()).unwrap();
        while !baseline.advance(1 << (5 * index), backend) {}
        assert!(baseline.advance(1, backend));
        let Tally { evaluations, best, history, .. } = baseline.tally;
        let case = format!("N = {} with seed {} on {backend:?}", options.n, options.seed);
        assert_eq!(Vec::from_iter(history.iter().map(|step| (step.0, step.2))), wanted, "{case}");
        assert_eq!(evaluations, plain.evaluations, "{case}");
        assert_eq!(best.spins, plain.improvements.last().unwrap().2, "{case}");
    }
}

fn options(n: usize, is_memetic: bool, target: u64, max_evaluations: u64) -> Options {
    Options { n, is_memetic, target, max_evaluations, first: Vec::new(), seed: n as u64 }
}

#[test]
fn runs_to_a_target_equal_the_plain_rules() {
    for is_memetic in [true, false] {
        for (n, target) in [(1, 0), (2, 1), (5, 2), (13, 6), (16, 32), (21, 26), (25, 36)] {
            assert_follows_the_rules(options(n, is_memetic, target, u64::MAX));
        }
        assert_follows_the_rules(options(9, is_memetic, u64::MAX, u64::MAX));
    }
}

#[test]
fn runs_to_a_budget_equal_the_plain_rules() {
    for is_memetic in [true, false] {
        for (n, budget) in [(2, 500), (32, 1), (32, 100), (33, 134), (64, 20_001), (101, 25_000)] {
            assert_follows_the_rules(options(n, is_memetic, 0, budget));
        }
    }
}

/// A small population is soon full of twins, and equal spins have the greatest changes of energy.
#[test]
fn runs_from_given_sequences_equal_the_plain_rules() {
    for is_memetic in [true, false] {
        for (n, rows, budget) in [(14, 5, 30_000), (27, 4, 100_000), (MAX_LENGTH, 1, 5000)] {
            let first = vec![1; rows * n];
            assert_follows_the_rules(Options { first, ..options(n, is_memetic, 0, budget) });
        }
    }
}

#[test]
fn bad_options_are_refused() {
    let with_first = |first| Options { first, ..options(3, true, 0, 1) };
    let bad = [options(0, true, 0, 1), options(MAX_LENGTH + 1, true, 0, 1), options(3, true, 0, 0)];
    for options in bad.into_iter().chain([vec![1, 1], vec![1, 0, 1]].map(with_first)) {
        assert!(matches!(Baseline::new(options), Err(Error::Invalid(_))));
    }
}
