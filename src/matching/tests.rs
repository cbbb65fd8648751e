//! Each rule against the definition, and the whole search against brute force and the tree.

use std::collections::HashSet;
use std::f64::consts::PI;

use super::amplitudes::{AMPLITUDE_BITS, AMPLITUDE_ERROR, Amplitudes, scaled_cosine};
use super::bands::{Bands, FAN, Row};
use super::costs::{BUDGET, Costs, NO_LEVEL, level};
use super::half_spectrum::HalfSpectrum;
use super::halves::{HalfLayout, Pair, Parity};
use super::leaders::{BLOCK, Leaders};
use super::scan::Query;
use super::{MAX_LENGTH, Match};
use crate::brute_force::{Classes, fingerprint, found, good_sequence, problem, with_job};
use crate::problem::Kind::SkewEnergy;
use crate::run::{Finds, Search, StopFlag};
use crate::sequence::{energy, spin};
use crate::simd::{Backend, Kernel, Lanes, SetBits, low_bits};
use crate::tree::{Bound, Tree};

const LONGEST_N: usize = MAX_LENGTH.div_ceil(2);

fn matched(length: usize, threshold: u64, backend: Backend) -> Vec<i8> {
    found(Match::new(length, backend), Finds::up_to(problem(SkewEnergy, length), threshold), 2)
}

/// Pairs that are spread over the whole space, after the two with the greatest amplitudes.
fn sample(n: usize, count: u64) -> impl Iterator<Item = Pair> {
    let mixed = |i: u64| i.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
    let words = (1..=count).map(move |i| [mixed(2 * i), mixed(2 * i + 1)]);
    [[0; 2], [0x5555_5555_5555_5555; 2]].into_iter().chain(words).map(move |words| {
        Pair(
            Parity::BOTH
                .map(|p| words[p as usize] & low_bits(HalfLayout { n, parity: p }.free_spins())),
        )
    })
}

/// The halves of a skew-symmetric sequence.
fn pair_of(spins: &[i8]) -> Pair {
    let n = spins.len().div_ceil(2);
    Pair(Parity::BOTH.map(|parity| {
        let layout = HalfLayout { n, parity };
        let bit = |bit| u64::from(spins[n - 1 - layout.place(bit)] < 0) << bit;
        layout.upright((0..layout.spins()).map(bit).sum())
    }))
}

/// Samples, and pairs of low energy, where the bounds are tested hardest.
fn pairs(n: usize) -> Vec<Pair> {
    let good =
        (0..4).map(|seed| pair_of(&good_sequence(problem(SkewEnergy, 2 * n - 1), seed, 200).0));
    sample(n, 20).chain(good).collect()
}

/// `|U|` or `|V|`, from the definition.
fn amplitude(layout: HalfLayout, half: u64, j: usize) -> f64 {
    let term = |bit: usize| {
        let (l, s) = (layout.place(bit), f64::from(spin(half >> bit & 1 == 1)));
        let (sine, cosine) = (PI * (l * j) as f64 / (2 * layout.n) as f64).sin_cos();
        if l == 0 { s } else { 2.0 * s * [cosine, sine][l % 2] }
    };
    (0..layout.spins()).map(term).sum::<f64>().abs()
}

/// From the periodic or the negaperiodic correlations modulo `2n`, in integers.
fn half_energy(n: usize, parity: Parity, pair: Pair) -> u64 {
    let spins = pair.sequence(n);
    let c = |k: usize| spins.iter().zip(&spins[k..]).map(|(a, b)| i64::from(a * b)).sum::<i64>();
    let sign = i64::from(spin(parity == Parity::Odd));
    (1..2 * n).map(|k| (c(k) + sign * c(2 * n - k)).pow(2) as u64).sum::<u64>() / 2
}

/// The amplitudes of both halves, and the bound on their half energy.
struct Evaluate<'a>(&'a HalfSpectrum, Pair);

impl Kernel for Evaluate<'_> {
    type Output = ([Amplitudes; 2], u64);

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self(spectrum, pair @ Pair([even, odd])) = self;
        let amplitudes = [spectrum.tables[0].of::<V>(even), spectrum.tables[1].of::<V>(odd)];
        (amplitudes, spectrum.least_half_energy::<V>(pair))
    }
}

fn spectra() -> impl Iterator<Item = (usize, Parity, HalfSpectrum)> {
    let ns = (1..=12).chain([17, 30, 31, 32, 33, 45, 61, 62, 63, 64, 65, 70, 93, LONGEST_N]);
    ns.flat_map(|n| Parity::BOTH.map(|parity| (n, parity, HalfSpectrum::new(n, parity))))
}

