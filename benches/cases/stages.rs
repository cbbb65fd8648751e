//! Each stage of the fold alone, on what the stage before it yields for the sample of `units`.
//!
//! A stage runs once with its yield kept, as the input of the next. When it is measured, its yield
//! is only counted. A node is a support, a sign pattern, or a ring that the stage takes or makes.

use std::hint::black_box;
use std::marker::PhantomData;

use labs_rs::Result;
use labs_rs::fold::Fold;
use labs_rs::fold::stages::*;
use labs_rs::run::{Search, StopFlag};
use labs_rs::simd::{Backend, Kernel, Lanes};

use super::proofs::Known;
use super::units::{FOLDS, sample, with_job};
use super::{Case, Work};

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Supports,
    Lists,
    Join,
    Holes,
    Sieve,
    Images,
}

const EVEN: &[(&str, Stage)] = &[
    ("supports", Stage::Supports),
    ("lists", Stage::Lists),
    ("join", Stage::Join),
    ("images", Stage::Images),
];
const ODD: &[(&str, Stage)] = &[
    ("supports", Stage::Supports),
    ("lists", Stage::Lists),
    ("holes", Stage::Holes),
    ("sieve", Stage::Sieve),
    ("images", Stage::Images),
];

pub fn cases(backend: Backend) -> Vec<Case> {
    let mut cases = Vec::new();
    for (_, n, count) in FOLDS {
        let stages = if n % 2 == 0 { EVEN } else { ODD };
        for (index, &(name, stage)) in stages.iter().enumerate() {
            cases.push(Case::new(format!("stage/{name}/{n}"), backend, move || {
                backend.run(Prepare { n, count, before: &stages[..index], stage, backend })
            }));
        }
    }
    cases
}

struct Prepare {
    n: usize,
    count: u64,
    before: &'static [(&'static str, Stage)],
    stage: Stage,
    backend: Backend,
}

impl Kernel for Prepare {
    type Output = Work;

    fn run<V: Lanes>(self) -> Work {
        let known = Known::new("fold", self.n);
        let fold = Fold::new(known.problem, self.backend);
        let mut stages = Stages::<V> {
            units: sample(fold.units(), self.count),
            all_supports: Supports::new(self.n.div_ceil(2)),
            known,
            fold,
            supports: Vec::new(),
            pairings: Vec::new(),
            rings: Vec::new(),
            lanes: PhantomData,
        };
        for &(_, stage) in self.before {
            stages.run::<true>(stage);
        }
        Box::new(move || stages.run::<false>(self.stage))
    }
}

/// A ring and its slack.
type Ring = ([u64; 2], u8);

/// A `Pairing` that owns its parts.
struct KeptPairing {
    sides: [Side; 2],
    lists: [List; 2],
    floor: i32,
    limit: usize,
}

impl KeptPairing {
    fn of(&Pairing { sides, lists, floor, limit }: &Pairing) -> Self {
        Self { sides: sides.map(Side::clone), lists: lists.map(List::clone), floor, limit }
    }

    fn pairing(&self) -> Pairing<'_> {
        let Self { ref sides, ref lists, floor, limit } = *self;
        Pairing { sides: sides.each_ref(), lists: lists.each_ref(), floor, limit }
    }
}

/// Counts the rings that a stage makes, and with `KEEP` keeps them.
#[derive(Default)]
struct Yield<const KEEP: bool> {
    count: u64,
    /// Of all rings, so that the compiler cannot skip making them.
    checksum: u64,
    kept: Vec<Ring>,
}

impl<const KEEP: bool> Yield<KEEP> {
    #[inline(always)]
    fn push(&mut self, ring: [u64; 2], slack: usize) -> Result {
        self.count += 1;
        self.checksum ^= ring[0].wrapping_add(ring[1]).wrapping_add(slack as u64);
        if KEEP {
            self.kept.push((ring, slack.min(255) as u8));
        }
        Ok(())
    }
}

impl<const KEEP: bool> TakesHoles for Yield<KEEP> {
    #[inline(always)]
    fn take(&mut self, rings: impl Iterator<Item = Ring>) -> Result {
        let mut own = std::mem::take(self);
        for (ring, slack) in rings {
            own.push(ring, slack.into())?;
        }
        *self = own;
        Ok(())
    }
}

