//! Each landscape against the definitions, and the search against known optima.

use super::*;
use crate::sequence::correlation;

fn options(n: usize, objective: Objective, skew: bool) -> Options {
    Options { n, objective, skew, seed: 1, target: None, steps: None, start: None }
}

/// Walks a while, and checks at each step that the chosen move is the best that the tabu allows.
fn check_walk<L: Landscape>(options: &Options, cost: fn(&[i8]) -> u64) {
    let mut rng = Rng::with_seed(options.n as u64);
    let mut landscape = L::new(options.n);
    let mut spins = options.random_sequence(&mut rng);
    landscape.reset(&spins);
    let mut tabu = Tabu::new(landscape.moves());
    let flipped = |spins: &[i8], p: usize| {
        let mut spins = spins.to_vec();
        spins[p] *= -1;
        if options.skew { skew_symmetric(&spins[..options.n.div_ceil(2)]) } else { spins }
    };
    for _ in 0..60 {
        let allowed = (0..landscape.moves()).filter(|&p| tabu.allows(p));
        let best = allowed.min_by_key(|&p| cost(&flipped(&spins, p)));
        let position = landscape.choose(&tabu, 0);
        if let (Objective::PeakSidelobe, Some(best)) = (options.objective, best) {
            // These ranks are rounded.
            let [chosen, least] = [position, best].map(|p| cost(&flipped(&spins, p)));
            assert!(
                tabu.allows(position) && chosen <= least + least / 40 + 3 * options.n as u64 / 2
            );
        } else {
            assert_eq!(position, best.unwrap_or(0), "n = {}", options.n);
        }
        tabu.hold(position, &mut rng);
        landscape.flip(position);
        landscape.settle(position);
        spins = flipped(&spins, position);
        assert_eq!(landscape.spins(), spins);
        assert_eq!(landscape.value(), options.objective.of(&spins));
    }
}

struct CheckLandscapes;

impl Kernel for CheckLandscapes {
    type Output = ();

    fn run<V: Lanes>(self) {
        let fourth_powers = |s: &[i8]| (1..s.len()).map(|k| correlation(s, k).pow(4) as u64).sum();
        for n in (2..36).chain([63, 64, 65, 101, 131]) {
            check_walk::<energy::Energy<V>>(
                &options(n, Objective::Energy, false),
                sequence::energy,
            );
            check_walk::<peak::Peak<V>>(&options(n, Objective::PeakSidelobe, false), fourth_powers);
            if n % 2 == 1 {
                check_walk::<energy::SkewEnergy<V>>(
                    &options(n, Objective::Energy, true),
                    sequence::energy,
                );
            }
        }
    }
}

#[test]
fn every_step_takes_the_best_allowed_move_and_tracks_the_value() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckLandscapes));
}

fn finish(options: Options, backend: Backend) -> (Vec<i8>, u64) {
    let walk = Walk::start(options, 1, backend).unwrap();
    walk.crew.join().unwrap();
    walk.best()
}

#[test]
fn a_seed_gives_one_result_on_every_back_end() {
    let problems = [
        (34, Objective::Energy, false, 65),
        (59, Objective::Energy, true, 205),
        (40, Objective::PeakSidelobe, false, 3),
    ];
    for (n, objective, skew, optimum) in problems {
        let options =
            Options { target: Some(optimum), steps: Some(1 << 26), ..options(n, objective, skew) };
        let expected = finish(options.clone(), Backend::widest());
        assert_eq!(expected.1, optimum);
        for backend in Backend::under_test() {
            assert_eq!(finish(options.clone(), backend), expected);
        }
    }
}

#[test]
fn the_shortest_and_longest_lengths_work_even_from_the_worst_start() {
    for (n, skew, most) in
        [(1, false, 0), (1, true, 0), (3, true, 1), (2000, false, 700_000), (1999, true, 700_000)]
    {
        let start = if skew { skew_symmetric(&vec![1; n / 2 + 1]) } else { vec![1; n] };
        let options = Options {
            steps: Some(8000),
            start: Some(start),
            ..options(n, Objective::Energy, skew)
        };
        let (spins, value) = finish(options, Backend::widest());
        assert_eq!(sequence::energy(&spins), value);
        assert!(value <= most, "n = {n} gave {value}");
    }
}