#[test]
fn no_cosine_is_near_a_tie() {
    for n in 1..=LONGEST_N {
        for t in 0..4 * n {
            // A cosine would have to be out by 1e-12, thousands of units in its last place.
            assert!((scaled_cosine(t, n).abs().fract() - 0.5).abs() > 1e-6, "t = {t}, n = {n}");
        }
    }
}

#[test]
fn the_energy_is_the_mean_of_the_half_energies() {
    for n in 1..=LONGEST_N {
        for pair in sample(n, 5) {
            let [even, odd] = Parity::BOTH.map(|parity| half_energy(n, parity, pair));
            assert_eq!(even + odd, 2 * energy(&pair.sequence(n)));
        }
    }
}

#[test]
fn amplitudes_are_within_their_error_and_bound_the_half_energy() {
    for (n, parity, spectrum) in spectra() {
        for (index, pair) in pairs(n).into_iter().enumerate() {
            for backend in Backend::under_test() {
                let (amplitudes, least) = backend.run(Evaluate(&spectrum, pair));
                for layout in Parity::BOTH.map(|parity| HalfLayout { n, parity }) {
                    let (half, computed) =
                        (pair.0[layout.parity as usize], amplitudes[layout.parity as usize]);
                    for (&j, computed) in spectrum.frequencies.numbers.iter().zip(computed) {
                        let exact = amplitude(layout, half, j) * f64::from(1 << AMPLITUDE_BITS);
                        assert!((exact - f64::from(computed)).abs() < AMPLITUDE_ERROR.into());
                    }
                }
                let exact = half_energy(n, parity, pair);
                assert!(least <= exact, "n = {n}, pair {index}");
                assert!(exact > 4000 || least + 4 >= exact * 9 / 10, "n = {n}, pair {index}");
            }
        }
    }
}

#[test]
fn a_multiplier_keeps_the_half_energy() {
    for (n, parity, spectrum) in spectra() {
        for pair in sample(n, 5) {
            for [even, odd] in &spectrum.images {
                let image = Pair([even.of(pair.0[0]), odd.of(pair.0[1])]);
                assert_eq!(half_energy(n, parity, image), half_energy(n, parity, pair), "n = {n}");
            }
        }
    }
}

#[test]
fn every_orbit_of_odd_halves_has_a_leader() {
    // From n = 35 on, a key is only part of a half.
    for (n, parity) in (1..=38).flat_map(|n| Parity::BOTH.map(|parity| (n, parity))) {
        let spectrum = HalfSpectrum::new(n, parity);
        let (leaders, halves) =
            (Leaders::new(&spectrum), 1u64 << HalfLayout { n, parity: Parity::Odd }.free_spins());
        let (mut reached, mut listed) = (vec![false; halves as usize], Vec::new());
        for block in 0..halves.div_ceil(BLOCK as u64) {
            leaders.list(block, &mut listed);
            for [_, image] in &spectrum.images {
                listed.iter().for_each(|&half| reached[image.of(half) as usize] = true);
            }
        }
        assert!(reached.into_iter().all(|reached| reached), "n = {n}");
    }
}

#[test]
fn the_costs_admit_a_pair_at_its_own_half_energy() {
    for (n, parity, spectrum) in spectra() {
        for pair in pairs(n) {
            let costs = Costs::new(n, &spectrum.frequencies, half_energy(n, parity, pair));
            let ([even, odd], _) = Backend::widest().run(Evaluate(&spectrum, pair));
            let own = [costs.own(Parity::Even, &even), costs.own(Parity::Odd, &odd)];
            let mut sum: u32 = own.into_iter().map(|own| u32::from(own.unwrap())).sum();
            for index in 0..spectrum.frequencies.inner {
                let code = usize::from(costs.codes[usize::from(level(even[index]))]);
                let level = usize::from(level(odd[index]));
                let (residual, [from, to]) =
                    (costs.residuals[level][code], costs.from_and_to[level]);
                // Any box that holds the code costs no more than the code.
                assert!(from[..=code].iter().chain(&to[code..]).all(|&cost| cost <= residual));
                sum += u32::from(residual);
            }
            assert!(sum <= BUDGET.into(), "n = {n}, {pair:?}");
        }
    }
}

