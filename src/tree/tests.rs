//! The tree against brute force, and its bounds against the completions of a node.

use super::bound::Planes;
use super::*;
use crate::brute_force::{Classes, fingerprint, found, good_sequence, problem, with_job};
use crate::problem::Kind::{self, Energy, PeakSidelobe, SkewEnergy};
use crate::run::{Finds, Shuffle};
use crate::sequence::{energy, from_bits, skew_symmetric};
use crate::simd::{Kernel, Lanes, item_in_lane};

fn check_against_brute_force(problem: Problem, margins: &[u64]) {
    let classes = Classes::all(problem);
    let least = classes.least();
    for backend in Backend::under_test() {
        for bound in Bound::ALL {
            let tree = || Tree::new(problem, bound, backend);
            let case = format!("{problem:?}, {bound:?}, {backend:?}");
            assert!(found(tree(), Finds::lowest(problem), 2) == classes.up_to(least), "{case}");
            for threshold in margins.iter().map(|margin| least + margin).chain(least.checked_sub(1))
            {
                let expected = classes.up_to(threshold);
                for threads in [1, 2] {
                    let rows = found(tree(), Finds::up_to(problem, threshold), threads);
                    assert!(rows == expected, "{case}, up to {threshold}");
                }
            }
        }
    }
}

#[test]
fn states_equal_brute_force() {
    for n in 1..=20 {
        let everything = if n <= 17 { 10_000 } else { 0 };
        check_against_brute_force(problem(Energy, n), &[3, 20, 41, 70, everything]);
    }
}

#[test]
fn slow_skew_symmetric_states_equal_brute_force() {
    check_skew_symmetric_states(1..=35);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn skew_symmetric_states_equal_brute_force_at_greater_lengths() {
    check_skew_symmetric_states(37..=41);
}

fn check_skew_symmetric_states(lengths: std::ops::RangeInclusive<usize>) {
    for n in lengths.step_by(2) {
        let past_a_byte = if n <= 31 { 2500 } else { 0 };
        check_against_brute_force(problem(SkewEnergy, n), &[7, 64, 200, past_a_byte]);
    }
}

#[test]
fn peak_sidelobe_classes_equal_brute_force() {
    for n in 1..=20 {
        check_against_brute_force(problem(PeakSidelobe, n), &[0, 1, 2]);
    }
}

/// The bounds of the children of random nodes, at every level with few enough completions.
struct CheckBounds {
    shape: Shape,
    measure: Measure,
    bound: Bound,
}

impl CheckBounds {
    /// In the units of the bound.
    fn cost(&self, node: u128) -> u64 {
        let value = self.measure.of(&self.shape.spins(node, self.shape.variables()));
        match self.measure {
            Measure::PeakSidelobe => value * value / 4,
            _ => (value - self.shape.least_energy()) / self.shape.energy_step(),
        }
    }
}

impl Kernel for CheckBounds {
    /// How many bounds were above 0.
    type Output = usize;

    fn run<V: Lanes>(self) -> usize {
        let variables = self.shape.variables();
        let mut rng = fastrand::Rng::with_seed(variables as u64);
        let (mut planes, mut positive) = (Planes::<V>::new(), 0);
        for fixed in (0..variables).step_by(2).filter(|fixed| fixed + 9 > variables) {
            let level = Level::new(self.shape, fixed, self.measure, self.bound);
            // Nodes with few − spins have correlations near the ends of a byte's range.
            let mut random = |i: usize| (0..=i % 4).fold(u128::MAX, |bits, _| bits & rng.u128(..));
            let nodes: Vec<_> = (0..Planes::<V>::NODES).map(|i| random(i) % (1 << fixed)).collect();
            let [low, high] = [0, 64]
                .map(|shift| nodes.iter().map(|node| (node >> shift) as u64).collect::<Vec<_>>());
            planes.load(&level, [&low, &high]);
            let bounds = match self.measure {
                Measure::PeakSidelobe => planes.bounds::<true>(&level),
                _ => planes.bounds::<false>(&level),
            };
            for (child, bounds) in bounds.iter().enumerate().take(level.children) {
                let mut bytes = vec![0; V::BYTES];
                bounds[1].store(&mut bytes);
                for (lane, &bound) in bytes.iter().enumerate() {
                    let node =
                        nodes[V::BYTES + item_in_lane::<V, 8>(lane)] | (child as u128) << fixed;
                    let completions = 0..1 << variables.saturating_sub(fixed + 2);
                    let least = completions
                        .map(|rest: u128| self.cost(node | rest.unbounded_shl(fixed as u32 + 2)))
                        .min();
                    assert!(Some(u64::from(bound as u8)) <= least, "{:?} at {fixed}", self.shape);
                    positive += usize::from(bound != 0);
                }
            }
        }
        positive
    }
}

#[test]
fn no_bound_exceeds_the_least_cost_of_the_completions() {
    let general = [9, 14, 23, 24, 25, 26].map(|n| problem(Energy, n));
    let peaks = [21, 24, 66, 127].map(|n| problem(PeakSidelobe, n));
    let skew = [15, 37, 39, 43, 139].map(|n| problem(SkewEnergy, n));
    for backend in Backend::under_test() {
        for problem in [&general[..], &peaks, &skew].concat() {
            let (shape, measure) = (Shape::of(problem), problem.measure());
            for bound in [Bound::Mertens, Bound::Combined] {
                assert!(backend.run(CheckBounds { shape, measure, bound }) > 0);
            }
        }
    }
}

/// No whole search ends at these lengths, so this follows the one path to a good sequence.
#[test]
fn long_sequences_survive_every_level_at_their_own_energy() {
    let records = [
        (Energy, "b412323441121121221231121111111111"),
        (SkewEnergy, "312161412122123411121111314111321511316511212323311311113311"),
    ];
    for (kind, runs) in records {
        let runs = runs
            .chars()
            .enumerate()
            .map(|(i, run)| vec![[1, -1][i % 2]; run.to_digit(36).unwrap() as usize]);
        check_path(&runs.collect::<Vec<_>>().concat(), kind);
    }
    for n in [127, 139, 191] {
        check_path(&good_sequence(problem(SkewEnergy, n), 1, 400_000).0, SkewEnergy);
    }
    check_path(&skew_symmetric(&from_bits(0, 96)), SkewEnergy);
    check_path(&from_bits(0, 127), Energy);
}

fn check_path(spins: &[i8], kind: Kind) {
    struct Path<'a>(&'a Tree, u128, u8);
    impl Kernel for Path<'_> {
        type Output = ();

        fn run<V: Lanes>(self) {
            let (Self(tree, node, limit), mut planes) = (self, Planes::<V>::new());
            let words =
                [node as u64, (node >> 64) as u64].map(|word| vec![word; Planes::<V>::NODES]);
            for level in &tree.levels {
                planes.load(level, [&words[0], &words[1]]);
                let bound = planes.bounds::<false>(level)[(node >> level.fixed) as usize % 4][0];
                assert_ne!(bound.at_most(limit), 0, "{:?} at {}", tree.shape, level.fixed);
            }
        }
    }
    for backend in Backend::under_test() {
        for bound in Bound::ALL {
            let tree = Tree::new(problem(kind, spins.len()), bound, backend);
            let literals = spins.iter().enumerate().map(|(i, &s)| (tree.shape.literal(i), s < 0));
            let node = literals.fold(0, |node, (literal, negative)| {
                node | u128::from(negative != literal.negated) << literal.variable
            });
            backend.run(Path(&tree, node, tree.limit(energy(spins)).unwrap()));
        }
    }
}