struct Stages<V> {
    known: Known,
    fold: Fold,
    all_supports: Supports,
    units: Vec<u64>,
    supports: Vec<u64>,
    pairings: Vec<KeptPairing>,
    rings: Vec<Ring>,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Stages<V> {
    /// Returns the nodes of a stage. With `KEEP`, its yield becomes the input of the next.
    fn run<const KEEP: bool>(&mut self, stage: Stage) -> u64 {
        let mut made = Yield::<KEEP>::default();
        let nodes = match stage {
            Stage::Supports => V::outlined(
                #[inline(always)]
                || self.list_supports::<KEEP>(),
            ),
            Stage::Lists => V::outlined(
                #[inline(always)]
                || self.list_patterns::<KEEP>(),
            ),
            Stage::Join => V::outlined(
                #[inline(always)]
                || self.join(&mut made),
            ),
            Stage::Holes => V::outlined(
                #[inline(always)]
                || self.puncture(&mut made),
            ),
            Stage::Sieve => V::outlined(
                #[inline(always)]
                || self.sift(&mut made),
            ),
            Stage::Images => V::outlined(
                #[inline(always)]
                || self.try_images(),
            ),
        };
        black_box(made.checksum);
        if KEEP {
            self.rings = made.kept;
        }
        nodes.unwrap()
    }

    fn threshold(&self) -> i32 {
        self.known.optimum as i32
    }

    fn half(&self) -> usize {
        self.known.problem.n.div_ceil(2)
    }

    #[inline(always)]
    fn list_supports<const KEEP: bool>(&mut self) -> Result<u64> {
        let (mut listed, mut count) = (Vec::new(), 0);
        for &unit in &self.units {
            self.all_supports.list(unit, &mut listed);
            count += black_box(&listed).len() as u64;
            if KEEP {
                self.supports.extend(&listed);
            }
        }
        Ok(count)
    }

    #[inline(always)]
    fn list_patterns<const KEEP: bool>(&mut self) -> Result<u64> {
        let (mut pairings, mut patterns) = (Pairings::<V>::default(), 0);
        let (threshold, stop) = (self.threshold(), StopFlag::default());
        for &support in &self.supports {
            patterns += pairings.each(&self.fold, support, threshold, &stop, |pairing| {
                self.pairings.extend(KEEP.then(|| KeptPairing::of(pairing)));
                black_box(pairing);
                Ok(())
            })?;
        }
        Ok(patterns)
    }

    #[inline(always)]
    fn join<const KEEP: bool>(&self, made: &mut Yield<KEEP>) -> Result<u64> {
        let budget = self.fold.budget(self.threshold());
        for kept in &self.pairings {
            rings_with_slack(&kept.pairing(), budget, |ring, slack| made.push(ring, slack))?;
        }
        Ok(made.count)
    }

    #[inline(always)]
    fn puncture<const KEEP: bool>(&self, made: &mut Yield<KEEP>) -> Result<u64> {
        let (mut holes, stop) = (Holes::<V>::new(self.half()), StopFlag::default());
        for kept in &self.pairings {
            holes.puncture(&kept.pairing(), self.threshold(), &stop, made)?;
        }
        Ok(made.count)
    }

    #[inline(always)]
    fn sift<const KEEP: bool>(&self, made: &mut Yield<KEEP>) -> Result<u64> {
        let mut sieve = Sieve::<V>::new(self.half());
        for rings in self.rings.chunks(V::BITS) {
            sieve.extend(rings.iter().copied());
            sieve.sift(false, |ring, slack| made.push(ring, slack))?;
        }
        sieve.sift(true, |ring, slack| made.push(ring, slack))?;
        Ok(self.rings.len() as u64)
    }

    #[inline(always)]
    fn try_images(&self) -> Result<u64> {
        with_job(&self.known.finds(), |job| {
            let mut images = Images::<V>::new(&self.fold, job);
            let pushed =
                self.rings.iter().try_for_each(|&(ring, slack)| images.push(ring, slack.into()));
            pushed.and_then(|()| images.flush()).unwrap();
        });
        Ok(self.rings.len() as u64)
    }
}
