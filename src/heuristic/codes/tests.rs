//! Constraints, correlations and ranks against their definitions.

use super::costs::Costs;
use super::ranking::{BLOCK, Term, rank};
use super::*;
use crate::sequence::{from_bits, spin};

fn random_constraints(n: usize, rng: &mut Rng) -> Constraints {
    let rarity = rng.u8(2..12);
    let fixed = (0..n).map(|_| if rng.u8(..rarity) == 0 { spin(rng.bool()) } else { 0 }).collect();
    let [max_imbalance, max_run] =
        [0, 1].map(|least| rng.usize(least..6)).map(|most| if most == 5 { n } else { most });
    Constraints { fixed, max_imbalance, max_run, periodic: rng.bool() }
}

fn meets(code: &[i8], constraints: &Constraints) -> bool {
    let (n, run) = (code.len(), constraints.max_run);
    let starts = if run >= n {
        0
    } else if constraints.periodic {
        n
    } else {
        n - run
    };
    (0..starts).all(|i| (1..=run).any(|j| code[(i + j) % n] != code[i]))
        && (0..n).all(|i| constraints.fixed[i] == 0 || constraints.fixed[i] == code[i])
        && constraints::sum(code).unsigned_abs() as usize <= constraints.max_imbalance
}

#[test]
fn a_repair_fails_only_where_no_code_meets_the_constraints() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for n in (1..=11).cycle().take(3000) {
        let constraints = random_constraints(n, &mut rng);
        let codes = Vec::from_iter((0..1 << n).map(|bits| from_bits(bits, n)));
        let is_possible = codes.iter().any(|code| meets(code, &constraints));
        refused += usize::from(!is_possible);
        for _ in 0..8 {
            let wish = &codes[rng.usize(..1 << n)];
            assert_eq!(constraints.allow(wish), meets(wish, &constraints));
            let code = constraints.repaired(wish, &mut rng).ok();
            assert_eq!(
                code.as_ref().map(|code| meets(code, &constraints)),
                is_possible.then_some(true)
            );
            assert!(!meets(wish, &constraints) || code.as_ref() == Some(wish));
        }
    }
    assert!((300..2700).contains(&refused), "{refused}");
}

/// A specification of any sort that some family meets, with a random one that does.
fn random_case(n: usize, rng: &mut Rng) -> (Specification, Vec<usize>, Vec<i8>) {
    loop {
        let (count, constraints) = (rng.usize(1..4), random_constraints(n, rng));
        let (odd, has_preamble) = (constraints.periodic && rng.bool(), !constraints.periodic);
        let before = if has_preamble && rng.bool() { rng.usize(1..3 * n) } else { 0 };
        let preamble = Vec::from_iter((0..before).map(|_| rng.i8(-1..=1)));
        let end = if before > 0 { before + 1 } else { n };
        let lags = Vec::from_iter((1..rng.usize(end / 2..=end)).filter(|_| rng.u8(..8) > 0));
        let counted = Counted { lags: lags.clone(), odd, preamble };
        let specification = Specification::new(count, constraints, counted, rng.bool()).unwrap();
        let wraps = [i8::from(specification.constraints.periodic), -1];
        assert_eq!(specification.wraps, &wraps[..=usize::from(odd)]);
        if let Ok(spins) = specification.random(rng) {
            return (specification, lags, spins);
        }
    }
}