#[test]
fn nodes_past_64_variables_reach_the_leaves_whole() {
    // Only the last four levels are kept, below a node whose spins are all +.
    for backend in Backend::under_test() {
        let mut tree = Tree::new(problem(Energy, 70), Bound::Combined, backend);
        tree.levels.drain(..tree.levels.len() - 4);
        let finds = Finds::up_to(problem(Energy, 70), 1_000_000).unwrap();
        with_job(&finds, |job| tree.search(&[0], job)).unwrap();
        let expected = Finds::up_to(problem(Energy, 70), 1_000_000).unwrap();
        (0..256).for_each(|middle| expected.offer(&tree.shape.spins(middle << 62, 70)).unwrap());
        assert_eq!(finds.rows(), expected.rows());
    }
}

#[test]
fn the_units_are_the_border_classes() {
    for n in [5, 6, 20, 21, 30, 31] {
        let shape = Shape { n, skew: false };
        let borders = (0..shape.borders()).filter_map(|index| shape.border(index));
        let mut borders: Vec<_> =
            borders.map(|node| shape.spins(node, shape.border_variables())).collect();
        borders.sort_by(|a, b| b.cmp(a));
        assert_eq!(
            borders.concat(),
            crate::symmetry::border_classes(n, shape.border_variables() / 2, &mut || Ok(()))
                .unwrap()
        );
    }
}

/// Checkpoints store these numberings. If this fails, the scheme needs a new name.
#[test]
fn the_schemes_keep_their_numbering() {
    for (kind, scheme, expected) in [
        (Energy, "borders-1", 16195065713324901337),
        (SkewEnergy, "skew-borders-1", 8546965701374317254),
    ] {
        let mut numbers = Vec::new();
        for problem in (1..=127).flat_map(|n| Problem::new(kind, n)) {
            let tree = Tree::new(problem, Bound::None, Backend::widest());
            assert_eq!(tree.scheme(), scheme);
            let shuffle = Shuffle::new(tree.units());
            let borders =
                (0..tree.units().min(200)).map(|unit| tree.shape.border(shuffle.apply(unit)));
            numbers.extend(
                borders.map(|node| node.map_or(0, |node| node as u64 + 1)).chain([tree.units()]),
            );
        }
        assert_eq!(fingerprint(numbers), expected, "{scheme}");
    }
}
