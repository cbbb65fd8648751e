//! What a problem says of itself, against all its sequences at short lengths.

use std::collections::HashMap;

use super::*;
use crate::brute_force::canonical;
use crate::sequence::{correlation, from_bits};

#[test]
fn every_problem_agrees_with_a_list_of_its_sequences() {
    let problems = (1..=12).flat_map(|n| Kind::ALL.map(|kind| Problem::new(kind, n))).flatten();
    for problem in problems {
        let (n, measure) = (problem.n, problem.measure());
        let mut classes = HashMap::<_, Vec<u64>>::new();
        for spins in (0..1 << n).map(|bits| from_bits(bits, n)) {
            let is_member = problem.check_member(&spins, "it").is_ok();
            assert_eq!(is_member, problem.completed(&spins) == spins);
            if is_member {
                let sidelobes = Vec::from_iter((1..n).map(|k| correlation(&spins, k)));
                let value = measure.of(&spins);
                assert_eq!(measure.of_sidelobes(&sidelobes), value);
                assert!(problem.lower_bound() <= Some(value));
                classes.entry(canonical(problem, &spins)).or_default().push(value);
            }
        }
        assert_eq!(classes.values().map(Vec::len).sum::<usize>(), 1 << problem.free_spins());
        for (canonical, values) in &classes {
            assert_eq!(problem.check_member(canonical, "it"), Ok(()));
            assert!(values.iter().all(|&value| value == measure.of(canonical)));
        }
        let largest = classes.values().map(Vec::len).max().unwrap();
        assert!(largest <= problem.class_size(), "{problem:?}");
        assert!(n < 11 || largest == problem.class_size(), "{problem:?}");
    }
}

#[test]
fn a_length_without_sequences_is_refused() {
    assert!(Kind::ALL.into_iter().all(|kind| Problem::new(kind, 0).is_err()));
    assert!(Problem::new(Kind::SkewEnergy, 40).is_err());
}