/// Real pairs are seldom within a rounding of the budget, so this holds the tables to the rules.
#[test]
fn a_residual_is_the_least_over_its_ranges_of_powers_rounded_down() {
    for (n, _, spectrum) in spectra() {
        // Powers are in eighths, and amplitudes in steps of 1/256 with 32 steps a level.
        let (mean, threshold) = (8 * (2 * n as i64 - 1), (n * n / 4) as i64);
        let target = mean * 4 / 5;
        let budget = n as i64 * (2 * 64 * threshold + (mean - target).pow(2));
        let least = |level: usize| (32 * level as i64 - 4).max(0).pow(2) * 8 / 256 / 256;
        let most = |level: usize| (32 * (level as i64 + 1) + 4).pow(2) * 8 / 256 / 256 + 1;
        let own = |power: i64| (power - target).max(0).pow(2);
        let residual = |a: i64, b: i64| (a + b - target).pow(2) - own(a) - own(b);

        let costs = Costs::new(n, &spectrum.frequencies, threshold as u64);
        let levels = 0..usize::from(NO_LEVEL) - 1;
        for (code, level) in (0..15).flat_map(|code| levels.clone().map(move |l| (code, l))) {
            let coded = Vec::from_iter(levels.clone().filter(|&l| costs.codes[l] == code));
            let (Some(&first), Some(&last)) = (coded.first(), coded.last()) else { continue };
            let cost = if most(level) + most(last) < target {
                residual(most(level), most(last))
            } else if least(level) + least(first) > target {
                residual(least(level), least(first))
            } else {
                0
            };
            let byte = (2 * cost * i64::from(BUDGET) / budget).min(255);
            assert_eq!(i64::from(costs.residuals[level][usize::from(code)]), byte, "n = {n}");
        }
    }
}

/// Scans tiles with queries whose own cost leaves just enough for one of the tile's halves.
struct CheckScan<'a>(&'a HalfSpectrum);

impl Kernel for CheckScan<'_> {
    /// How many partners used up the budget exactly.
    type Output = usize;

    fn run<V: Lanes>(self) -> usize {
        let HalfSpectrum { n, ref frequencies, ref tables, .. } = *self.0;
        let (costs, mut ties) = (Costs::new(n, frequencies, (n * n) as u64), 0);
        let halves = 1 << HalfLayout { n, parity: Parity::Even }.free_spins();
        for (index, Pair([even, odd])) in pairs(n).into_iter().enumerate() {
            // A tile of one half has boxes that are as tight as that half.
            let tile = even..halves.min(even + if index % 8 == 7 { 9000 } else { 1 });
            let powers = tables[1].of::<V>(odd);
            let cost = |half: u64| {
                let amplitudes = tables[0].of::<V>(half);
                let residuals = (0..frequencies.inner).map(|j| {
                    let code = costs.codes[usize::from(level(amplitudes[j]))];
                    costs.residuals[usize::from(level(powers[j]))][usize::from(code)]
                });
                let own = costs.own(Parity::Even, &amplitudes).unwrap_or(u8::MAX);
                residuals.fold(own, u8::saturating_add)
            };
            let Some(own) = BUDGET.checked_sub(cost(even)) else { continue };
            let query = Query::new::<V>(odd, own, &powers, frequencies.inner);

            let bands =
                Bands::new::<V>(self.0, &costs, tile.clone(), &StopFlag::default()).unwrap();
            let (mut partners, mut sums) = (Vec::new(), [Row([0; FAN]); FAN + 1]);
            for band in SetBits(query.boxes::<V>(&bands.boxes[0], &costs)).map(|i| bands.band(i)) {
                let leaves = query.boxes::<V>(band.leaves, &costs);
                for leaf in SetBits(query.leaves::<V>(&band, leaves, &costs, &mut sums)) {
                    let lanes = SetBits(query.partners::<V>(&sums[leaf]));
                    partners.extend(lanes.map(|lane| band.half(leaf, lane)));
                }
            }
            partners.sort_unstable();
            assert!(partners.into_iter().eq(tile.filter(|&half| cost(half) <= cost(even))));
            ties += 1;
        }
        ties
    }
}

#[test]
fn slow_a_query_meets_exactly_the_halves_whose_costs_are_within_the_budget() {
    for (n, _, spectrum) in spectra() {
        for backend in Backend::under_test() {
            assert!(backend.run(CheckScan(&spectrum)) > 0, "n = {n}");
        }
    }
}

#[test]
fn it_equals_brute_force_at_and_just_below_each_low_energy() {
    for length in (1..=33).step_by(2) {
        let classes = Classes::all(problem(SkewEnergy, length));
        let mut energies: Vec<_> = classes.up_to(u64::MAX).chunks(length).map(energy).collect();
        energies.dedup();
        let lowest = energies.iter().take(4).flat_map(|&e| [e.saturating_sub(1), e]);
        for threshold in lowest.chain([energies[energies.len() / 8], u64::MAX]) {
            let expected = classes.up_to(threshold);
            for backend in Backend::under_test() {
                assert!(matched(length, threshold, backend) == expected, "{length}, {threshold}");
            }
        }
        let search = Match::new(length, Backend::widest());
        assert_eq!(
            found(search, Finds::lowest(problem(SkewEnergy, length)), 2),
            classes.up_to(classes.least())
        );
    }
}