/// The counted correlations of each pair `a ≤ b` for which `wanted` holds.
fn correlations(
    specification: &Specification,
    lags: &[usize],
    spins: &[i8],
    wanted: impl Fn(usize, usize) -> bool,
) -> Vec<i32> {
    let (n, codes) = (specification.n(), Vec::from_iter(spins.chunks(specification.n())));
    let (periodic, preamble) = (specification.constraints.periodic, &specification.preamble);
    // The word `a` over what is received from `k` places before the start of `b`.
    let correlation = |a: usize, b: usize, k: usize, wrap: i8| -> i32 {
        let repeated = Vec::from_iter(codes[b].iter().map(|s| s * wrap));
        let before = if preamble.is_empty() { &repeated } else { preamble };
        let received = before[before.len() - k..].iter().chain(codes[b]);
        codes[a].iter().zip(received).map(|(s, t)| i32::from(s * t)).sum()
    };
    let mut values = Vec::new();
    let pairs = (0..codes.len()).flat_map(|b| (0..=b).map(move |a| (a, b)));
    for (a, b) in pairs.filter(|&(a, b)| wanted(a, b)) {
        for &wrap in specification.wraps {
            values.extend(lags.iter().map(|&k| correlation(a, b, k, wrap)));
            let is_new = |k: &&usize| !periodic || !lags.contains(&(n - **k));
            let others = lags.iter().filter(is_new).chain([&0]).filter(|_| a != b);
            values.extend(others.map(|&k| correlation(b, a, k, wrap)));
        }
    }
    values
}

fn objective(specification: &Specification, lags: &[usize], spins: &[i8]) -> u64 {
    let sizes = correlations(specification, lags, spins, |_, _| true)
        .into_iter()
        .map(|c| u64::from(c.unsigned_abs()));
    if specification.is_energy { sizes.map(|c| c * c).sum() } else { sizes.max().unwrap_or(0) }
}

struct CheckFlips;

impl Kernel for CheckFlips {
    type Output = ();

    fn run<V: Lanes>(self) {
        let mut rng = Rng::with_seed(2);
        for n in (1..20).chain([31, 32, 33, 64, 65, 130]).cycle().take(200) {
            let (specification, lags, mut spins) = random_case(n, &mut rng);
            let mut family = Family::<V>::new(&specification);
            // A reset gives up only at its bar, and one that gave up leaves nothing behind.
            let value = objective(&specification, &lags, &spins);
            for bar in [value / 2, value, value + 1] {
                family.reset(&spins, bar);
                assert!((bar.min(value)..=value).contains(&family.value()));
            }
            for _ in 0..5 {
                assert_eq!(family.value(), objective(&specification, &lags, &spins));
                let (code, p) = (rng.usize(..specification.count), rng.usize(..n));
                // These tables hold 16 |C| exactly.
                let (costs, mut terms) = (Costs::new(1.0, n as i32 + 4, 128.0), Vec::new());
                family.each_correlation(code, 0, |c, _, partners| {
                    terms.push(Term { table: costs.table(c), partners });
                });
                let mut changes = vec![0; n.next_multiple_of(BLOCK)];
                rank::<V>(&terms, &family.bytes, family.origin(code), &mut changes);
                let cost = |spins: &[i8]| -> i32 {
                    let values =
                        correlations(&specification, &lags, spins, |a, b| a == code || b == code);
                    16 * values.into_iter().map(i32::abs).sum::<i32>()
                };
                let before = cost(&spins);
                spins[code * n + p] *= -1;
                family.flip(code, p);
                // For its peak, a ring lists the lags k and n − k as one.
                if specification.is_energy || !specification.constraints.periodic {
                    assert_eq!(changes[p], cost(&spins) - before, "n = {n}");
                }
            }
        }
    }
}

#[test]
fn flips_and_their_ranks_follow_the_definitions() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckFlips));
}

#[test]
fn a_seed_gives_one_family_on_every_back_end_and_it_meets_the_constraints() {
    let mut rng = Rng::with_seed(3);
    for n in (1..14).chain([40, 70, 200]).cycle().take(32) {
        let (specification, lags, _) = random_case(n, &mut rng);
        let specification = Arc::new(specification);
        let finish = |backend| {
            let specification = Arc::clone(&specification);
            let options = Options {
                specification,
                seed: 1,
                target: None,
                steps: Some(600),
                starts: Vec::new(),
            };
            let walk = start(options, 1, backend).unwrap();
            walk.crew.join().unwrap();
            walk.best()
        };
        let (spins, value) = finish(Backend::Portable);
        assert_eq!(value, objective(&specification, &lags, &spins));
        assert!(spins.chunks(n).all(|code| meets(code, &specification.constraints)));
        for backend in Backend::under_test() {
            assert_eq!(finish(backend), (spins.clone(), value));
        }
    }
}