#[test]
fn slow_it_equals_the_tree_far_above_the_optimum() {
    compare_with_the_tree(15..=51);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn it_equals_the_tree_at_greater_lengths() {
    compare_with_the_tree(53..=61);
}

fn compare_with_the_tree(lengths: std::ops::RangeInclusive<usize>) {
    for length in lengths.step_by(2) {
        // Merit factor 3.5 is about twice the least energy.
        let far = (length * length / 7) as u64;
        let tree = Tree::new(problem(SkewEnergy, length), Bound::Combined, Backend::widest());
        let all = found(tree, Finds::up_to(problem(SkewEnergy, length), far), 2);
        let highest = energy(all.chunks(length).last().unwrap());
        for threshold in [highest - 1, highest] {
            let within = all.chunks(length).filter(|spins| energy(spins) <= threshold);
            let expected: Vec<_> = within.flatten().copied().collect();
            for backend in Backend::under_test() {
                assert!(matched(length, threshold, backend) == expected, "{length}, {threshold}");
            }
        }
    }
}

/// Only long lengths have several slices and several rows of bands. One unit is all that a test
/// can afford there, so it is given a small tile around a known sequence.
#[test]
fn slow_a_long_sequence_is_found_in_the_unit_that_holds_it() {
    for (length, tile_bits) in [(101, 20), (121, 19), (127, 10), (139, 10), (MAX_LENGTH, 16)] {
        let (spins, threshold) = good_sequence(problem(SkewEnergy, length), 1, 100_000);
        let (n, pair) = (length.div_ceil(2), pair_of(&spins));
        let parity = Parity::BOTH.into_iter().min_by_key(|&p| half_energy(n, p, pair)).unwrap();
        for backend in Backend::under_test() {
            let whole = Match::new(length, backend);
            let tiles = whole.tiles << (whole.tile_bits - tile_bits);
            let search = Match { tile_bits, tiles, slices: whole.slices << 8, ..whole };
            let spectrum = &search.spectra[parity as usize];
            let (leaders, mut listed) = (Leaders::new(spectrum), Vec::new());
            let images = || spectrum.images.iter().map(|[e, o]| [e.of(pair.0[0]), o.of(pair.0[1])]);

            let leader = images().map(|[_, odd]| odd).min().unwrap();
            leaders.list(leader / BLOCK as u64, &mut listed);
            assert!(listed.contains(&leader));
            let ([_, amplitudes], _) = backend.run(Evaluate(spectrum, Pair([0, leader])));
            let query = leaders.sharpest(leader, &amplitudes);
            let [even, _] = images().find(|&[_, odd]| odd == query).unwrap();
            let slice = leader / BLOCK as u64 % search.slices;
            let unit = 2 * (slice * tiles + (even >> tile_bits)) + parity as u64;

            let finds = Finds::up_to(problem(SkewEnergy, length), threshold).unwrap();
            with_job(&finds, |job| search.search(&[unit], job)).unwrap();
            let rows = finds.rows().unwrap().0;
            let classes: HashSet<_> = rows.chunks(length).map(|row| pair_of(row).0).collect();
            assert!(classes.contains(&pair.0), "{length} on {}", backend.name());
        }
    }
}

/// Checkpoints rely on this. If it changes, the scheme needs a new name.
#[test]
fn the_units_keep_their_meaning() {
    let mut numbers = Vec::new();
    for length in (1..=MAX_LENGTH).step_by(2) {
        let search = Match::new(length, Backend::widest());
        numbers.extend([search.tile_bits as u64, search.tiles, search.slices]);
        for spectrum in &search.spectra {
            let (leaders, mut listed) = (Leaders::new(spectrum), Vec::new());
            leaders.list(0, &mut listed);
            numbers.extend(listed);
            for pair in sample(search.n, 8) {
                let ([_, amplitudes], _) = Backend::widest().run(Evaluate(spectrum, pair));
                numbers.push(leaders.sharpest(pair.0[1], &amplitudes));
            }
        }
    }
    let search = Match::new(41, Backend::widest());
    for unit in 0..search.units() {
        let finds = Finds::up_to(problem(SkewEnergy, 41), 240).unwrap();
        with_job(&finds, |job| search.search(&[unit], job)).unwrap();
        numbers.push(finds.count() as u64);
    }
    assert_eq!((search.scheme(), fingerprint(numbers)), ("tiles-1", 11502798207366025439));
}
